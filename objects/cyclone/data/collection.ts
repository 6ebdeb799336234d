/** The contents of a [coll]: messages in an order of their own, each under a number, a symbol or both. */
import type { Atoms, Box } from '../../../runtime/authoring/index.ts';
import { writeText } from '../../pd/data/files.ts';
import { toInt } from '../../shared/messages.ts';
import { atomsOf, floatsOf, lineOf, readLines, splitAt } from '../parts.ts';

export type Address = number | string;

export interface Entry {
  number?: number;
  symbol?: string;
  data: Atoms;
}

/** An entry takes about as much memory as this many atoms, besides its own. */
const ATOMS_PER_ENTRY = 4;

export const addressOf = (entry: Entry): Address => entry.number ?? entry.symbol!;

const entryAt = (address: Address, data: Atoms): Entry =>
  typeof address === 'number' ? { number: address, data } : { symbol: address, data };

/** A place that `next` and `prev` move from. One that has just been set is given once before it moves. */
export class Cursor {
  private place = 0;
  private isFresh = true;

  set(place: number): void {
    [this.place, this.isFresh] = [place, true];
  }

  step(by: number, length: number): number {
    this.place = (Math.min(this.place, length) + (this.isFresh ? 0 : by) + length) % length;
    this.isFresh = false;
    return this.place;
  }

  /** Keeps to the same item when one before it comes or goes. */
  shift(from: number, by: number): void {
    if (from < this.place) this.place += by;
  }
}

/** Whatever may cost or grow takes the box that asked, since several boxes share one collection. */
export class Collection {
  entries: Entry[] = [];
  readonly cursor = new Cursor();
  private readonly index = new Map<Address, Entry>();
  private atoms = 0;

  find(address: Address): Entry | undefined {
    return this.index.get(address);
  }

  store(box: Box, address: Address, data: Atoms): Entry {
    const found = this.find(address);
    const entry = found ?? entryAt(address, []);
    this.atoms += data.length - entry.data.length + (found ? 0 : ATOMS_PER_ENTRY);
    entry.data = data;
    if (!found) this.entries.push(entry);
    this.index.set(address, entry);
    box.checkAtomCount(this.atoms);
    return entry;
  }

  /** Gives an entry a symbol, and removes any other that had it; or takes its symbol away. */
  label(box: Box, entry: Entry, symbol: string | undefined): void {
    const holder = symbol === undefined ? undefined : this.find(symbol);
    if (holder && holder !== entry) this.remove(box, holder);
    if (entry.symbol !== undefined) this.index.delete(entry.symbol);
    entry.symbol = symbol;
    if (symbol !== undefined) this.index.set(symbol, entry);
  }

  /** Puts an entry before the one at its number, or else last, and raises that number and all greater ones. */
  insert(box: Box, number: number, data: Atoms): void {
    const displaced = this.find(number);
    this.renumber(box, (other) => (other >= number ? other + 1 : other));
    const entry = this.store(box, number, data);
    if (!displaced) return;
    const place = this.entries.indexOf(displaced);
    this.entries.pop();
    this.entries.splice(place, 0, entry);
    this.cursor.shift(place, 1);
  }

  remove(box: Box, entry: Entry): void {
    box.spend(this.entries.length / 64);
    const place = this.entries.indexOf(entry);
    this.entries.splice(place, 1);
    this.cursor.shift(place, -1);
    this.atoms -= entry.data.length + ATOMS_PER_ENTRY;
    for (const address of [entry.number, entry.symbol]) if (address !== undefined) this.index.delete(address);
  }

  renumber(box: Box, change: (number: number) => number): void {
    for (const entry of this.entries) if (entry.number !== undefined) entry.number = change(entry.number);
    this.reindex(box);
  }

  /** For after addresses have been changed in place. */
  reindex(box: Box): void {
    box.spend(this.entries.length);
    this.index.clear();
    for (const entry of this.entries)
      for (const address of [entry.number, entry.symbol]) if (address !== undefined) this.index.set(address, entry);
  }

  clear(): void {
    [this.entries, this.atoms] = [[], 0];
    this.index.clear();
    this.cursor.set(0);
  }

  /** Each line is `ADDRESS, ATOMS…;`, where the address is a number, a symbol, or a number and a symbol. */
  read(box: Box, name: string): boolean {
    const lines = readLines(box, name);
    if (!lines) return false;
    this.clear();
    for (const line of lines) {
      const [head, ...data] = splitAt('comma', line).map(atomsOf);
      const [number] = floatsOf(head);
      const symbol = head.find((atom) => typeof atom === 'string');
      if (data.length === 0 || head.length === 0)
        box.warn(`the line "${lineOf(head)}" of ${name} lacks an address and a comma`);
      else this.label(box, this.store(box, number === undefined ? symbol! : toInt(number), data.flat()), symbol);
    }
    return true;
  }

  write(box: Box, name: string): void {
    box.spend(this.atoms);
    const headOf = ({ number, symbol }: Entry) => [number, symbol].filter((part) => part !== undefined);
    writeText(box, name, this.entries.map((entry) => `${lineOf(headOf(entry))}, ${lineOf(entry.data)};\n`).join(''));
  }
}
