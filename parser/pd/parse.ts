import type { Lexer, Token } from 'moo';
import { addSaved, DEEPEST_NESTING, type Draft, dropRepeatedCords, emptyDraft } from '../draft.ts';
import rules from '../generated/pd.js';
import { quoted, type Report } from '../report.ts';
import { shapeParser } from '../shapes.ts';
import type { PatchTree, Position, RecordNode, Word } from '../tree.ts';
import { pdLexer } from './lexer.ts';
import { NOTE, readNotes } from './notes.ts';
import { savedWords } from './words.ts';

/** What grammar.ne makes of a record. The numbers are token indices. */
interface RecordShape {
  readonly kind: 'open' | 'close' | 'box' | 'saved' | 'cord' | 'directive' | 'width';
  readonly place?: number;
  readonly words?: number;
}

/** Since Pd 0.56, a patch may start with the name of the program that runs it. */
export const SHEBANG = /^#!.*/;
const WIDTH = /[^\\],\s*f\s+(\d+)/;
const ODD_SPACE = /[\u00a0\u2007\u202f]/g;
/** A label that Pd saved, where a no-break space keeps two words in one argument. */
const LABELLED = /^#X (?:obj \S+ \S+ (?:bng|tgl|nbx|[hv]sl|[hv]radio|vu|cnv)|floatatom|symbolatom|listbox) .*$/gm;

function withPlainSpaces(text: string): string {
  if (text.search(ODD_SPACE) < 0) return text;
  const labelled = new Map([...text.matchAll(LABELLED)].map((match) => [match.index, match[0]]));
  return text.replace(/^.+$/gm, (line, offset: number) =>
    labelled.has(offset) ? line.replace(/(?<=[\d-])\u00a0(?=[\d-])/g, ' ') : line.replace(ODD_SPACE, ' '),
  );
}

function recordKind(selector: string): RecordNode['kind'] {
  return selector === 'msg' ? 'message' : selector === 'text' ? 'comment' : (selector as RecordNode['kind']);
}

/** After a subpatch's place, size and name comes 1 if its window is open. */
const windowOf = (words: readonly Word[]) => (words.length === 6 && words[5] === 1 ? { isOpen: true } : {});

function placeOf(text: string): { x?: number; y?: number } {
  return { x: parseFloat(text), y: parseFloat(text.slice(text.search(/\s/))) };
}

/** Making these takes longer than reading most abstractions, so all files share them. */
let sharedLexer: Lexer | undefined;
let parseRecord: ReturnType<typeof shapeParser<RecordShape>> | undefined;

class PdReader {
  private readonly root: Draft;
  /** The canvases that are open, the innermost last. */
  private readonly open: Draft[] = [];
  private readonly knownWords = new Map<string, readonly Word[]>();
  private abandoned = false;

  constructor(
    private readonly file: string,
    private readonly report: Report,
  ) {
    this.root = emptyDraft('pd', { file, line: 1, column: 1 });
  }

  read(text: string): PatchTree {
    const lexer = (sharedLexer ??= pdLexer()).reset(withPlainSpaces(text.replace(SHEBANG, '')));
    let tokens: Token[] = [];
    for (let token = lexer.next(); token && !this.abandoned; token = lexer.next()) {
      if (token.type === 'end') {
        if (tokens.length > 0) this.record(tokens);
        tokens = [];
      } else if (token.type === 'cord') this.record([token]);
      else if (token.type !== 'space') tokens.push(token);
    }
    if (tokens.length > 0) {
      this.record(tokens);
      const at = this.positionOf(tokens[0]);
      if (!this.abandoned) this.report.warning(at, 'the last record has no ";"', 'The file may be cut short.');
    }
    if (this.open.length === 0 && !this.abandoned) this.refuse(this.root.at);
    while (this.open.length > 1) {
      const { at } = this.current;
      if (!this.abandoned) this.report.error(at, 'this subpatch has no "#X restore"', 'The file may be cut short.');
      this.close(at, {}, ['pd']);
    }
    dropRepeatedCords(this.root, this.report);
    return text.includes(NOTE) ? readNotes(this.root, this.report) : this.root;
  }

  private get current(): Draft {
    return this.open.at(-1) ?? this.root;
  }

  private positionOf({ line, col }: Token): Position {
    return { file: this.file, line, column: col };
  }

  private refuse(at: Position): void {
    const hint = 'A .pd file starts with "#N canvas". Text in the patch language belongs in a .patch file.';
    this.report.error(at, 'this is not a Pure Data patch', hint);
    this.abandoned = true;
  }

  private record(tokens: Token[]): void {
    const head = tokens[0];
    const at = this.positionOf(head);
    if (this.open.length === 0 && head.type !== 'canvas' && head.type !== 'directive') return this.refuse(at);
    const parsed = (parseRecord ??= shapeParser<RecordShape>(rules))(tokens);
    if ('failedAt' in parsed) {
      const record = quoted(tokens.map(({ text }) => text).join(''));
      const hint = head.type === 'connect' ? 'A cord is four whole numbers: box, outlet, box, inlet.' : undefined;
      return this.report.warning(at, `the record ${record} is not understood, and is left out`, hint);
    }
    const { shape } = parsed;
    if (shape.kind === 'cord') return this.connect(at, (tokens[1] ?? head).text);
    const text = shape.words === undefined ? '' : tokens[shape.words].text;
    const words = this.wordsOf(text);
    const width = text.includes(',') ? Number(WIDTH.exec(text)?.[1]) || undefined : undefined;
    const place: ReturnType<typeof placeOf> = shape.place === undefined ? {} : placeOf(tokens[shape.place].text);
    const { x, y } = place;
    const selector = head.text.slice(2).trim();
    switch (shape.kind) {
      case 'open':
        if (this.open.length > DEEPEST_NESTING) {
          this.report.error(at, `subpatches are nested more than ${DEEPEST_NESTING} deep`);
          this.abandoned = true;
        } else this.open.push(this.open.length === 0 ? this.root : { ...emptyDraft('pd', at), ...windowOf(words) });
        break;
      case 'close':
        if (this.open.length > 1) this.close(at, place, selector === 'pop' ? ['graph'] : words);
        else if (selector !== 'pop') this.report.warning(at, 'there is no subpatch for this "#X restore" to end');
        break;
      case 'box':
        this.current.boxes.push(
          selector === 'obj'
            ? { kind: 'object', words, attributes: [], at, x, y, width }
            : { kind: recordKind(selector), words, at, x, y, width },
        );
        break;
      case 'saved': {
        // cyclone saves contents as `#C`, which stays as their first word so that they can be written back so.
        const mark = head.text.trim();
        if (!addSaved(this.current, mark === '#C' ? [mark, ...words] : words))
          this.report.warning(at, `no array or object stands before this "${mark}"`);
        break;
      }
      case 'directive':
        this.current.directives.push([selector, ...words]);
        break;
      case 'width': {
        const { boxes } = this.current;
        const last = boxes.at(-1);
        if (last && typeof words[0] === 'number') boxes[boxes.length - 1] = { ...last, width: words[0] };
        break;
      }
    }
  }

  /** Most boxes of a large patch repeat the text of another. */
  private wordsOf(text: string): readonly Word[] {
    let words = this.knownWords.get(text);
    if (!words) this.knownWords.set(text, (words = savedWords(text)));
    return words;
  }

  private close(at: Position, place: { x?: number; y?: number }, words: readonly Word[]): void {
    const body = this.current;
    this.open.pop();
    dropRepeatedCords(body, this.report);
    this.current.boxes.push({ kind: 'subpatch', words, body, at, ...place });
  }

  private connect(at: Position, text: string): void {
    const numbers = text.match(/\d+/g)!;
    const source = Number(numbers[0]);
    const sink = Number(numbers[2]);
    const { boxes, cords } = this.current;
    const last = Math.max(source, sink);
    if (last >= boxes.length) {
      this.report.warning(at, `there is no box ${last} to connect, so this cord is left out`);
    } else
      cords.push({
        arrow: '->',
        from: { box: source, port: Number(numbers[1]), at },
        to: { box: sink, port: Number(numbers[3]), at },
      });
  }
}

export function parsePd(text: string, file: string, report: Report): PatchTree {
  return new PdReader(file, report).read(text);
}
