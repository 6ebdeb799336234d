/** The functions of `[expr]` on symbols. They count in bytes, as C's do. */
import { flow } from '../../../runtime/authoring/index.ts';
import { bytesOfSymbol, symbolOfBytes } from '../data/symbol-bytes.ts';
import { printf } from '../system/printf.ts';
import type { Scope } from './scope.ts';

type Value = number | string;

export interface Call {
  readonly scope: Scope;
  /** Whether the first argument is an integer. */
  readonly isInt: boolean;
}

export interface TextFunction {
  /** A letter for each argument: `s` for a symbol, `n` for a number, `a` for either. With `repeats`, any number of the last. */
  readonly takes: string;
  readonly least?: number;
  readonly repeats?: boolean;
  readonly gives: 'symbol' | 'int' | 'float';
  apply(values: readonly Value[], call: Call): Value;
}

const bytesOf = (value: Value): number[] => bytesOfSymbol(String(value));

/** An omitted or negative count stands for all. */
const countOf = (value: Value | undefined): number =>
  typeof value === 'number' && value > -1 ? value >>> 0 : Infinity;

const lowered = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
const raised = (text: string): string => text.replace(/[a-z]/g, (letter) => letter.toUpperCase());

const recasing = (takes: string, recase: (text: string) => string): TextFunction => ({
  takes,
  gives: 'symbol',
  apply([text, count = Infinity]) {
    const [bytes, cut] = [bytesOf(text), Math.max(0, Math.trunc(Number(count)))];
    return symbolOfBytes([...bytesOf(recase(symbolOfBytes(bytes.slice(0, cut)))), ...bytes.slice(cut)]);
  },
});

/** The difference between the first bytes that differ. */
const comparing = (takes: string, fold: (text: string) => string = String): TextFunction => ({
  takes,
  gives: 'int',
  apply([first, second, count]) {
    const [a, b] = [first, second].map((text) => [...bytesOf(fold(String(text))).slice(0, countOf(count)), 0]);
    const index = a.findIndex((byte, i) => byte !== b[i]);
    return index < 0 ? 0 : a[index] - b[index];
  },
});

/** How many bytes at the start of `text` are in `set`, or are not. */
function span(text: Value, set: Value, areIn: boolean): number {
  const [bytes, members] = [bytesOf(text), bytesOf(set)];
  const index = bytes.findIndex((byte) => members.includes(byte) !== areIn);
  return index < 0 ? bytes.length : index;
}

const symbol: TextFunction = {
  takes: 'ann',
  least: 0,
  gives: 'symbol',
  apply([value = '', precision, width = -1], { isInt }) {
    const type = typeof value === 'string' ? 's' : isInt ? 'ld' : 'f';
    if (precision === undefined) {
      const text = printf(`%${type}`, value, true);
      return type === 'f' ? text.replace(/(\.\d+?)0+$/, '$1') : text;
    }
    const [digits, columns] = [precision, width].map((number) => Math.trunc(Number(number)));
    return printf(`%${columns === -1 ? '' : columns}.${Math.max(0, digits)}${type}`, value, true);
  },
};

export const TEXT_FUNCTIONS: ReadonlyMap<string, TextFunction> = new Map(
  Object.entries<TextFunction>({
    symbol,
    sym: symbol,
    tolower: recasing('s', lowered),
    tonlower: recasing('sn', lowered),
    toupper: recasing('s', raised),
    tonupper: recasing('sn', raised),
    strlen: { takes: 's', gives: 'int', apply: ([text]) => bytesOf(text).length },
    strcat: { takes: 's', least: 0, repeats: true, gives: 'symbol', apply: (texts) => texts.join('') },
    strncat: {
      takes: 'ssn',
      gives: 'symbol',
      apply: ([head, tail, count]) => String(head) + symbolOfBytes(bytesOf(tail).slice(0, countOf(count))),
    },
    strcmp: comparing('ss'),
    strncmp: comparing('ssn'),
    strcasecmp: comparing('ss', lowered),
    strncasecmp: comparing('ssn', lowered),
    strspn: { takes: 'ss', gives: 'int', apply: ([text, set]) => span(text, set, true) },
    strcspn: { takes: 'ss', gives: 'int', apply: ([text, set]) => span(text, set, false) },
    strpbrk: {
      takes: 'ss',
      gives: 'symbol',
      apply: ([text, set]) => symbolOfBytes(bytesOf(text).slice(span(text, set, false))),
    },
    var: {
      takes: 's',
      gives: 'float',
      apply: ([name], { scope }) => flow.known(scope.variable(String(name))()?.get() ?? 0),
    },
  }),
);
