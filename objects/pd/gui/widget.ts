/** What Pd's buttons, sliders and meters have in common. */
import {
  asControl,
  type Atom,
  type Atoms,
  type Box,
  type Control,
  control,
  type ControlObject,
  declared,
  defineControl,
  flow,
  type Instance,
  type Methods,
  numberByHand,
  type Receiver,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, intOf, withFloat } from '../../shared/messages.ts';
import type { Wiring } from './names.ts';

const NAMING = { 'send NAME': 'Also sends to this name; "empty" for none.', 'receive NAME': 'Listens to this name.' };

export const widget = (names: string[], help: string, rest: Partial<ControlObject> & Pick<ControlObject, 'create'>) =>
  defineControl({
    name: names[0],
    aliases: names.slice(1),
    help,
    example: `[loadbang] -> (1) -> [${names[0]}] -> [print]`,
    args: [argument('properties', 'rest', 'As Pd saves them: all or none.')],
    inlets: { in: control('A float is stored and sent; a bang sends.') },
    outlets: { out: control('The value.') },
    ...rest,
    messages: { ...rest.messages, ...NAMING },
  });

/** Pd takes a control's arguments only if they are all there. */
export const savedOr = ({ args }: Box, least: number, defaults: Atoms): Atoms =>
  args.length >= least ? args : defaults;

export const NO_NAMES = ['empty', 'empty'];
export const hasInit = (flags: Atom): boolean => (intOf(flags) & 1) === 1;

/** The number that a control holds. */
interface Held {
  readonly kind: string;
  readonly value: flow.Stored;
  /** These two are declared. By default, the number is stored as it is, and sent as a float. */
  readonly set?: (value: Value) => void;
  readonly output?: () => void;
  range(): Control['range'];
  /** What a hand does. Default: it sets a number within the range, and sends. */
  readonly work?: Control['work'];
}

/** Sends a control's number to its outlet and its name. */
export function outputOf(wiring: Wiring, value: flow.Stored): () => void {
  const send = (to: Receiver<Value>) => to.float(value.get());
  return () => wiring.emit(send);
}

/** A `set` that stores what `old` makes of a number if Pd is older than `version`, and otherwise the number. */
export const setBefore =
  (box: Box, version: number, value: flow.Stored, old: (number: number) => number) => (number: Value) => {
    if (box.compatibility >= version) return value.set(number);
    flow.giveUpIfTracing();
    value.set(old(flow.known(number)));
  };

/** What all controls that hold a number do. */
export function holder(wiring: Wiring, [init, send, receive]: Atoms, held: Held, own: Methods = {}): Instance {
  const { kind, value, set = (number) => value.set(number), output = outputOf(wiring, value) } = held;
  wiring.sendsAtLoad = hasInit(init);
  const loadbang = () => wiring.sendsAtLoad && output();
  const methods = wiring.connect(send, receive, {
    bang: declared(output),
    float: declared((number: Value) => {
      set(number);
      if (wiring.passesInput) output();
    }),
    ...own,
    messages: { set: declared(withFloat(wiring.box, set)), loadbang, ...own.messages },
  });
  return asControl({ inlets: [methods], loadbang }, () => {
    const range = held.range();
    function work(values: Atoms): void {
      set(numberByHand(wiring.box, values, range) ?? value.value);
      output();
    }
    return { kind, ...wiring.names, range, value: [value.value], work: held.work ?? work };
  });
}

export const SET = { 'set N': 'Stores a value without sending it.' };
