/** What many of cyclone's objects share. */
import {
  type Atom,
  type Atoms,
  type Box,
  declared,
  floatOf,
  type flow,
  formatWord,
  type Methods,
  type Receiver,
  sendAtom,
  sendAtoms,
  type Value,
  type Word,
} from '../../runtime/authoring/index.ts';
import { readWords } from '../pd/data/files.ts';
import { formatAtom } from '../shared/messages.ts';

/** A whole message, to be sent later. */
export interface Message {
  readonly selector: string;
  readonly atoms: Atoms;
}

const TYPE_SELECTORS = new Set(['bang', 'float', 'symbol', 'list', 'pointer']);

/** A message's atoms, with its selector first unless that only names a type. */
export const flatten = (selector: string, atoms: Atoms): Atoms =>
  TYPE_SELECTORS.has(selector) ? atoms : [selector, ...atoms];

/** As `sendAtoms`, but a lone symbol goes out as a symbol message. */
export function sendData(to: Receiver, atoms: Atoms): void {
  if (atoms.length === 1) sendAtom(to, atoms[0]);
  else sendAtoms(to, atoms);
}

/** A number of ports or items from an argument. Anything below `least` gives `fallback`. */
export function countOf(atom: Atom | undefined, fallback: number, most: number, least = 1): number {
  const count = Math.trunc(floatOf(atom, fallback));
  return count >= least ? Math.min(count, most) : fallback;
}

export const floatsOf = (atoms: Atoms): number[] => atoms.filter((atom) => typeof atom === 'number');

/** A cold inlet for a float. */
export const onFloat = (take: (value: number) => unknown): Methods => ({ float: (value) => void take(value) });

/** The handler of a message whose number may be left out, and is then 0. */
export const byFloat =
  (take: (value: number) => unknown) =>
  ([head]: Atoms): void =>
    void take(floatOf(head));

/** A hot inlet that keeps its last float, which a bang sends again. */
export function repeating(last: flow.Stored, send: (value: Value) => void): Methods<Value> {
  function float(value: Value): void {
    last.set(value);
    send(value);
  }
  return declared({ float, bang: () => send(last.get()) });
}

/** Methods that map a float, or each float of a list. */
export const mapping = (out: Receiver, map: (value: number) => number): Methods => ({
  float: (value) => out.float(Math.fround(map(value))),
  list: (atoms) => atoms.length > 0 && out.list(atoms.map((atom) => Math.fround(map(floatOf(atom))))),
});

/** Where a file to start from is, if anywhere. cyclone puts its own folder on Pd's path, so that is tried last. */
export const startingFile = (box: Box, name: string): string | undefined =>
  name ? (box.findFile(name) ?? box.findFile(`cyclone/${name}`)) : undefined;

/** The handler of a message that names a file. Pd would ask for a missing name in a dialog. */
export const withFile =
  (box: Box, action: (name: string) => void) =>
  ([name]: Atoms): void =>
    typeof name === 'string' ? action(name) : box.warn('the message needs the name of a file');

/** Hands the box's own handlers the messages that were saved with it, as `#C` records. */
export function replaySaved(box: Box, { list, messages = {} }: Methods): void {
  for (const record of box.saved) {
    const atoms = atomsOf(record[0] === '#C' ? record.slice(1) : record);
    if (typeof atoms[0] !== 'string') list?.(atoms);
    else if (Object.hasOwn(messages, atoms[0])) messages[atoms[0]](atoms.slice(1));
  }
}

export const atomsOf = (words: readonly Word[]): Atom[] =>
  words.map((word) =>
    typeof word === 'object' ? formatWord(word) : typeof word === 'number' ? Math.fround(word) : word,
  );

/** Splits words at each comma, or at each semicolon. */
export function splitAt(kind: 'comma' | 'semi', words: readonly Word[]): Word[][] {
  const parts: Word[][] = [[]];
  for (const word of words) {
    if (typeof word === 'object' && word.kind === kind) parts.push([]);
    else parts.at(-1)!.push(word);
  }
  return parts;
}

/** The messages of a text file, each of which a semicolon ends. */
export function readLines(box: Box, name: string): Word[][] | undefined {
  const words = readWords(box, name);
  return words && splitAt('semi', words).filter((line) => line.length > 0);
}

export const lineOf = (atoms: Atoms): string => atoms.map(formatAtom).join(' ');
