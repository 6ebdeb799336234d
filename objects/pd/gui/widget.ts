/** What Pd's buttons, sliders and meters have in common. */
import {
  asControl,
  type Atom,
  type Atoms,
  type Box,
  type Control,
  control,
  type ControlObject,
  defineControl,
  type Instance,
  type Methods,
  numberByHand,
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
  get(this: void): number;
  set(this: void, value: number): void;
  output(this: void): void;
  range(): Control['range'];
  /** What a hand does. Default: it sets a number within the range, and sends. */
  readonly work?: Control['work'];
}

/** What all controls that hold a number do. */
export function holder(wiring: Wiring, [init, send, receive]: Atoms, held: Held, own: Methods = {}): Instance {
  const { kind, get, set, output } = held;
  wiring.sendsAtLoad = hasInit(init);
  const loadbang = () => wiring.sendsAtLoad && output();
  const methods = wiring.connect(send, receive, {
    bang: output,
    float(value) {
      set(value);
      if (wiring.passesInput) output();
    },
    ...own,
    messages: { set: withFloat(wiring.box, set), loadbang, ...own.messages },
  });
  return asControl({ inlets: [methods], loadbang }, () => {
    const range = held.range();
    function work(values: Atoms): void {
      set(numberByHand(wiring.box, values, range) ?? get());
      output();
    }
    return { kind, ...wiring.names, range, value: [get()], work: held.work ?? work };
  });
}

export const SET = { 'set N': 'Stores a value without sending it.' };
