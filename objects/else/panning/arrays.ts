/** Panning along a row of channels, or round a ring of them. Each has a form with outlets, and one with one cord. */
import {
  abs,
  add,
  type Atoms,
  div,
  dual,
  eq,
  gt,
  max,
  mul,
  type Num,
  type Ports,
  type Real,
  select,
  signal,
  single,
  sqrt,
  sub,
} from '../../../runtime/authoring/index.ts';
import { atan2, TWO_PI } from '../../shared/dsp/index.ts';
import { multichannelObject, numberArgument, signalObject } from '../parts/declare.ts';
import { fractional, sumOf, wrapBetween } from '../parts/kernels.ts';
import { isSet, recompiling } from '../parts/modes.ts';
import { times } from '../parts/numbers.ts';
import {
  ALL_CHANNELS,
  CHANNEL_TOTAL,
  channelTotalOf,
  countArgument,
  giving,
  numberedInputs,
  onChannels,
  portCount,
  signalsIn,
  signalsOut,
} from '../parts/ports.ts';
import { onPair, panned, quarterSine } from './stereo.ts';

/** cos(π/2 · distance / spread), and 0 from `spread` on. */
const gainAt = (distance: Num, width: Num): Real => {
  const share = sub(1, div(abs(distance), max(width, 0.1)));
  return select(gt(share, 0), quarterSine(share), 0);
};

/** The same round a ring. A spread that would reach right round it is cut off on one side. */
function ringGainAt(distance: Num, width: Num, count: number): Real {
  const reach = max(width, 0.1);
  return gainAt(sub(wrapBetween(add(distance, reach), 0, count), reach), reach);
}

const SPREAD = dual({ help: 'How many channels away a signal fades to nothing.', default: 1 });

const PANNER = {
  flags: { '-open': 'As `open 1`.', '-cartesian': 'As `cartesian 1`.' },
  inlets: {
    in: signal('The signal.'),
    gain: dual({ help: 'The gain, or with `cartesian` the x of a point.', default: 1 }),
    pos: dual({ help: 'The place, in turns, or with `cartesian` the y of the point.' }),
    spread: SPREAD,
  },
};
const PANNER_SETTINGS = {
  open: { help: 'Unless 0, the channels form a row and not a ring.' },
  cartesian: { help: "Unless 0, the gain and the place are a point's distance and angle." },
  offset: { help: 'Taken from the place, in turns.' },
};

function panAround(
  inputs: Readonly<Record<keyof typeof PANNER.inlets | keyof typeof PANNER_SETTINGS, Real>>,
  count: number,
  isPoint: boolean,
): Real[] {
  const { in: x, gain, pos, spread: width, open, offset } = inputs;
  const level = isPoint ? sqrt(add(mul(gain, gain), mul(pos, pos))) : gain;
  const turns = sub(isPoint ? div(atan2(pos, gain), TWO_PI) : pos, offset);
  const place = select(eq(turns, 1), 1, fractional(turns));
  const gainOf = (k: number) =>
    select(
      eq(open, 0),
      ringGainAt(sub(mul(place, count), k), width, count),
      gainAt(sub(mul(place, count - 1), k), width),
    );
  return times(count, (k) => mul(x, mul(level, gainOf(k))));
}

const pan = signalObject({
  name: 'pan~',
  help: 'Pans a signal round a ring of outlets, at equal power.',
  example: panned('pan~ 2 1 0.1'),
  ...PANNER,
  args: [countArgument('How many outlets. Default: 2.'), 'spread', 'offset'],
  outlets: (args) => signalsOut(portCount(args, 0, 2)),
  attributes: PANNER_SETTINGS,
  create: (box) => ({ inlets: [{ messages: recompiling(box, 'cartesian') }] }),
  variant: (box) => ({ count: portCount(box.args, 0, 2), isPoint: isSet(box, 'cartesian') }),
  kernel: (inputs, { variant }) => panAround(inputs, variant.count, variant.isPoint),
});

const panChannels = multichannelObject({
  name: 'pan.mc~',
  help: 'Pans a signal round the channels of one cord, at equal power.',
  example: panned('pan.mc~ 2 1 0.1'),
  ...PANNER,
  args: ['n', 'spread', 'offset'],
  outlets: ALL_CHANNELS,
  attributes: { ...CHANNEL_TOTAL, ...PANNER_SETTINGS },
  create: (box) => giving(box, recompiling(box, 'cartesian')),
  variant: (box) => ({ count: channelTotalOf(box), isPoint: isSet(box, 'cartesian') }),
  kernel: ({ in: [x], gain: [gain], pos: [pos], spread: [width], ...settings }, { variant }) => [
    panAround({ in: x, gain, pos, spread: width, ...settings }, variant.count, variant.isPoint),
  ],
});

/** The inputs lie evenly from the first output to the last. */
function spreadOver(channels: readonly Real[], count: number, width: Real): Real[] {
  const placeOf = (i: number) => (channels.length === 1 ? 0.5 : i / (channels.length - 1)) * (count - 1);
  return times(count, (k) => sumOf(channels.map((x, i) => mul(x, gainAt(single(placeOf(i) - k), width)))));
}

const spreader = signalObject({
  name: 'spread~',
  help: 'Spreads some channels evenly over others, at equal power.',
  example: onPair('spread~ 3 2'),
  args: [numberArgument('inputs', 'Default: 2.'), numberArgument('outputs', 'Default: 2.'), 'spread'],
  inlets: (args: Atoms): Ports => ({ ...signalsIn(portCount(args, 0, 2)), spread: SPREAD }),
  outlets: (args) => signalsOut(portCount(args, 1, 2)),
  variant: ({ args }) => [portCount(args, 0, 2), portCount(args, 1, 2)],
  kernel: (inputs, { variant: [from, to] }) => spreadOver(numberedInputs(inputs, from), to, inputs.spread),
});

const channelSpreader = multichannelObject({
  name: 'spread.mc~',
  help: 'Spreads the channels of a cord evenly over another number of channels.',
  example: onChannels('spread.mc~ 2'),
  args: ['n', 'spread'],
  inlets: { in: signal('The channels.'), spread: SPREAD },
  outlets: ALL_CHANNELS,
  attributes: CHANNEL_TOTAL,
  create: (box) => giving(box),
  variant: channelTotalOf,
  kernel: ({ in: channels, spread: [width] }, { variant }) => [spreadOver(channels, variant, width)],
});

const TURNING = dual({ help: 'How far the channels are moved round, in turns.', range: [-1, 1] });

function rotated(channels: readonly Real[], turns: Real): Real[] {
  const count = channels.length;
  const gains = times(count, (by) => (count === 1 ? 1 : ringGainAt(sub(mul(turns, count), by), 1, count)));
  return times(count, (k) => sumOf(channels.map((x, i) => mul(x, gains[(k - i + count) % count]))));
}

const rotator = signalObject({
  name: 'rotate~',
  help: 'Moves channels round a ring, at equal power.',
  example: onPair('rotate~ 2 0.1'),
  args: [countArgument('Default: 2.'), 'pos'],
  inlets: (args: Atoms): Ports => ({ ...signalsIn(portCount(args, 0, 2)), pos: TURNING }),
  outlets: (args) => signalsOut(portCount(args, 0, 2)),
  variant: ({ args }) => portCount(args, 0, 2),
  kernel: (inputs, { variant }) => rotated(numberedInputs(inputs, variant), inputs.pos),
});

const channelRotator = multichannelObject({
  name: 'rotate.mc~',
  help: 'Moves the channels of a cord round a ring, at equal power.',
  example: onChannels('rotate.mc~ 0.1'),
  args: ['pos'],
  inlets: { in: signal('The channels.'), pos: TURNING },
  outlets: ALL_CHANNELS,
  create: () => ({ channels: (inlets) => inlets.in }),
  kernel: ({ in: channels, pos: [turns] }) => [rotated(channels, turns)],
});

const SCANNER = {
  flags: { '-index': 'As `index 1`.', '-circular': 'As `circular 1`.' },
  inlets: { pos: dual({ help: 'From 0 for the first channel to 1 for the last.' }), spread: SPREAD },
  attributes: {
    index: { help: "Unless 0, the place is a channel's number, from 0." },
    circular: { help: 'Unless 0, the channels form a ring.' },
  },
};

function scanGains(
  pos: Real,
  width: Real,
  { index, circular }: Readonly<Record<'index' | 'circular', Real>>,
  count: number,
): Real[] {
  const place = mul(pos, select(eq(index, 0), select(eq(circular, 0), count - 1, count), 1));
  return times(count, (k) =>
    select(eq(circular, 0), gainAt(sub(place, k), width), ringGainAt(sub(place, k), width, count)),
  );
}

export const weighted = (channels: readonly Real[], gains: readonly Real[]): Real =>
  sumOf(channels.map((x, k) => mul(x, gains[k])));

const xselect2 = signalObject({
  name: 'xselect2~',
  help: 'Fades along its inlets, at equal power.',
  example: onPair('xselect2~ 2 @pos 0.3'),
  ...SCANNER,
  args: [countArgument('How many inlets. Default: 2.'), 'spread'],
  inlets: (args: Atoms): Ports => ({ ...signalsIn(portCount(args, 0, 2)), ...SCANNER.inlets }),
  outlets: { out: signal('The mix.') },
  variant: ({ args }) => portCount(args, 0, 2),
  kernel: (inputs, { variant }) =>
    weighted(numberedInputs(inputs, variant), scanGains(inputs.pos, inputs.spread, inputs, variant)),
});

const xselect2Channels = multichannelObject({
  name: 'xselect2.mc~',
  help: 'Fades along the channels of a cord, at equal power.',
  example: onChannels('xselect2.mc~ @pos 0.3'),
  ...SCANNER,
  args: ['spread'],
  inlets: { in: signal('The channels.'), ...SCANNER.inlets },
  outlets: { out: signal('The mix.') },
  create: () => ({ channels: () => 1 }),
  kernel: (inputs) => [[weighted(inputs.in, scanGains(inputs.pos[0], inputs.spread[0], inputs, inputs.in.length))]],
});

const xgate2 = signalObject({
  name: 'xgate2~',
  help: 'Pans a signal along its outlets, at equal power.',
  example: panned('xgate2~ 2 @pos 0.3'),
  ...SCANNER,
  args: [countArgument('How many outlets. Default: 2.'), 'spread'],
  inlets: { in: signal('The signal.'), ...SCANNER.inlets },
  outlets: (args) => signalsOut(portCount(args, 0, 2)),
  variant: ({ args }) => portCount(args, 0, 2),
  kernel: (inputs, { variant }) =>
    scanGains(inputs.pos, inputs.spread, inputs, variant).map((gain) => mul(inputs.in, gain)),
});

const xgate2Channels = multichannelObject({
  name: 'xgate2.mc~',
  help: 'Pans a signal along the channels of a cord, at equal power.',
  example: panned('xgate2.mc~ 2 @pos 0.3'),
  flags: SCANNER.flags,
  args: ['n', 'spread'],
  inlets: { in: signal('The signal.'), ...SCANNER.inlets },
  outlets: ALL_CHANNELS,
  attributes: { ...CHANNEL_TOTAL, ...SCANNER.attributes },
  create: (box) => giving(box),
  variant: channelTotalOf,
  kernel: (inputs, { variant }) => [
    scanGains(inputs.pos[0], inputs.spread[0], inputs, variant).map((gain) => mul(inputs.in[0], gain)),
  ],
});

export const arrayPanners = [
  pan,
  panChannels,
  spreader,
  channelSpreader,
  rotator,
  channelRotator,
  xselect2,
  xselect2Channels,
  xgate2,
  xgate2Channels,
];
