/** An ordinary signal box takes a multichannel cord by running a copy of itself for each further channel. */
import {
  type Atom,
  type Atoms,
  declared,
  isDeclared,
  type Methods,
  type Pointer,
  type Receiver,
} from '../../authoring/messages.ts';
import { add } from '../../dsp/control/operations.ts';
import { Stored } from '../../dsp/control/state.ts';
import { hintToRaise } from '../messages/limits.ts';
import type { LiveSignalBox } from './signal-box.ts';

/** Near 2^24 over the golden ratio, so that the seeds of a box's channels lie far apart and stay exact as floats. */
const [SEED_STRIDE, SEED_RANGE] = [10368889, 2 ** 24];

/** The values of a message or attribute as one channel gets them: a seed differs, so that its noise does. */
export function valuesFor(channel: number, name: string, values: Atoms): Atoms {
  const [seed, ...rest] = values;
  if (name !== 'seed' || channel === 0 || typeof seed !== 'number') return values;
  return [(seed + channel * SEED_STRIDE) % SEED_RANGE, ...rest];
}

/** The latest message that one handler got, for copies that are made later. */
interface Latest<Value = Atom | Atoms | undefined> {
  order: number;
  value: Value;
  sendTo(copy: LiveSignalBox, value: Value): void;
}

export class ChannelCopies {
  /** For the second channel on. */
  readonly boxes: LiveSignalBox[] = [];
  private readonly latest: Latest[] = [];
  private readonly messageCount = new Stored(0);

  constructor(private readonly first: LiveSignalBox) {}

  resize(channels: number): void {
    const { boxes, first } = this;
    const { context } = first;
    context.boxCount += channels - 1 - boxes.length;
    if (context.boxCount > context.limits.boxes && channels - 1 > boxes.length) {
      first.refuse(`its channels grow the patch past ${context.limits.boxes} boxes`, hintToRaise('boxes'));
    }
    for (const copy of boxes.splice(channels - 1)) copy.dispose();
    while (boxes.length < channels - 1) {
      const copy = first.copyFor(boxes.length + 1);
      boxes.push(copy);
      const missed = this.latest.filter(({ order }) => order > 0).sort((a, b) => a.order - b.order);
      for (const message of missed) message.sendTo(copy, message.value);
    }
  }

  /** Methods that also pass each message on to the copies. */
  repeating(inlet: number, { bang, float, symbol, pointer, list, messages = {}, anything }: Methods): Methods {
    const plain = <Value extends Latest['value']>(
      handler: ((value: Value) => void) | undefined,
      send: (to: Receiver, value: Value) => void,
    ) => handler && this.repeated(handler, (copy, value) => send(copy.inlet(inlet), value));
    const named = (name: string, handler: (atoms: Atoms) => void) =>
      this.repeated(handler, (copy, atoms) =>
        copy.inlet(inlet).message(name, valuesFor(copy.channelIndex, name, atoms)),
      );
    const other = plain<Atoms>(anything && (([selector, ...atoms]) => anything(selector as string, atoms)), (to, all) =>
      to.message(all[0] as string, all.slice(1)),
    );
    return {
      // A bang is an event and sets nothing, so later copies do not get it.
      bang:
        bang &&
        (() => {
          bang();
          for (const copy of this.boxes) copy.inlet(inlet).bang();
        }),
      float:
        float && isDeclared(float)
          ? this.repeatedFloat(inlet, float)
          : plain<number>(float, (to, value) => to.float(value)),
      symbol: plain<string>(symbol, (to, value) => to.symbol(value)),
      pointer: plain<Pointer>(pointer, (to, value) => to.pointer(value)),
      list: plain<Atoms>(list, (to, atoms) => to.list(atoms)),
      messages: Object.fromEntries(Object.entries(messages).map(([name, handler]) => [name, named(name, handler)])),
      anything: other && ((selector, atoms) => other([selector, ...atoms])),
    };
  }

  /** As `repeated`, in a form that can be compiled. */
  private repeatedFloat(inlet: number, handler: (value: number) => void): (value: number) => void {
    const { boxes, messageCount } = this;
    const [order, latest] = [new Stored(0), new Stored(0)];
    this.latest.push({
      get order() {
        return order.value;
      },
      value: undefined,
      sendTo: (copy) => copy.inlet(inlet).float(latest.value),
    });
    return declared((value: number) => {
      messageCount.set(add(messageCount.get(), 1));
      order.set(messageCount.get());
      latest.set(value);
      handler(value);
      for (let i = 0; i < boxes.length; i++) boxes[i].inlet(inlet).float(value);
    });
  }

  private repeated<Value extends Latest['value']>(
    handler: (value: Value) => void,
    sendTo: Latest<Value>['sendTo'],
  ): (value: Value) => void {
    const { boxes } = this;
    const latest: Latest = { order: 0, value: undefined, sendTo };
    this.latest.push(latest);
    return (value) => {
      this.messageCount.set((latest.order = this.messageCount.value + 1));
      latest.value = value;
      handler(value);
      for (let i = 0; i < boxes.length; i++) sendTo(boxes[i], value);
    };
  }
}
