/** What running a kernel builds: pure values, and the effects that one block has. */

export type CellType = 'f32' | 'f64' | 'i32';
export type ValueType = CellType | 'mask';

export type Operation =
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'min'
  | 'max'
  | 'neg'
  | 'abs'
  | 'sqrt'
  | 'floor'
  | 'trunc'
  | 'round'
  | 'and'
  | 'or'
  | 'xor'
  | 'not'
  | 'shl'
  | 'shr'
  | 'shrUnsigned'
  | 'lt'
  | 'le'
  | 'eq'
  | 'ne'
  | 'select'
  | 'convert'
  | 'fromUnsigned'
  | 'bits'
  | 'highWord'
  | 'lowWord'
  | 'fromHighWord';

export type Source =
  /** `data` is the number. A literal takes the precision of whatever it meets. */
  | 'literal'
  | 'const'
  /** `data` is a cell: as messages set it, as the last sample left it, as the last block left it. */
  | 'setting'
  | 'state'
  | 'blockState'
  /** `data` is an index into the kernel's signal inlets, or its scratch blocks. */
  | 'input'
  | 'scratch'
  /** The address of a wire or scratch block, once kernels have been joined into a shape. `data` is the port. */
  | 'port'
  /** The sample's number within its block. */
  | 'index'
  | 'clock'
  /** The sample at an address. With `data` from 1 to 4, one of the four that start there. */
  | 'gather'
  /** The sample at an address, after the `store` effects of earlier samples and earlier turns: see `inTurn`. */
  | 'load'
  /** A block of samples from an address on. */
  | 'run'
  /** Where reads and writes that miss their buffer go. */
  | 'zeroPage'
  | 'trashPage'
  | 'last'
  | 'lanes'
  | 'sumLanes';

export interface Value<Type extends ValueType = ValueType> {
  readonly op: Operation | Source;
  readonly type: Type;
  readonly args: readonly Value[];
  readonly data: number;
}

export function value<Type extends ValueType>(
  op: Value['op'],
  type: Type,
  args: readonly Value[] = [],
  data = 0,
): Value<Type> {
  return { op, type, args, data };
}

/**
 * Within a sample, memory is used in turns: the loads of a turn, then its stores. A traced kernel has only turn 0.
 * A load's `data` holds its turn, above what a `gather` keeps there.
 */
export const inTurn = (data: number, turn: number): number => data + 8 * turn;
export const turnOf = ({ data }: Value): number => Math.floor(data / 8);
export const ofFour = ({ data }: Value): number => data % 8;

export type Effect =
  | { readonly kind: 'state' | 'blockState'; readonly cell: number; readonly value: Value }
  | {
      readonly kind: 'writeRun' | 'addRun' | 'scatter' | 'store';
      readonly address: Value;
      readonly value: Value;
      readonly turn?: number;
    }
  /** Sets the cell for good if the mask holds at any sample. */
  | { readonly kind: 'flag'; readonly cell: number; readonly value: Value }
  /** Runs the pass again if the mask holds. */
  | { readonly kind: 'again'; readonly value: Value }
  /** Keeps a `last` value for what follows the pass. */
  | { readonly kind: 'keep'; readonly value: Value };

/** One loop over the block. */
export interface Pass {
  readonly condition?: Value;
  readonly effects: readonly Effect[];
}

export interface CellSpec {
  /** Anonymous states are named `#0`, `#1`…, in the order that the kernel asks for them. */
  readonly name: string;
  readonly type: CellType;
  /** Holds four values, one for each of `lanes`. */
  readonly wide?: boolean;
  /** A number, or the name of the inlet whose first value it takes. */
  readonly startsAt?: number | string;
  /** Messages read it, so the kernel runs even if nothing hears it. */
  readonly observed?: boolean;
  /** It is left as it is after each block, even if it feeds back. */
  readonly isNeverFlushed?: boolean;
  /** Its feedback may be rounded otherwise than the kernel has it. */
  readonly mayLookAhead?: boolean;
}

export type Access = 'read' | 'add' | 'write';

/** A buffer that a kernel asked for itself, and that the engine binds. */
export interface Storage {
  readonly length: number;
  readonly contents?: ArrayLike<number>;
  /** If not, all boxes share one. */
  isWritten: boolean;
}

/** A traced kernel. Every box with the same class, variant and kinds of input shares one. */
export interface Template {
  readonly cells: readonly CellSpec[];
  readonly passes: readonly Pass[];
  /** Computed in the last pass. */
  readonly outputs: readonly Value[];
  readonly scratchBlocks: number;
  readonly buffers: ReadonlyMap<string, Access>;
  readonly storage?: ReadonlyMap<string, Storage>;
  /** The inputs that the compiler has found to hold one value throughout each block. */
  readonly steadyInputs?: readonly boolean[];
}
