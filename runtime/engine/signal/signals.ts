/** How the channels of cords meet in an inlet, and pass into and out of the copies of a clone. */
import { channelOf, MOST_CHANNELS } from '../../authoring/channels.ts';
import type { LiveBox } from '../patch/live-box.ts';
import type { Cord, LiveCanvas } from '../patch/live-canvas.ts';
import { cloneFlagsOf } from '../patch/structure/clone.ts';
import type { Feed } from './part.ts';
import { sortSignalBoxes } from './sort.ts';

/** What a cord carries: a feed for each channel. An empty feed is silence. */
export type Signal = readonly Feed[];

/** By port. Only signal ports with something to carry have an entry. */
export type Signals = readonly (Signal | undefined)[];

/** Reports a fault in the channel counts. */
export type Complain = (box: LiveBox, message: string, hint: string) => void;

export const signalOf = (count: number, feed: (channel: number) => Feed): Signal =>
  Array.from({ length: count }, (_, channel) => feed(channel));

/** `=>` deals a cord's channels over several inlets. The last inlet takes all that are left. */
export function dealt<Channel>(signal: readonly Channel[], { index, count }: NonNullable<Cord['share']>): Channel[] {
  return index === count - 1 && signal.length > count ? signal.slice(index) : [channelOf(signal, index)];
}

function added(box: LiveBox, sum: Feed[], signal: Signal, complain: Complain): Feed[] {
  const [fewer, more] = [Math.min(sum.length, signal.length), Math.max(sum.length, signal.length)];
  if (fewer !== more) {
    const isPd = box.followsPd;
    const outcome = isPd ? 'As in Pd, only the later one is heard.' : 'The narrower one repeats.';
    if (isPd || fewer > 1) complain(box, `cords of ${fewer} and ${more} channels meet in one inlet`, outcome);
    if (isPd) return signal.map((feed) => [...feed]);
  }
  while (sum.length < more) sum.push([...sum[sum.length - fewer]]);
  // The feeds of `sum` are private to this inlet, and grow in place: thousands of cords may meet here.
  sum.forEach((feed, channel) => channelOf(signal, channel).forEach((wire) => (feed as number[]).push(wire)));
  return sum;
}

/** Visits a canvas's signal boxes in Pd's order. `visit` gets a box's inputs, and gives its outputs. */
export function passSignals(
  canvas: LiveCanvas,
  complain: Complain,
  visit: (box: LiveBox, inputs: Signals) => Signals,
): void {
  const outputsOf = new Map<LiveBox, Signals>();
  for (const { box, incoming } of sortSignalBoxes(canvas)) {
    const inputs: Feed[][] = [];
    for (const { from, outlet, inlet, share, bundle } of incoming) {
      if (bundle && bundle[0] !== outlet) continue;
      const outputs = outputsOf.get(from)!;
      const whole = bundle ? bundle.flatMap((index) => outputs[index] ?? []) : outputs[outlet];
      if (!whole?.length) continue;
      const signal = share ? dealt(whole, share) : whole;
      if (signal.length > MOST_CHANNELS) from.refuse(`${signal.length} channels on one cord is over ${MOST_CHANNELS}`);
      inputs[inlet] = inputs[inlet] ? added(box, inputs[inlet], signal, complain) : signal.map((feed) => [...feed]);
    }
    outputsOf.set(box, visit(box, inputs));
  }
}

/** The outputs of a subpatch, an abstraction or a clone. `run` gives those of one of its canvases. */
export function throughCopies(
  holder: LiveBox,
  inputs: Signals,
  complain: Complain,
  run: (canvas: LiveCanvas, inputs: Signals) => Signals,
): Signals {
  const { dealsInputs, packsOutputs } = cloneFlagsOf(holder);
  const results = holder.children.map((copy, index) =>
    run(copy, dealsInputs ? inputs.map((signal) => signal && [channelOf(signal, index)]) : inputs),
  );
  if (results.length === 1) return results[0];
  return Array.from(results[0], (first, outlet) => {
    if (!first) return undefined;
    const signals = results.map((result) => result[outlet] ?? []);
    if (signals.some(({ length }) => length !== first.length)) {
      complain(holder, `its copies differ in the channels of outlet ${outlet}`, `All get the first's ${first.length}.`);
    }
    if (packsOutputs) return signals.flatMap((signal) => signalOf(first.length, (channel) => signal[channel] ?? []));
    return signalOf(first.length, (channel) => signals.flatMap((signal) => signal[channel] ?? []));
  });
}
