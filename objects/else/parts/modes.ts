/** Settings that change a kernel's code, so that a box pays only for the mode that it is in. */
import {
  type Atom,
  type Atoms,
  cell,
  type Cell,
  channelOf,
  floatOf,
  type ObjectDeclaration,
  type SignalBox,
  type SignalInstance,
} from '../../../runtime/authoring/index.ts';
import { type FlaggedSignal, type Messages, signalObject } from './declare.ts';

export interface Choice<Name extends string> {
  readonly words: readonly Name[];
  /** For `variant`. */
  readonly of: (box: SignalBox) => Name;
  /** Does nothing for a word that is not one of them. */
  pick(box: SignalBox, word: Atom | undefined): void;
  /** One message for each word. */
  messages(box: SignalBox): Messages;
}

/** Sets a cell that `variant` reads. */
export function setAndRecompile(box: SignalBox, held: Cell, value: number): void {
  if (held.get() === value) return;
  held.set(value);
  box.recompile();
}

/** One of several words. The first is the default. */
export function choice<const Name extends string>(key: string, words: readonly Name[]): Choice<Name> {
  const chosen = cell(`${key} choice`, 'i32');
  function pick(box: SignalBox, word: Atom | undefined): void {
    const index = words.indexOf(word as Name);
    if (index >= 0) setAndRecompile(box, box.cell(chosen), index);
  }
  return {
    words,
    of: (box) => words[box.cell(chosen).get()],
    pick,
    messages: (box) => Object.fromEntries(words.map((word) => [word, () => pick(box, word)])),
  };
}

/** The handlers of attributes that `variant` reads. */
export const recompiling = (box: SignalBox, ...names: string[]): Messages =>
  Object.fromEntries(
    names.map((name) => [name, ([value]: Atoms) => setAndRecompile(box, box.parameter(name), floatOf(value))]),
  );

export const isSet = (box: SignalBox, name: string): boolean => box.parameter(name).get() !== 0;

/** The handler of a message that gives each channel its own value of a parameter. */
export const perChannel =
  (box: SignalBox, name: string) =>
  (values: Atoms): void => {
    if (values.length > 0) box.parameter(name).set(floatOf(channelOf(values, box.channelIndex)));
  };

export const CLEAR = { clear: 'Forgets the past signal.' };

export const clearable = (box: SignalBox, messages?: Messages): SignalInstance => ({
  inlets: [{ messages: { clear: () => box.clearState(), ...messages } }],
});

/** A filter with the message `bypass`. While it is bypassed it does not run, and keeps its memory. */
export function bypassable<Inlet extends string, Setting extends string = never, Variant = undefined>(
  filter: FlaggedSignal<Inlet, Setting, Variant>,
): ObjectDeclaration {
  const plain = filter as unknown as FlaggedSignal<string, string, unknown>;
  return signalObject<string, string, { isBypassed: boolean; own: unknown }>({
    ...plain,
    attributes: { ...plain.attributes, bypass: { help: 'Unless 0, the input passes unchanged.' } },
    create(box, given) {
      const { inlets: [first, ...others] = [], ...instance } = plain.create?.(box, given) ?? {};
      return {
        ...instance,
        inlets: [{ ...first, messages: { ...first?.messages, ...recompiling(box, 'bypass') } }, ...others],
      };
    },
    variant: (box) => ({ isBypassed: isSet(box, 'bypass'), own: plain.variant?.(box) }),
    kernel: (inputs, setup) =>
      setup.variant.isBypassed ? inputs.in : plain.kernel!(inputs, { ...setup, variant: setup.variant.own }),
  });
}
