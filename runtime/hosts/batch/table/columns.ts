/** What a table's columns can be, and how each reads its cells. */
import { existsSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { Param } from '../../../engine/patch/param.ts';
import { parseTime } from '../../node/time.ts';
import type { Values } from '../../render/settings.ts';
import type { Row } from '../plan.ts';
import { CellFault, type NumberReader } from './numbers.ts';

export interface Controls {
  readonly params: ReadonlyMap<string, Param>;
  readonly receivers: readonly string[];
}

export interface Column {
  readonly name: string;
  /** The parts of a cell that may be numbers. */
  numerals(cell: string): string[];
  /** Throws a `CellFault` if the cell is at fault. */
  read(cell: string, numbers: NumberReader): Partial<Row>;
}

const MOST_SEED = 2 ** 32 - 1;

/** What a tick box is saved as. */
const TRUTHS = new Map([
  ['true', 1],
  ['false', 0],
]);

const none = () => [];
const whole = (cell: string) => [cell];
const wordsOf = (cell: string) => cell.split(/[ \t\r\n]+/);
const AMOUNT_IN_TIME = /[\d.,]*\d/g;

function readSeed(cell: string, numbers: NumberReader): number {
  const seed = numbers.read(cell) ?? NaN;
  if (Number.isInteger(seed) && seed >= 0 && seed <= MOST_SEED) return seed;
  throw new CellFault(`a seed is a whole number from 0 to ${MOST_SEED}, not "${cell}"`);
}

function readDuration(cell: string, numbers: NumberReader): number {
  // On a clock, as in 1:30,5, a comma can only mark decimals.
  const plain = cell.includes(':')
    ? cell.replace(',', '.')
    : String(numbers.read(cell) ?? cell.replace(AMOUNT_IN_TIME, (amount) => String(numbers.read(amount))));
  const seconds = parseTime(plain);
  if (seconds !== undefined) return seconds;
  throw new CellFault(`"${cell}" is not a time`, 'Give a time such as 10, 250ms, 2.5s or 1:30.');
}

/** Beside the table, or else in the current folder. A table from Windows may part its folders with backslashes. */
function findInput(cell: string, folder: string): string {
  const spellings = [cell, cell.replaceAll('\\', '/'), cell.normalize('NFD')];
  const places = [...spellings.map((path) => (isAbsolute(path) ? path : join(folder, path))), ...spellings];
  const found = places.find((path) => existsSync(path) && !statSync(path).isDirectory());
  if (found !== undefined) return found;
  throw new CellFault(`there is no file ${places[0]}`);
}

function paramValue(param: Param, cell: string, numbers: NumberReader): Values {
  const takesText = typeof param.initial === 'string';
  // 007 is a name, where a name will do.
  if (takesText && /^0\d/.test(cell)) return [cell];
  const number = numbers.read(cell, (value) => !param.refusal(value));
  const value = number ?? (takesText ? undefined : TRUTHS.get(cell.toLowerCase())) ?? cell.replaceAll('\u00a0', ' ');
  const refusal = param.refusal(value);
  if (refusal) throw new CellFault(refusal);
  return [value];
}

function listValue(cell: string, numbers: NumberReader): Values {
  return wordsOf(cell).map((word) => {
    const number = numbers.read(word);
    if (Number.isFinite(number)) return number!;
    if (number === undefined && !/^-?\d[\d.]*[,;][\d.,;-]*$/.test(word)) return word;
    throw new CellFault(`"${word}" is not a number`, 'Part the items of a list with spaces.');
  });
}

/** In the order in which they win a name. `folder` is the table's. */
export function columnsFor({ params, receivers }: Controls, folder: string): Column[][] {
  const ofParam = (param: Param): Column => ({
    name: param.name,
    numerals: typeof param.initial === 'number' ? whole : none,
    read: (cell, numbers) => ({ set: { [param.name]: paramValue(param, cell, numbers) } }),
  });
  const ofReceiver = (name: string): Column => ({
    name,
    numerals: wordsOf,
    read: (cell, numbers) => ({ set: { [name]: listValue(cell, numbers) } }),
  });
  const builtIn: Column[] = [
    { name: 'name', numerals: none, read: (name) => ({ name }) },
    { name: 'seed', numerals: none, read: (cell, numbers) => ({ seed: readSeed(cell, numbers) }) },
    { name: 'input', numerals: none, read: (cell) => ({ input: findInput(cell, folder) }) },
    {
      name: 'duration',
      numerals: (cell) => cell.match(AMOUNT_IN_TIME) ?? [],
      read: (cell, numbers) => ({ duration: readDuration(cell, numbers) }),
    },
  ];
  return [[...params.values()].map(ofParam), builtIn, receivers.map(ofReceiver)];
}

const loosely = (name: string) =>
  name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '');

/** The columns that a title could mean, whatever its case and spacing. More than one if it is ambiguous. */
export function columnsTitled(title: string, ranks: readonly Column[][]): Column[] {
  const exact = ranks.flat().find(({ name }) => name === title);
  const alike = ranks.map((rank) => rank.filter(({ name }) => loosely(name) === loosely(title)));
  const best = alike.find((rank) => rank.length > 0) ?? [];
  // A param wins over a built-in column even where only its case differs. Otherwise the exact name does.
  const losesToParam = exact !== undefined && ranks[1].includes(exact) && best === alike[0];
  return exact && !losesToParam ? [exact] : best;
}
