import {
  type Atom,
  type Atoms,
  type Box,
  formatWord,
  type Mark,
  SEMI,
  COMMA,
  symbolOrDollar,
  type Word,
} from '../../../runtime/authoring/index.ts';
import { dollarOr } from '../../shared/loose-dollars.ts';
import { readWords, writeText } from './files.ts';

export interface Line {
  readonly words: Word[];
  /** Only the last line can be without one. */
  end: Mark | undefined;
}

/** A line costs about as much memory as this many atoms. */
const ATOMS_PER_LINE = 4;

const isSeparator = (word: Word): word is Mark =>
  typeof word === 'object' && (word.kind === 'semi' || word.kind === 'comma');

/** An atom as it is, with no meaning read into it. */
export const literalWord = (atom: Atom): Word =>
  typeof atom === 'object' ? '(pointer)' : typeof atom === 'string' ? dollarOr(atom) : atom;

export const literalAtom = (word: Word): Atom => (typeof word === 'object' ? formatWord(word) : word);

/** Reads a symbol that looks like a semicolon, a comma or a dollar as one. */
export function meaningOf(atom: Atom): Word {
  if (typeof atom !== 'string') return literalWord(atom);
  return atom === ';' ? SEMI : atom === ',' ? COMMA : symbolOrDollar(atom);
}

/** The reverse of `meaningOf`. */
export const spellingOf = (word: Word): Atom =>
  typeof word === 'string' && /[;,$\\]/.test(word) ? formatWord(word) : literalAtom(word);

/** Words as Pd lays them out in a file. With `byLines`, there are no semicolons. */
export function fileTextOf(words: readonly Word[], byLines = false): string {
  const parts: string[] = [];

  for (const word of words) {
    const isSemi = typeof word === 'object' && word.kind === 'semi';
    if (isSeparator(word) && parts.at(-1) === ' ') parts.pop();
    const text = isSemi && byLines ? '' : formatWord(word);
    parts.push(text, isSemi ? '\n' : ' ');
  }
  return parts.join('');
}

/** The contents of a `text`, `qlist` or `textfile`. Pd keeps one run of words; lines make each edit cheap. */
export class TextBuffer {
  lines: Line[] = [];
  private weight = 0;

  clear(): void {
    this.lines = [];
    this.weight = 0;
  }

  /** In these methods, `box` is the one named in the error if the text grows too large. */
  add(box: Box, words: readonly Word[]): void {
    let last = this.lines.at(-1);
    for (const word of words) {
      if (!last || last.end) {
        this.lines.push((last = { words: [], end: undefined }));
        this.weight += ATOMS_PER_LINE;
      }
      if (isSeparator(word)) last.end = word;
      else last.words.push(word);
    }
    this.grow(box, words.length);
  }

  replace(box: Box, words: readonly Word[]): void {
    this.clear();
    this.add(box, words);
  }

  /** Replaces `count` lines by one, or by none. */
  splice(box: Box, index: number, count: number, ...added: Line[]): void {
    const weigh = (lines: Line[]) => lines.reduce((sum, { words }) => sum + words.length + ATOMS_PER_LINE, 0);
    if (count !== added.length) box.spend((this.lines.length - index) >> 6);
    this.grow(box, weigh(added) - weigh(this.lines.splice(index, count, ...added)));
  }

  words(): Word[] {
    return this.lines.flatMap(({ words, end }) => (end ? [...words, end] : words));
  }

  read(box: Box, name: string, byLines: boolean): void {
    this.replace(box, readWords(box, name, byLines) ?? []);
  }

  write(box: Box, name: string, byLines: boolean): void {
    writeText(box, name, fileTextOf(this.words(), byLines));
  }

  private grow(box: Box, atoms: number): void {
    box.spend(Math.max(0, atoms));
    box.checkAtomCount((this.weight += atoms));
  }
}

/** A sequencer's place in a text. Past the end, it stays there until it is moved. */
export class Cursor {
  line = Infinity;
  field = 0;

  moveTo(line: number): void {
    this.line = line;
    this.field = 0;
  }

  /** The words from here to the end of the line, after which the cursor is on the next one. */
  takeRest({ words }: Line): Word[] {
    const rest = words.slice(this.field);
    this.moveTo(this.line + 1);
    return rest;
  }

  /** The floats that come next, `most` of them at most. */
  takeFloats({ words }: Line, most = Infinity): Atoms {
    const start = this.field;
    while (typeof words[this.field] === 'number' && this.field - start < most) this.field++;
    return words.slice(start, this.field) as number[];
  }
}
