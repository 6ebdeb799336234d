/** Pd's rules for a message that an inlet has no method for. */
import { suggestion } from '../../../parser/nearest.ts';
import {
  type Atoms,
  isDeclared,
  isFloat,
  isPointer,
  type Methods,
  type Receiver,
  sendAtom,
  symbolOf,
} from '../../authoring/messages.ts';
import { giveUpIfTracing } from '../../dsp/control/trace.ts';
import type { ErrorSource } from './budget.ts';

const NO_ATOMS: Atoms = [];

/** A box's inlets, over which a list to its first one is spread. */
export interface Inlets {
  readonly inletCount: number;
  inlet(index: number): Receiver;
}

function spread(atoms: Atoms, inlets: readonly Receiver[]): void {
  const count = Math.min(atoms.length, inlets.length);
  for (let i = 1; i < count; i++) sendAtom(inlets[i], atoms[i]);
  sendAtom(inlets[0], atoms[0]);
}

/** A handler that is not declared must never run while a message is traced. */
function fenced<Handler extends (...args: never[]) => void>(handler?: Handler): Handler | undefined {
  if (!handler || isDeclared(handler)) return handler;
  return ((head: never, tail: never) => {
    giveUpIfTracing();
    handler(head, tail);
  }) as Handler;
}

export function receiverOf(methods: Methods, errorSource: ErrorSource, box?: Inlets): Receiver {
  const { pointer, messages = {} } = methods;
  const bang = fenced(methods.bang);
  const float = fenced(methods.float);
  const symbol = fenced(methods.symbol);
  const list = fenced(methods.list);
  const anything = fenced(methods.anything);

  function warn(message: string, hint?: string): void {
    giveUpIfTracing();
    errorSource.warn(message, hint);
  }

  function named(handler: (atoms: Atoms) => void, atoms: Atoms): void {
    if (!isDeclared(handler)) giveUpIfTracing();
    handler(atoms);
  }

  function unknown(selector: string, atoms: Atoms): void {
    if (anything) anything(selector, atoms);
    else warn(`no method for "${selector}"`, suggestion(selector, Object.keys(messages)));
  }

  const asList = (selector: string, atoms: Atoms) => (list ? list(atoms) : unknown(selector, atoms));

  let inlets: Receiver[] | undefined;
  const inletsOf = (owner: Inlets) => Array.from({ length: owner.inletCount }, (_, index) => owner.inlet(index));

  function takeList(atoms: Atoms): void {
    if (atoms.length > 1 && box && !anything) return spread(atoms, (inlets ??= inletsOf(box)));
    const only = atoms.length === 1 ? atoms[0] : undefined;
    if (atoms.length === 0 && bang) bang();
    else if (isFloat(only) && float) float(only);
    else if (typeof only === 'string' && symbol) symbol(only);
    else if (isPointer(only) && pointer) pointer(only);
    else if (anything) anything('list', atoms);
    else if (atoms.length === 0) receiver.bang();
    else if (only !== undefined) sendAtom(receiver, only);
    else unknown('list', atoms);
  }

  function message(selector: string, atoms: Atoms): void {
    const first = atoms.length > 0 ? atoms[0] : undefined;
    if (selector === 'list') receiver.list(atoms);
    else if (selector === 'bang') receiver.bang();
    else if (selector === 'symbol') receiver.symbol(symbolOf(first));
    else if (selector === 'pointer' && isPointer(first)) receiver.pointer(first);
    else if (selector === 'float') {
      if (first === undefined || isFloat(first)) receiver.float(first ?? 0);
      else warn('"float" must be followed by a number');
    } else if (Object.hasOwn(messages, selector)) named(messages[selector], atoms);
    else unknown(selector, atoms);
  }

  const receiver: Receiver = {
    bang: bang ?? (() => asList('bang', NO_ATOMS)),
    float: float ?? ((value) => asList('float', [value])),
    symbol: symbol ?? ((value) => asList('symbol', [value])),
    pointer: pointer ?? ((value) => asList('pointer', [value])),
    list: list ?? takeList,
    message,
    isTraceable: true,
  };
  return receiver;
}
