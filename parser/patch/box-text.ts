/** The words inside a box of a `.patch` file. */
import { ATTRIBUTE } from '../attributes.ts';
import { quoted, type Report } from '../report.ts';
import { type AttributeNode, COMMA, type Position, SEMI, type Word } from '../tree.ts';
import { isNumeral, symbolOrDollar, unescape } from '../words.ts';
import { NAME_PATTERN, positionsIn, QUOTE_PATTERN, type Token } from './lexer.ts';

const SPELLING = new RegExp(String.raw`[,;]|${QUOTE_PATTERN}|(?:[^\s,;\\]+|\\[^]?)+`, 'g');
const QUOTE = new RegExp(`^(?:${QUOTE_PATTERN})$`);
const PARAM_USE = new RegExp(String.raw`\\[^]|\$(${NAME_PATTERN})`, 'g');
const EXPR_VARIABLE = /^[fisvxy]\d*(?:-|$)/i;
/** A box with none of these is only numbers and plain symbols between single spaces. */
const SPECIAL = /[^ -~]|[,;\\"$@]/;

export function isFormula(className: Word | undefined): boolean {
  return className === 'expr' || className === 'expr~' || className === 'fexpr~';
}

/** Undoes a word processor's minus. A dash is one only where it makes a number or an operator. */
export function withPlainMinus(spelling: string, inFormula = false): string {
  const plain = spelling.replace(/\\[^]|[−–]/g, (found) => (found.length > 1 ? found : '-'));
  return inFormula || isNumeral(plain) || /^-(?:~|[a-z]*)$/.test(plain) ? plain : spelling;
}

/** A number or a symbol, in a place where dollars mean nothing. */
export function atomOf(spelling: string): number | string {
  if (QUOTE.test(spelling)) return unescape(spelling.slice(1, -1));
  const plain = withPlainMinus(spelling);
  return isNumeral(plain) ? Number(plain) : unescape(plain);
}

/** A comma before exactly three digits may mark thousands. */
export function numberHint(written: string): string {
  const thousands = /^\D?[1-9]\d*,\d{3}(?!\d)/.test(written) ? `, or ${written.replace(',', '')}` : '';
  return `Write ${written.replace(',', '.')}${thousands}.`;
}

export interface BoxText {
  readonly words: Word[];
  readonly attributes: AttributeNode[];
}

type Locate = (offset: number) => Position;

/** The params of one scope, and through it those of the scopes around it. */
export class ParamNames {
  readonly own = new Set<string>();

  constructor(private readonly outer?: ParamNames) {}

  has(name: string): boolean {
    return this.own.has(name) || (this.outer?.has(name) ?? false);
  }

  *[Symbol.iterator](): Generator<string> {
    yield* this.own;
    yield* this.outer ?? [];
  }
}

export class BoxReader {
  constructor(
    private readonly params: ParamNames,
    private readonly report: Report,
  ) {}

  read(token: Token): BoxText {
    const inside = token.text.slice(1, -1);
    if (!SPECIAL.test(inside)) {
      const words = inside.match(/[^ ]+/g) ?? [];
      return { words: words.map((word) => (isNumeral(word) ? Number(word) : word)), attributes: [] };
    }
    const words: Word[] = [];
    const attributes: AttributeNode[] = [];
    const isObject = token.type === 'object';
    let values = words;
    let previous = '';
    const locate = positionsIn(token);
    for (const { 0: spelling, index } of inside.matchAll(SPELLING)) {
      const offset = index + 1;
      const inFormula = isObject && isFormula(words[0]);
      if (spelling === ',') {
        if (!inFormula && inside[index - 1] === previous.at(-1))
          this.checkDecimalComma(token, offset, previous, locate);
        values.push(COMMA);
      } else if (spelling === ';') values.push(SEMI);
      else if (QUOTE.test(spelling)) values.push(symbolOrDollar(spelling.slice(1, -1)));
      else if (isObject && words.length > 0 && ATTRIBUTE.test(spelling)) {
        attributes.push({ name: unescape(spelling.slice(1)), values: (values = []), at: locate(offset) });
      } else if (/^["“„]/.test(spelling)) {
        this.report.error(locate(offset), 'this quote is never closed', 'A plain quote is written \\".');
      } else this.readBare(withPlainMinus(spelling, inFormula), values, inFormula, (inWord) => locate(offset + inWord));
      previous = spelling;
    }
    return { words, attributes };
  }

  private checkDecimalComma(token: Token, offset: number, whole: string, locate: Locate): void {
    const fraction = /^\d+/.exec(token.text.slice(offset + 1))?.[0];
    if (fraction === undefined || !/^[-−–]?\d+$/.test(whole)) return;
    const at = locate(offset);
    const [written, meant] = [quoted(`${whole},${fraction}`), `${whole}.${fraction}`];
    if (token.type === 'object') {
      this.report.error(at, `${written} has a comma in a number`, numberHint(`${whole},${fraction}`));
    } else {
      const hint = `For a decimal, write ${meant}. For two messages, put a space after the comma.`;
      this.report.warning(at, `${written} is read as two messages, not as a number with a decimal comma`, hint);
    }
  }

  /** In a formula `$gain-1` is a subtraction, unless a param has that very name. */
  private paramStarting(name: string): string | undefined {
    const parts = name.split('-', 16);
    while (parts.length > 0 && !this.params.has(parts.join('-').normalize())) parts.pop();
    return parts.join('-') || undefined;
  }

  /** A formula is split around its params, as spaces mean nothing there. Elsewhere a param is a whole word. */
  private readBare(spelling: string, into: Word[], inFormula: boolean, locate: Locate): void {
    const add = (text: string) => text && into.push(isNumeral(text) ? Number(text) : symbolOrDollar(text));
    let done = 0;
    for (const { 1: written, index } of spelling.includes('$') ? spelling.matchAll(PARAM_USE) : []) {
      if (written === undefined) continue;
      const name = this.paramStarting(written);
      const isVariable = EXPR_VARIABLE.test(written);
      if (name === undefined) {
        if (isVariable || (index > 0 && !inFormula)) continue;
        const hint = `Declare it, as in "param ${written} 1". A plain dollar is written \\$.`;
        const at = locate(index);
        this.report.unknown(at, `there is no param called ${quoted(written)}`, written, this.params, hint);
        // A number stands in, so that the box gives no second error.
        into.push(0);
        return;
      }
      const end = index + 1 + name.length;
      if (inFormula && isVariable && (/\d/.test(name) || spelling[end] === '[')) continue;
      if (!inFormula && spelling !== `$${name}`) {
        const hint = 'For arithmetic use [expr], and to build a symbol use [makefilename].';
        this.report.error(locate(index), `$${name} must be a word of its own`, hint);
        continue;
      }
      add(spelling.slice(done, index));
      into.push({ kind: 'param', name: name.normalize() });
      done = end;
    }
    add(spelling.slice(done));
  }
}
