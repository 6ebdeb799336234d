/**
 * The earlier samples of `[fexpr~]`. As in Pd, an offset reaches back to the start of the block before this one, and
 * a fractional one interpolates. In a kernel, near constant offsets are a chain of states; the others, and all of a
 * routine's, read a buffer that holds the last block and this one.
 */
import {
  add,
  buffer,
  cell,
  type CellKey,
  int,
  type Mask,
  min,
  mul,
  ne,
  type Num,
  pass,
  type Real,
  sampleIndex,
  select,
  state,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { type Node, nodesIn } from './tree.ts';

/** A buffer is quicker for an input further back than this. An output can only be a chain. */
const LONGEST_CHAIN = { x: 8, y: 128 };

export interface Line {
  readonly side: 'x' | 'y';
  readonly port: number;
  /** `x1`, `y2`… */
  readonly name: string;
  /** How many samples back its offsets reach: infinite if one is computed. */
  readonly reach: number;
}

export const lineName = (side: 'x' | 'y', port: number): string => `${side}${port + 1}`;
export const linkCell = (line: string, age: number): CellKey<'f32'> => cell(`${line}[-${age}]`, 'f32');

/** An input cannot be read ahead of this sample, nor an output ahead of the last. */
export const latest = (side: 'x' | 'y', offset: number): number => (offset < 0 ? offset : side === 'x' ? 0 : -1);

export function linesIn(expressions: readonly Node[]): Line[] {
  const lines = new Map<string, Line>();
  for (const node of nodesIn(expressions)) {
    if (node.kind !== 'past') continue;
    const { side, port } = node;
    const [offset, name] = [node.operands[0], lineName(side, port)];
    const age = offset.kind === 'number' ? -latest(side, offset.value) : Infinity;
    // An offset between −1 and 0 interpolates towards an output that is not computed yet, which no state holds.
    const reach = side === 'y' && age < 1 ? Infinity : Math.ceil(age);
    lines.set(name, { side, port, name, reach: Math.max(reach, lines.get(name)?.reach ?? 0) });
  }
  return [...lines.values()];
}

export const isChain = ({ side, reach }: Line, blockSize: number): boolean =>
  reach <= Math.min(blockSize, LONGEST_CHAIN[side]);

/** From a buffer of two blocks, where `position` is the present. */
export function sampleAt(samples: Float32Array, position: number, offset: number): number {
  const whole = Math.trunc(offset);
  const index = position + whole;
  if (index <= 0) return samples[0];
  if (whole === offset) return samples[index];
  return Math.fround(samples[index] + Math.fround((offset - whole) * Math.fround(samples[index] - samples[index - 1])));
}

const between = (newer: Real, older: Real, fraction: Num): Real => add(newer, mul(fraction, sub(newer, older)));

export interface TracedLine {
  at(offset: Node, value: Real): Real;
  /** Takes this sample, once every `at` is traced. */
  advance?(now: Real): void;
}

export function traceChain({ name, side, reach }: Line, input: Real | undefined, isRunning: Mask): TracedLine {
  const links = Array.from({ length: reach }, (_, i) => state(linkCell(name, i + 1)));
  const aged = (age: number) => (age === 0 ? input! : links[age - 1].value);
  return {
    at(offset) {
      const age = Math.abs(latest(side, offset.kind === 'number' ? offset.value : 0));
      const whole = Math.floor(age);
      return whole === age ? aged(age) : between(aged(whole), aged(whole + 1), whole - age);
    },
    advance(now) {
      links.forEach((link, i) => link.set(select(isRunning, i === 0 ? now : links[i - 1].value, link.value)));
    },
  };
}

export function traceBuffer({ name }: Line, input: Real, isRunning: Mask, blockSize: number): TracedLine {
  const samples = buffer(name);
  pass(isRunning, () => samples.writeBlock(0, samples.readBlock(blockSize)));
  pass(isRunning, () => samples.writeBlock(blockSize, input));
  return {
    at(node, value) {
      if (node.kind === 'number' && Number.isInteger(node.value) && node.value >= -blockSize) {
        return samples.readBlock(blockSize + latest('x', node.value));
      }
      const offset = min(0, value);
      const index = int.add(int.add(sampleIndex, blockSize), int.truncate(offset));
      const [newer, fraction] = [samples.read(index), sub(offset, trunc(offset))];
      return select(ne(fraction, 0), between(newer, samples.read(int.sub(index, 1)), fraction), newer);
    },
  };
}
