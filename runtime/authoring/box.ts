/** What the engine gives an object when a box of it is created. */
import type { Word } from '../../parser/tree.ts';
import type { Access } from '../dsp/kernel/ir.ts';
import type { CellKey } from '../dsp/kernel/state.ts';
import type { Environment } from './environment.ts';
import type { Atom, Atoms, Methods, Receiver, Value } from './messages.ts';
import type { Registry } from './registry.ts';

/** Logical time is counted in Pd's ticks, which divide a sample evenly at the common rates. */
export const TICKS_PER_MILLISECOND = 14112;

export interface Clock {
  /** Fires after this much logical time, replacing any earlier setting. */
  delay(milliseconds: Value): void;
  /** The same in ticks. */
  after(ticks: Value): void;
  /** Fires at a logical time in ticks, or now if that is past. */
  at(ticks: Value): void;
  unset(): void;
  /** 1 or 0. Unlike `due`, a declared handler may ask it. */
  isSet(): Value;
  /** When it will fire, in ticks. Undefined if it is not set. */
  readonly due: number | undefined;
}

export interface Outlet extends Receiver<Value> {
  readonly isConnected: boolean;
}

/** All that listen to one name. It may be kept: later listeners are reached too. */
export interface NamedReceivers extends Receiver<Value> {
  readonly isHeard: boolean;
}

/** Samples in the engine's memory, where kernels can reach them. */
export interface SampleBuffer {
  /** Do not keep this view: it goes stale when any buffer is allocated or resized. */
  readonly samples: Float32Array;
  /** The same memory, for a kernel's `readDouble`. */
  readonly doubles: Float64Array;
  readonly length: number;
  /** Keeps the contents and pads with zeros. Kernels that have the buffer bound follow. */
  resize(length: number): void;
}

/** A patch, a subpatch or one copy of an abstraction. */
export interface Canvas {
  /** `name` of `[pd name]`, or the file's name. It listens to `pd-` and this. */
  readonly name: string;
  readonly parent: Canvas | undefined;
  /** The patch or abstraction whose `$0` and `$1` this canvas uses. It may be this one. */
  readonly owner: Canvas;
  readonly args: Atoms;
  readonly dollarZero: number;
  readonly folder: string;
  /** Takes `obj`, `connect`, `clear` and the other messages to a canvas. */
  readonly receiver: Receiver;
  /** The `#A` records saved with the box that holds this canvas, for `[savestate]`. */
  readonly saved: readonly (readonly Word[])[];
  /** Calls back when the canvas is cleared or deleted. */
  onClear(callback: () => void): void;
}

/** Another box. */
export interface OtherBox {
  /** The names of its object, without a library's prefix. */
  readonly name: string;
  readonly aliases: readonly string[];
  readonly outlets: readonly Outlet[];
  /** Delivers a message where the cord or the name that led to it arrives, or else to its first inlet. */
  send(selector: string, atoms: Atoms): void;
  /** The boxes inside a subpatch or an abstraction. */
  children(): OtherBox[];
  /** While `action` runs, its first outlets send to these receivers, and not along their cords. */
  divert(into: readonly Receiver[], action: () => void): void;
}

export interface Box {
  /** The name as written, which may be an alias. */
  readonly name: string;
  /** The words after the name, with dollars and params filled in. A comma is the symbol `,`. */
  readonly args: Atoms;
  /** The same words as written. */
  readonly words: readonly Word[];
  /** The `#A` records saved with the box. */
  readonly saved: readonly (readonly Word[])[];
  /** In declared order. Signal outlets have their places too, but carry no messages. */
  readonly outlets: readonly Outlet[];
  readonly canvas: Canvas;
  /** Where Pd draws the box; zeros in a `.patch` file. */
  readonly position: readonly [x: number, y: number];
  /** The engine's sample rate. Inside `block~`, `Setup.rate` may differ. */
  readonly rate: number;
  /** `--seed`, if it was given. */
  readonly seed: number | undefined;
  /** Unique in the patch, and untouched by edits outside the box's chain. With `seed`, it picks a noise stream. */
  readonly place: string;
  /** The Pd whose behaviour it has: 56 for 0.56. It is 53 in a `.patch` file, and `--compatibility` lowers it. */
  readonly pdVersion: number;
  /** The same, as `; pd compatibility` has lowered it. When it changes, the signal graph is built again. */
  readonly compatibility: number;
  /** Whether its file was written for Pd, and so expects Pd's oddities too. */
  readonly followsPd: boolean;
  /** Whether `--exact` asks for Pd's own tables and rounding, at whatever speed. */
  readonly isExact: boolean;
  readonly environment: Environment;
  readonly tables: Registry<SampleBuffer>;
  readonly canvases: Registry<Canvas>;

  /** The first value of `@name`, if the box has that attribute. */
  attribute(name: string): Atom | undefined;
  /** Fills in a word's dollars from `args` (by default the canvas's) and its param from the current value. */
  expand(word: Word, args?: Atoms): Atom;
  /** If the word is a `$param`, calls back with each new value. */
  follow(word: Word | undefined, follower: (value: number | string) => void): void;
  /** The rate and block size of the box's canvas as they stand. */
  blocking(): Blocking;
  /** Logical time in ticks. While a block is computed, it is the time at that block's end. */
  now(): number;
  /** Where a time from now falls among the engine's samples, counted from the first. */
  sampleAfter(milliseconds: Value): number;
  clock(callback: () => void): Clock;
  channel(name: string): NamedReceivers;
  /** Listens to a name until the box is deleted or the returned function is called. */
  listen(name: string, methods: Methods): () => void;
  /** The box's own inlet, as a cord would reach it. Not before `create` has returned. */
  inlet(index: number): Receiver<Value>;
  /** The boxes that an outlet or a name reaches. With neither, all the boxes of this box's canvas. */
  peers(source?: Outlet | NamedReceivers): OtherBox[];
  /** One value for the whole engine, made on first use. The function's identity is the key. */
  shared<Shared>(make: () => Shared): Shared;
  /** Zeroed, and freed when the box is deleted. Ends the run if the memory limit would be passed. */
  allocate(length: number): SampleBuffer;
  /** Looks for a file beside the patch, then on the declared and given search paths. */
  findFile(name: string, from?: Canvas): string | undefined;
  /** Counts a loop's steps, or a list's length, against the limit that ends a runaway. */
  spend(steps: number): void;
  /** As `spend`, but it never throws: the limit is checked at the next message. */
  spendLater(steps: number): void;
  /** Ends the run, naming this box, if keeping this many atoms in one place passes the limit. */
  checkAtomCount(count: number): void;
  /** Writes one line of `[print]`. */
  print(line: string): void;
  /** Writes to Pd's console what is neither a `[print]` line nor a fault. */
  post(line: string): void;
  /** Reports a fault with this box's name and position. The patch goes on. */
  warn(message: string, hint?: string): void;
}

export interface Cell {
  get(): number;
  set(value: Value): void;
}

export interface SignalBox extends Box {
  /** Whether its signal reaches an inlet that `steers`. It is known when `variant` is asked. */
  readonly isSteering: boolean;
  /** On a multichannel cord, each channel has its own copy of the box, with its own `place`. The first is 0. */
  readonly channelIndex: number;
  /** A number shared with the kernel. It is 0 until set. */
  cell(key: CellKey): Cell;
  /** The float held by a signal inlet, a dual inlet or an attribute. */
  parameter(name: string): Cell;
  /** Whether a cord or a param can bring messages to an inlet. If that changes, `variant` is asked again. */
  takesMessages(inlet: number): boolean;
  /** Puts every private state of the kernel back to its start. */
  clearState(): void;
  /** Points the kernel's `buffer(name)` at samples, or at nothing. */
  bind(name: string, buffer: SampleBuffer | undefined): void;
  /** Says that the box's routine uses a buffer, so that it runs in Pd's order with others that do. */
  uses(buffer: SampleBuffer, access: Access): void;
  /** Has the signal graph compiled again before the next block, as after a change of `variant`. */
  recompile(): void;
  /** How many channels the engine's input has. */
  readonly inputChannels: number;
  /** One block of the engine's input or output. Channels count from 1. */
  bus(direction: 'in' | 'out', channel: number): SampleBuffer | undefined;
}

export interface Blocking {
  /** As Pd gives it: multiplied by the overlap and the resampling factor of each `block~` above. */
  readonly rate: number;
  readonly blockSize: number;
  /** The product of the overlaps above. */
  readonly overlap: number;
}

/** Where a signal box finds itself when the signal graph is built. */
export interface Setup<Inlet extends string = string> extends Blocking {
  /** Whether each inlet has a signal cord. */
  readonly connected: Readonly<Record<Inlet, boolean>>;
}

/** Computes one block in JavaScript. Inputs are read-only, and no output shares memory with one. */
export type Routine = (inputs: readonly Float32Array[], outputs: readonly Float32Array[]) => void;

/** What `create` returns. */
export interface Instance {
  /** By position. The engine adds the float of a signal or dual inlet, and the messages that set parameters. */
  readonly inlets?: readonly (Methods | undefined)[];
  /** Runs once an abstraction that was saved with `#A` records has its cords, before any loadbang. */
  restore?(): void;
  /** Runs once the whole patch is built: abstractions first, then subpatches, then boxes in order. */
  loadbang?(): void;
  /** Clocks, listeners and buffers are released without this. */
  dispose?(): void;
}

export interface SignalInstance<Inlet extends string = string> extends Instance {
  /**
   * How many channels the box gives, and so how many copies of it run, given those of its inlets. Default: as many as
   * the widest inlet. Only the first copy is asked, and often. Call `recompile` when the answer changes.
   */
  channels?(inlets: Readonly<Record<Inlet, number>>): number;
  /**
   * Runs each time the signal graph is built, in Pd's sort order; `build` counts those times.
   * A routine that it returns is run in place of the kernel.
   */
  prepare?(setup: Setup<Inlet>, build: number): Routine | void;
  /** Runs after each block at whose end the kernel has left the cell `when` at anything but 0. */
  readonly afterBlock?: { readonly when: CellKey<'i32'>; run(): void };
}
