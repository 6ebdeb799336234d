/** Pd's rules for turning text into words and back. */
import { COMMA, SEMI, type Word } from './tree.ts';

export const NUMBER_PATTERN = String.raw`-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const NUMBER = new RegExp(`^${NUMBER_PATTERN}$`);
const DOLLAR = /\$\d/;
const SPELLING = /[,;]|(?:[^ \t\r\n,;\\]+|\\[^]?)+/g;

/** Whether Pd reads the text as a number. `+1`, `0x10`, `inf` and `1e` are symbols. */
export function isNumeral(text: string): boolean {
  return NUMBER.test(text);
}

export function unescape(text: string): string {
  return text.replace(/\\([^]?)/g, '$1');
}

/** The symbol that a spelling stands for, or its dollar mark if it has an unescaped `$1`. */
export function symbolOrDollar(spelling: string): Word {
  if (!spelling.includes('\\')) return DOLLAR.test(spelling) ? { kind: 'dollar', text: spelling } : spelling;
  const text = unescape(spelling);
  return DOLLAR.test(spelling.replace(/\\[^]/g, '_')) ? { kind: 'dollar', text } : text;
}

/** Plain text cut into words, each with its backslashes still in it. */
export function spellingsOf(text: string): string[] {
  return text.match(SPELLING) ?? [];
}

export function wordOf(spelling: string): Word {
  if (NUMBER.test(spelling)) return Number(spelling);
  if (spelling === ';') return SEMI;
  return spelling === ',' ? COMMA : symbolOrDollar(spelling);
}

/** The words of plain text, as in a file for `[text]` or a FUDI message. */
export function wordsOf(text: string): Word[] {
  return spellingsOf(text).map(wordOf);
}

/** Six significant digits, with an exact tie going to the even one as in C. JavaScript would round it up. */
function sixDigits(value: number): number {
  const [, kept, exponent] = /^(-?\d\.\d{4}[02468])50*(e.*)$/.exec(value.toExponential(40)) ?? [];
  return Number(kept === undefined ? value.toExponential(5) : kept + exponent);
}

/** A number as Pd prints it: C's `%g`. */
export function formatNumber(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e6) return Object.is(value, -0) ? '-0' : String(value);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const rounded = sixDigits(value);
  if (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e6) return String(rounded);
  return rounded
    .toExponential(5)
    .replace(/\.?0*e/, 'e')
    .replace(/(e[+-])(\d)$/, '$10$2');
}

/** A number with all its digits, so that it reads back the same. */
export function exactNumber(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value).replace('Infinity', '1e999');
}

/** For a message: the fewest digits that tell a number from its neighbours, in single precision if it is of that. */
export function distinctNumber(value: number): string {
  for (let digits = 1; digits <= 9 && !Number.isInteger(value); digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

/** A word as Pd prints it, with backslashes before what would otherwise end it or be a dollar. */
export function formatWord(word: Word): string {
  if (typeof word === 'number') return formatNumber(word);
  if (typeof word === 'string') return word.replace(/[ ,;\\]|\$(?=\d)/g, '\\$&');
  switch (word.kind) {
    case 'semi':
      return ';';
    case 'comma':
      return ',';
    case 'dollar':
      return word.text.replace(/[ ,;\\]/g, '\\$&');
    case 'param':
      return `$${word.name}`;
  }
}
