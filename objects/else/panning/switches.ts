/** Switches that fade, and the matrix. */
import {
  add,
  type Atoms,
  type Box,
  cell,
  clamp,
  control,
  div,
  eq,
  floatOf,
  formatNumber,
  gt,
  max,
  type Methods,
  mul,
  neg,
  type Ports,
  type Real,
  select,
  signal,
  type SignalBox,
  single,
  state,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { intOf } from '../../shared/messages.ts';
import { glideTo, gliding } from '../parts/bank.ts';
import { multichannelObject, numberArgument, signalObject } from '../parts/declare.ts';
import { samplesOf, sumOf } from '../parts/kernels.ts';
import { recompiling } from '../parts/modes.ts';
import { times, wholeWithin } from '../parts/numbers.ts';
import {
  ALL_CHANNELS,
  CHANNEL_TOTAL,
  channelTotalOf,
  countArgument,
  numberedInputs,
  onChannels,
  portCount,
  signalsIn,
  signalsOut,
} from '../parts/ports.ts';
import { watching } from '../parts/reports.ts';
import { weighted } from './arrays.ts';
import { onPair, panned, quarterSine } from './stereo.ts';

const openness = (channel: number) => cell(`openness ${channel}`, 'f64', { observed: true });

const SWITCH = {
  attributes: {
    time: { help: 'The time of a crossfade.', unit: 'ms' },
    select: { help: 'The channel that is open, from 1. With 0, none is. A float sets it too.' },
  },
};
const CLOSED = control('The number of a channel that has faded out, then 0.');

/** Each channel's gain is a quarter sine of a level that moves steadily between 0 and 1. */
const switchGains = (
  { time, select: chosen }: Readonly<Record<'time' | 'select', Real>>,
  count: number,
  rate: number,
): Real[] =>
  times(count, (k) => {
    const [level, step] = [state(openness(k)), div(1, add(1, max(0, samplesOf(time, rate))))];
    const isChosen = eq(clamp(trunc(chosen), 0, count), k + 1);
    const open = single(level.set(clamp(add(level.value, select(isChosen, step, neg(step))), 0, 1)));
    return select(gt(open, 1e-7), quarterSine(open), 0);
  });

function switching(box: SignalBox, count: () => number) {
  const [chosen, outlet] = [box.parameter('select'), box.outlets.at(-1)!];
  const fading = new Set<number>();
  const current = () => wholeWithin(chosen.get(), 0, count());
  function float(channel: number): void {
    if (current() > 0) fading.add(current());
    chosen.set(channel);
    fading.delete(current());
  }
  const prepare = watching(box, outlet, () => {
    for (const channel of [...fading].sort((a, b) => a - b)) {
      if (box.cell(openness(channel - 1)).get() > 1e-7) continue;
      fading.delete(channel);
      outlet.list([channel, 0]);
    }
  });
  return { inlets: [{ float }], prepare };
}

const countOf = (args: Atoms) => portCount(args, 0, 1);

const xselect = signalObject({
  name: 'xselect~',
  help: 'Passes one of its inlets, with a crossfade when the choice changes.',
  example: onPair('xselect~ 2 50 1'),
  ...SWITCH,
  args: [countArgument('How many inlets. Default: 1.'), 'time', 'select'],
  inlets: (args: Atoms): Ports => signalsIn(countOf(args)),
  outlets: { out: signal('The chosen signal.'), closed: CLOSED },
  create: (box) => switching(box, () => countOf(box.args)),
  variant: ({ args }) => countOf(args),
  kernel: (inputs, { rate, variant }) => weighted(numberedInputs(inputs, variant), switchGains(inputs, variant, rate)),
});

const xselectChannels = multichannelObject({
  name: 'xselect.mc~',
  help: 'Passes one channel of a cord, with a crossfade when the choice changes.',
  example: onChannels('xselect.mc~ 50 2'),
  ...SWITCH,
  args: ['time', 'select'],
  inlets: { in: signal('The channels.') },
  outlets: { out: signal('The chosen signal.') },
  create: (box) => ({ inlets: [{ float: (channel) => box.parameter('select').set(channel) }], channels: () => 1 }),
  kernel: (inputs, { rate }) => [[weighted(inputs.in, switchGains(inputs, inputs.in.length, rate))]],
});

const xgate = signalObject({
  name: 'xgate~',
  help: 'Sends a signal to one of its outlets, with a crossfade when the choice changes.',
  example: panned('xgate~ 2 50 1'),
  ...SWITCH,
  args: [countArgument('How many outlets. Default: 1.'), 'time', 'select'],
  inlets: { in: signal('The signal.') },
  outlets: (args) => ({ ...signalsOut(countOf(args)), closed: CLOSED }),
  create: (box) => switching(box, () => countOf(box.args)),
  variant: ({ args }) => countOf(args),
  kernel: (inputs, { rate, variant }) => switchGains(inputs, variant, rate).map((gain) => mul(inputs.in, gain)),
});

const xgateChannels = multichannelObject({
  name: 'xgate.mc~',
  help: 'Sends a signal to one channel of a cord, with a crossfade when the choice changes.',
  example: panned('xgate.mc~ 2 50 1'),
  args: ['n', 'time', 'select'],
  inlets: { in: signal('The signal.') },
  outlets: ALL_CHANNELS,
  attributes: { ...CHANNEL_TOTAL, ...SWITCH.attributes },
  create: (box) => ({
    inlets: [{ float: (channel) => box.parameter('select').set(channel), messages: recompiling(box, 'n') }],
    channels: () => channelTotalOf(box),
  }),
  variant: channelTotalOf,
  kernel: (inputs, { rate, variant }) => [switchGains(inputs, variant, rate).map((gain) => mul(inputs.in[0], gain))],
});

const MATRIX = {
  attributes: { ramp: { help: 'The time that a gain takes to change.', unit: 'ms', default: 10 } },
  messages: {
    'IN OUT GAIN': 'Sets a gain. Channels count from 0.',
    clear: 'Sets all gains to 0.',
    print: 'Lists the gains.',
  },
};

type Crossing = readonly [input: number, output: number];

/** The crossings that have ever had a gain. Only those are computed. */
const crossingsOf = () => new WeakMap<Box, Map<string, Crossing>>();
const usedCrossings = (box: SignalBox): Crossing[] => [...(box.shared(crossingsOf).get(box)?.values() ?? [])];

function matrixMethods(box: SignalBox, sizes: readonly number[]): Methods {
  const [crossings, gains] = [new Map<string, Crossing>(), new Map<string, number>()];
  box.shared(crossingsOf).set(box, crossings);
  function set([input, output]: Crossing, gain: number): void {
    const name = `${input} ${output}`;
    if (!crossings.has(name)) box.recompile();
    crossings.set(name, [input, output]);
    gains.set(name, gain);
    glideTo(box, `from ${input}`, output, gain, box.parameter('ramp').get());
  }
  function list(atoms: Atoms): void {
    const [input, output] = [intOf(atoms[0]), intOf(atoms[1])];
    const isInside = [input, output].every((index, i) => index >= 0 && index < sizes[i]);
    if (atoms.length !== 3 || !isInside)
      return box.warn(`it takes an input under ${sizes[0]}, an output under ${sizes[1]} and a gain`);
    set([input, output], floatOf(atoms[2]));
  }
  const print = () => gains.forEach((gain, name) => box.post(`${box.name}: ${name} ${formatNumber(gain)}`));
  return { list, messages: { print, clear: () => crossings.forEach((crossing) => set(crossing, 0)) } };
}

const mixedThrough = (channels: readonly Real[], count: number, crossings: readonly Crossing[], rate: number): Real[] =>
  times(count, (output) => {
    const feeding = crossings.filter(([input, to]) => to === output && input < channels.length);
    return sumOf(feeding.map(([input]) => mul(channels[input], gliding(`from ${input}`, output, rate, 'before'))));
  });

const sizesOf = (args: Atoms) => [portCount(args, 0, 1), portCount(args, 1, 1)];
const MATRIX_ARGUMENTS = [
  numberArgument('inputs', 'Default: 1.'),
  numberArgument('outputs', 'Default: 1.'),
  'ramp',
] as const;
const matrixExample = (name: string) =>
  `matrix = [else/${name} 1 2]\n[loadbang] -> (0 1 0.1) -> matrix\n[osc~ 440] -> matrix => [dac~]`;

const matrix = signalObject({
  name: 'mtx~',
  help: 'Mixes each inlet into each outlet, with gains that ramp.',
  example: matrixExample('mtx~'),
  ...MATRIX,
  args: MATRIX_ARGUMENTS,
  inlets: (args: Atoms): Ports => signalsIn(sizesOf(args)[0]),
  outlets: (args) => signalsOut(sizesOf(args)[1]),
  create: (box) => ({ inlets: [matrixMethods(box, sizesOf(box.args))] }),
  variant: (box) => ({ sizes: sizesOf(box.args), crossings: usedCrossings(box) }),
  kernel: (inputs, { rate, variant: { sizes, crossings } }) =>
    mixedThrough(numberedInputs(inputs, sizes[0]), sizes[1], crossings, rate),
});

const channelMatrix = multichannelObject({
  name: 'mtx.mc~',
  help: 'Mixes each channel of a cord into each of another, with gains that ramp.',
  example: matrixExample('mtx.mc~'),
  ...MATRIX,
  args: MATRIX_ARGUMENTS,
  inlets: { in: signal('The channels.') },
  outlets: ALL_CHANNELS,
  create: (box) => ({ inlets: [matrixMethods(box, sizesOf(box.args))], channels: () => sizesOf(box.args)[1] }),
  variant: (box) => ({ sizes: sizesOf(box.args), crossings: usedCrossings(box) }),
  kernel: (inputs, { rate, variant: { sizes, crossings } }) => [mixedThrough(inputs.in, sizes[1], crossings, rate)],
});

export const switches = [xselect, xselectChannels, xgate, xgateChannels, matrix, channelMatrix];
