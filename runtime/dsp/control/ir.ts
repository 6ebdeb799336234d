/** What a trace of message handlers leaves: procedures of statements. */
import { type Operator, type PureFunction, type Slot, Traced, type Value } from './trace.ts';

export type ValueType = 'f64' | 'i32';

export type Source =
  | Operator
  /** Set by a caller, or by the branches of an `if`. */
  | 'given'
  | 'slot'
  | 'readSingle'
  | 'readDouble'
  | 'pure'
  | 'now'
  | 'isSet';

/** One value. It never changes once it has been worked out. */
export class Node extends Traced {
  uses = 0;
  /** While it is emitted: its local, or the caller's value that it stands for. */
  local = -1;
  alias: Value | undefined = undefined;

  constructor(
    readonly owner: Procedure,
    readonly source: Source,
    readonly type: ValueType,
    readonly operands: readonly Value[],
    readonly isSingle: boolean,
    /** Its slot, its function, the number of its clock, or the offset from the address that it reads. */
    readonly subject: Slot | PureFunction | number | undefined,
  ) {
    super();
  }
}

export const isInteger = (value: Value): boolean =>
  typeof value === 'number' ? Object.is(value | 0, value) : (value as Node).type === 'i32';

/** JavaScript that compiled code calls. */
export type Action = (values: readonly number[]) => void;

export type Statement =
  | { readonly kind: 'let'; readonly node: Node }
  | { readonly kind: 'assign'; readonly node: Node; readonly value: Value }
  | { readonly kind: 'store'; readonly slot: Slot; readonly value: Value }
  | {
      readonly kind: 'write';
      readonly type: 'f32' | 'f64';
      readonly address: Value;
      readonly offset: number;
      readonly value: Value;
    }
  | { readonly kind: 'if'; readonly condition: Value; readonly yes: Block; readonly no: Block }
  | { readonly kind: 'loop'; readonly head: Block; readonly condition: Value; readonly body: Block }
  | { readonly kind: 'clock'; readonly clock: number; readonly time: Value | undefined }
  | { readonly kind: 'count'; readonly steps: number }
  | { readonly kind: 'call'; readonly procedure: Procedure; readonly values: readonly Value[] }
  | { readonly kind: 'escape'; readonly action: Action; readonly values: readonly Value[] }
  /** Only at a procedure's top level. If compiled code may not go on, `rest` does the rest of the procedure. */
  | { readonly kind: 'guard'; readonly rest: Action };

export type Block = Statement[];

/** One kind of message from one outlet, a clock's callback, or a step. */
export class Procedure {
  readonly parameters: Node[] = [];
  readonly body: Block = [];
  readonly callees: Procedure[] = [];
  callers = 0;
  /** How many statements it has, at all levels. */
  size = 0;

  constructor(
    /** Does the same with the closures. It runs instead whenever a limit is near or the patch has changed. */
    readonly fallback: Action,
    /** Whether its body counts as one level deeper towards the limit on depth. */
    public isDeeper: boolean,
  ) {}
}

/** The most floats that a procedure or an action takes. */
export const MOST_VALUES = 24;
