/** Pd's messages, and the things that take them. */
import { Traced, type Value } from '../dsp/control/trace.ts';

export type { Value };

/** Points at a scalar of a data structure. Only the objects that make pointers know more. */
export interface Pointer {
  readonly kind: 'pointer';
}

/**
 * A float, a symbol or a pointer. Floats in lists must already be single precision (`Math.fround`). In a declared
 * handler, a float is a `Value`.
 */
export type Atom<Float extends Value = number> = Float | string | Pointer;
export type Atoms<Float extends Value = number> = readonly Atom<Float>[];

/** Anything that a message can be sent to: an outlet, an inlet, or all that listen to a name. */
export interface Receiver<Float extends Value = number> {
  bang(): void;
  float(value: Float): void;
  symbol(value: string): void;
  pointer(value: Pointer): void;
  list(atoms: Atoms<Float>): void;
  /** Any message by its selector, `float` and `list` included. */
  message(selector: string, atoms: Atoms<Float>): void;
  /** Whether a declared handler may send to it. All that the engine makes are. */
  readonly isTraceable?: true;
}

/**
 * What an inlet does with each kind of message. Pd's rules fill the gaps: a bang, float or symbol falls back on
 * `list`, then on `anything`; a list of one atom counts as that atom; a longer list to a first inlet is spread
 * over the box's inlets; and whatever is left is a warning. Handlers are called without a `this`.
 */
export interface Methods<Float extends Value = number> {
  readonly bang?: () => void;
  readonly float?: (value: Float) => void;
  readonly symbol?: (value: string) => void;
  readonly pointer?: (value: Pointer) => void;
  readonly list?: (atoms: Atoms<Float>) => void;
  /** By selector. */
  readonly messages?: Readonly<Record<string, (atoms: Atoms<Float>) => void>>;
  readonly anything?: (selector: string, atoms: Atoms<Float>) => void;
}

type Handler = (...args: never[]) => void;
type Marked = Handler & { isDeclared?: true };

function mark(handler: Marked | undefined): void {
  if (handler) handler.isDeclared = true;
}

/** Promises that a handler, a clock's callback or all of these methods keep the rules of `flow`, and may be compiled. */
export function declared<Own extends Handler>(handler: Own): Own;
export function declared(methods: Methods<Value>): Methods<Value>;
export function declared(given: Handler | Methods<Value>): Handler | Methods<Value> {
  if (typeof given === 'function') mark(given);
  else {
    mark(given.bang);
    mark(given.float);
    mark(given.symbol);
    mark(given.list);
    mark(given.anything);
    if (given.messages) Object.values(given.messages).forEach(mark);
  }
  return given;
}

export const isDeclared = (handler: Marked): boolean => handler.isDeclared === true;

export const isFloat = <Float extends Value>(atom: Atom<Float> | undefined): atom is Float =>
  typeof atom === 'number' || atom instanceof Traced;

export const isPointer = (atom: Atom<Value> | undefined): atom is Pointer =>
  typeof atom === 'object' && !(atom instanceof Traced);

/** An atom as a float, as Pd reads one: anything else is 0. */
export function floatOf(atom: Atom | undefined, fallback?: number): number;
export function floatOf(atom: Atom<Value> | undefined, fallback?: Value): Value;
export function floatOf(atom: Atom<Value> | undefined, fallback: Value = 0): Value {
  return isFloat(atom) ? atom : fallback;
}

export const symbolOf = (atom: Atom<Value> | undefined, fallback = ''): string =>
  typeof atom === 'string' ? atom : fallback;

export function sendAtom(to: Receiver<Value>, atom: Atom<Value>): void {
  if (isFloat(atom)) to.float(atom);
  else if (typeof atom === 'string') to.symbol(atom);
  else to.pointer(atom);
}

/** Sends atoms as a message box would: a leading symbol is the selector. */
export function sendAtoms(to: Receiver<Value>, atoms: Atoms<Value>): void {
  if (atoms.length === 0) return;
  const first = atoms[0];
  if (typeof first === 'string') to.message(first, atoms.slice(1));
  else if (atoms.length === 1) sendAtom(to, first);
  else to.list(atoms);
}

/** Methods that pass every message on unchanged. */
export function forwardingTo(to: Receiver<Value>): Methods<Value> {
  const methods: Methods<Value> = {
    bang: () => to.bang(),
    float: (value) => to.float(value),
    symbol: (value) => to.symbol(value),
    pointer: (value) => to.pointer(value),
    list: (atoms) => to.list(atoms),
    anything: (selector, atoms) => to.message(selector, atoms),
  };
  return to.isTraceable ? declared(methods) : methods;
}
