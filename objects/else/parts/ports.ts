/** Ports whose number an argument or a message gives. */
import {
  type Argument,
  type Atoms,
  numbered,
  type Ports,
  signal,
  type SignalBox,
} from '../../../runtime/authoring/index.ts';
import { type Messages, numberArgument } from './declare.ts';
import { recompiling } from './modes.ts';
import { times, wholeWithin } from './numbers.ts';

const MOST_PORTS = 512;

/** How many ports an argument asks for. Flags are symbols, so they are not counted. */
export const portCount = (args: Atoms, index: number, least: number): number =>
  wholeWithin(args.filter((atom) => typeof atom === 'number')[index], least, MOST_PORTS);

export const signalsIn = (count: number, stem = 'in'): Ports => numbered(stem, count, signal('One channel.'));
export const signalsOut = (count: number): Ports => numbered('out', count, signal('One channel.'));
export const ALL_CHANNELS = { out: signal('All the channels.') };
export const countArgument = (help: string): Argument => numberArgument('channels', help);

export const numberedInputs = <Value>(inputs: Readonly<Record<string, Value>>, count: number, stem = 'in'): Value[] =>
  times(count, (i) => inputs[`${stem}${i}`]);
export const CHANNEL_TOTAL = { n: { help: 'How many channels it gives.', default: 2 } };
export const channelTotalOf = (box: SignalBox): number => wholeWithin(box.parameter('n').get(), 2, MOST_PORTS);

/** For an object whose one outlet has `n` channels. */
export const giving = (box: SignalBox, messages?: Messages) => ({
  inlets: [{ messages: { ...recompiling(box, 'n'), ...messages } }],
  channels: () => channelTotalOf(box),
});

export const onChannels = (box: string): string =>
  `[else/sine~ -mc 220 330 550] -> [*~ 0.1] -> [else/${box}] -> [dac~]`;
