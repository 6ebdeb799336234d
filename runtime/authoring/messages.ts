/** Pd's messages, and the things that take them. */

/** Points at a scalar of a data structure. Only the objects that make pointers know more. */
export interface Pointer {
  readonly kind: 'pointer';
}

/** A float, a symbol or a pointer. Floats in lists must already be single precision (`Math.fround`). */
export type Atom = number | string | Pointer;
export type Atoms = readonly Atom[];

/** Anything that a message can be sent to: an outlet, an inlet, or all that listen to a name. */
export interface Receiver {
  bang(): void;
  float(value: number): void;
  symbol(value: string): void;
  pointer(value: Pointer): void;
  list(atoms: Atoms): void;
  /** Any message by its selector, `float` and `list` included. */
  message(selector: string, atoms: Atoms): void;
}

/**
 * What an inlet does with each kind of message. Pd's rules fill the gaps: a bang, float or symbol falls back on
 * `list`, then on `anything`; a list of one atom counts as that atom; a longer list to a first inlet is spread
 * over the box's inlets; and whatever is left is a warning. Handlers are called without a `this`.
 */
export interface Methods {
  readonly bang?: () => void;
  readonly float?: (value: number) => void;
  readonly symbol?: (value: string) => void;
  readonly pointer?: (value: Pointer) => void;
  readonly list?: (atoms: Atoms) => void;
  /** By selector. */
  readonly messages?: Readonly<Record<string, (atoms: Atoms) => void>>;
  readonly anything?: (selector: string, atoms: Atoms) => void;
}

/** An atom as a float, as Pd reads one: anything else is 0. */
export const floatOf = (atom: Atom | undefined, fallback = 0): number => (typeof atom === 'number' ? atom : fallback);

export const symbolOf = (atom: Atom | undefined, fallback = ''): string => (typeof atom === 'string' ? atom : fallback);

export function sendAtom(to: Receiver, atom: Atom): void {
  if (typeof atom === 'number') to.float(atom);
  else if (typeof atom === 'string') to.symbol(atom);
  else to.pointer(atom);
}

/** Sends atoms as a message box would: a leading symbol is the selector. */
export function sendAtoms(to: Receiver, atoms: Atoms): void {
  if (atoms.length === 0) return;
  const first = atoms[0];
  if (typeof first === 'string') to.message(first, atoms.slice(1));
  else if (atoms.length === 1) sendAtom(to, first);
  else to.list(atoms);
}

/** Methods that pass every message on unchanged. */
export const forwardingTo = (to: Receiver): Methods => ({
  bang: () => to.bang(),
  float: (value) => to.float(value),
  symbol: (value) => to.symbol(value),
  pointer: (value) => to.pointer(value),
  list: (atoms) => to.list(atoms),
  anything: (selector, atoms) => to.message(selector, atoms),
});
