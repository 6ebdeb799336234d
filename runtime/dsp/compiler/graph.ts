/** What the compiler is given: a flat signal graph in which cells, wires and buffers are only numbers. */
import type { Access, Template } from '../kernel/ir.ts';

export type Accesses = readonly (readonly [buffer: number, access: Access])[];

interface Wired {
  /** For each signal input, the wires that add up there. None is empty. */
  readonly inputs: readonly (readonly number[])[];
  readonly outputs: readonly number[];
  readonly accesses: Accesses;
}

export interface KernelNode extends Wired {
  readonly kind: 'kernel';
  readonly template: Template;
  /** The template's cells follow from here, four for a wide one. */
  readonly firstCell: number;
  /** It is half of an `inlet~` or `outlet~` that passes samples on as they are, with no delay. */
  readonly isCrossing?: boolean;
}

export interface RoutineNode extends Wired {
  readonly kind: 'routine';
  readonly routine: number;
  /** It runs only if an earlier kernel has left this cell at anything but 0. */
  readonly whenCell?: number;
}

/** A canvas with `block~` or `switch~`. Signals cross its edge in buffers, so it has no wires of its own. */
export interface SectionNode extends Wired {
  readonly kind: 'section';
  readonly section: number;
  readonly blockSize: number;
  readonly period: number;
  readonly repeats: number;
  readonly isSwitched: boolean;
  readonly onCell: number;
  readonly waitCell: number;
  readonly nodes: readonly GraphNode[];
}

export type GraphNode = KernelNode | RoutineNode | SectionNode;

/** Interleaved frames in memory, and the buffers that `[adc~]` or `[dac~]` see of them. */
export interface Edge {
  readonly address: number;
  readonly channels: number;
  /** `channel` counts from 0, and may be beyond the frames'. */
  readonly buses: readonly (readonly [channel: number, address: number])[];
}

export interface SignalGraph {
  /** In Pd's sort order. */
  readonly nodes: readonly GraphNode[];
  readonly blockSize: number;
  readonly cellCount: number;
  readonly input: Edge;
  readonly output: Edge;
  /** The address of the words in `STATUS`. */
  readonly status: number;
  /** Each as long as the longest block. */
  readonly zeroPage: number;
  readonly trashPage: number;
  /** `SCRATCH_BYTES`, through which the stages of a loop pass values. */
  readonly scratch: number;
}

/** Byte offsets of what the engine and the running module tell each other. */
export const STATUS = {
  /** Which block of the interleaved frames comes next. */
  block: 0,
  /** Either side sets it to end `run` after the current block. */
  halt: 4,
  /** Set, with `halt`, by a block whose output had a bad sample, but only while `isArmed`. */
  wentBad: 8,
  isArmed: 12,
  /** Four floats, whose largest is the output's peak. */
  peak: 16,
  /** A double: see `engineClock`. */
  clock: 32,
  bytes: 48,
} as const;

/** A sample beyond this is taken for a filter that has blown up. */
export const LOUDEST_SAMPLE = 1e6;

/** The compiled graph. It is plain data, which can be sent to another thread. */
export interface Program {
  /** Exports `run(endBlock)`, and `sectionN()` for each section. */
  readonly module: WebAssembly.Module;
  /** Where the program's own memory must be, and what it starts with. Zeros follow, up to `size` bytes. */
  readonly base: number;
  readonly size: number;
  readonly image: Int32Array;
  /** For each cell, its address and that of its stale flag; 0 for none. */
  readonly placements: Int32Array;
  /** In the order in which `engine.routines` counts them, with the addresses of their wires. */
  readonly routines: readonly RoutineCall[];
}

export interface RoutineCall {
  readonly routine: number;
  readonly blockSize: number;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}
