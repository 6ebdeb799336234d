/** What many control objects share. */
import {
  type Argument,
  type Atom,
  type Atoms,
  type Box,
  type NamedReceivers,
  type ControlObject,
  declared,
  defineControl,
  floatOf,
  type flow,
  formatWord,
  isFloat,
  type Methods,
  type Receiver,
  sendAtom,
  sendAtoms,
  symbolOf,
  type Value,
} from '../../runtime/authoring/index.ts';
import { dollarOr } from './loose-dollars.ts';

export const NO_ATOMS: Atoms = Object.freeze([]);

/** C's `(int)` on x86, where a float that does not fit gives the lowest integer. */
export const toInt = (value: number): number => (Math.abs(value) < 0x80000000 ? value | 0 : -0x80000000);

export const intOf = (atom: Atom | undefined, fallback = 0): number => toInt(floatOf(atom, fallback));

export const clamp = (value: number, low: number, high: number): number =>
  value < low ? low : value > high ? high : value;

export type AtomType = 'float' | 'symbol' | 'pointer';

export const typeOf = (atom: Atom<Value>): AtomType =>
  isFloat(atom) ? 'float' : typeof atom === 'string' ? 'symbol' : 'pointer';

export const formatAtom = (atom: Atom): string =>
  typeof atom === 'object' ? '(pointer)' : formatWord(typeof atom === 'string' ? dollarOr(atom) : atom);

export const argument = (name: string, type: Argument['type'], help: string): Argument => ({ name, type, help });

/** Sends atoms as a message box would, but keeps a list of one or none a list. */
export function sendTrimmed(to: Receiver<Value>, atoms: Atoms<Value>): void {
  if (typeof atoms[0] === 'string') sendAtoms(to, atoms);
  else to.list(atoms);
}

/** Methods that treat every message as a list, with an unknown selector as its first atom. */
export const asList = <Float extends Value = number>(list: (atoms: Atoms<Float>) => void): Methods<Float> => ({
  list,
  anything: (selector, atoms) => list([selector, ...atoms]),
});

/** A float inlet that also takes the head of a list, as those of Pd's timing objects do. */
export const leadingFloat = (box: Box, float: (value: number) => void): Methods => ({
  float,
  list: withFloat(box, float),
});

/** A cold inlet that stores a float. */
export const storing = (stored: flow.Stored): Methods<Value> => ({
  float: declared((value: Value) => stored.set(value)),
});

/** The same as a `leadingFloat`. */
export function storingLeading(box: Box, stored: flow.Stored): Methods<Value> {
  const float = (value: Value) => stored.set(value);
  return declared({ float, list: withFloat(box, float) });
}

/** The handler of a message that must be followed by a float. */
export const withFloat =
  <Float extends Value = number>(box: Box, action: (value: Float) => void) =>
  ([head]: Atoms<Float>): void =>
    isFloat(head) ? action(head) : box.warn('the message needs a number');

export const withSymbol =
  (box: Box, action: (value: string) => void) =>
  ([head]: Atoms<Value>): void =>
    typeof head === 'string' ? action(head) : box.warn('the message needs a symbol');

/** Gives each atom to the box's inlet of the same number, the first one last. */
export function spread(box: Box, atoms: Atoms<Value>, inletCount: number): void {
  for (let i = 1; i < Math.min(atoms.length, inletCount); i++) sendAtom(box.inlet(i), atoms[i]);
  if (atoms.length > 0) sendAtom(box.inlet(0), atoms[0]);
  else box.inlet(0).bang();
}

/** What a thrown error counts for, towards the limit on messages. */
const STEPS_PER_FAULT = 200;

const ENDS_THE_RUN = ['PatchError', 'AbortError', 'Timeout'];

/**
 * Runs what may throw in words for the user, such as a file access, and warns in its place. A limit that is passed
 * still ends the run. Reporting the fault never throws, so this is safe in a box's clean-up.
 */
export function attempt<Result>(
  box: Box,
  action: () => Result,
  onFault = (message: string): void => box.warn(message),
): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error) || ENDS_THE_RUN.includes(error.name)) throw error;
    box.spendLater(STEPS_PER_FAULT);
    onFault(error.message);
    return undefined;
  }
}

export interface Flagged {
  /** Each flag's values. */
  readonly flags: ReadonlyMap<string, Atoms>;
  readonly unknown: readonly string[];
  readonly rest: Atoms;
}

/** Splits leading `-flags` off. `arities` has the number of values that each known flag takes. */
export function parseFlags(atoms: Atoms, arities: Readonly<Record<string, number>>): Flagged {
  const flags = new Map<string, Atoms>();
  const unknown: string[] = [];
  let next = 0;
  for (let flag = atoms[0]; typeof flag === 'string' && flag.startsWith('-'); flag = atoms[next]) {
    next++;
    if (!Object.hasOwn(arities, flag) || next + arities[flag] > atoms.length) unknown.push(flag);
    else flags.set(flag, atoms.slice(next, (next += arities[flag])));
  }
  return { flags, unknown, rest: atoms.slice(next) };
}

/** As `parseFlags`, with a warning for each flag that is not known. */
export function takeFlags(box: Box, atoms: Atoms, arities: Readonly<Record<string, number>>): Flagged {
  const parsed = parseFlags(atoms, arities);
  for (const flag of parsed.unknown) box.warn(`the flag ${flag} is unknown or lacks its value`);
  return parsed;
}

/** Listens to a name that may change. The empty name is none. */
export function subscription(box: Box, methods: Methods): (name: string) => void {
  let stop: (() => void) | undefined;
  return (name) => {
    stop?.();
    stop = name === '' ? undefined : box.listen(name, methods);
  };
}

/** All that listen to a name. Warns if nothing does. */
export function channelNamed(box: Box, name: Atom<Value> | undefined): NamedReceivers | undefined {
  const channel = box.channel(symbolOf(name));
  return channel.isHeard ? channel : void box.warn(`nothing receives "${symbolOf(name)}"`);
}

const ignore = declared(() => {});

/** Handlers for messages that concern only the screen. */
export const ignoring = (selectors: string): Record<string, () => void> =>
  Object.fromEntries(selectors.split(' ').map((selector) => [selector, ignore]));

/** One of Pd's kinds of box that have no ports and are not typed as objects. */
export const hidden = (name: string, help: string, create: ControlObject['create']) =>
  defineControl({
    name,
    help,
    example: '',
    args: [argument('record', 'rest', 'As saved.')],
    inlets: {},
    outlets: {},
    create,
  });
