/** Outputs with a fader. As in ELSE, the fader starts at 0. */
import {
  asControl,
  type Atoms,
  type Blocking,
  buffer,
  channelOf,
  control,
  floatOf,
  gt,
  lt,
  MOST_CHANNELS,
  mul,
  type MultichannelInstance,
  numberByHand,
  portable,
  type Real,
  select,
  signal,
  type SignalBox,
  type SignalInstance,
  sub,
} from '../../../runtime/authoring/index.ts';
import { decibelsToGain } from '../../shared/dsp/index.ts';
import { ignoring } from '../../shared/messages.ts';
import { glideTo, gliding } from '../parts/bank.ts';
import {
  controlObject,
  listArgument,
  type Messages,
  multichannelObject,
  numberArgument,
  signalObject,
} from '../parts/declare.ts';
import { onTone, printed } from '../parts/examples.ts';
import { withoutDc } from '../parts/kernels.ts';
import { isOn, times, wholeWithin, within } from '../parts/numbers.ts';
import { numberedInputs, signalsIn, signalsOut } from '../parts/ports.ts';

const DAC_BLOCK = 64;
const HIGH_PASS_HZ = 3;
const [LEAST_RAMP, MUTE_RAMP] = [5, 50];

const OUTPUT = {
  args: ['gain', 'mode'],
  outlets: {},
  attributes: {
    gain: { help: 'The gain with the fader at the top.', default: 1 },
    mode: { help: "The fader's law: 0 its fourth power, 1 a range of 100 dB, 2 linear." },
    ramp: { help: 'The time that the fader takes to move.', unit: 'ms', default: 20 },
    set: { help: 'The fader, from 0 to 1. It is also a control.' },
  },
  messages: { mute: 'Mutes or unmutes.', 'on, off': 'Turns the output on or off.' },
} as const;

/** `isFloatFader` says whether a float to the first inlet moves the fader. */
function faderInstance(box: SignalBox, isFloatFader = false, report?: (position: number) => void): SignalInstance {
  let [position, isMuted, isOff] = [0, false, false];
  const move = (time = Math.max(box.parameter('ramp').get(), LEAST_RAMP)) =>
    glideTo(box, 'fader', 0, isMuted || isOff ? 0 : position, time);
  function set([value]: Atoms): void {
    [position, isOff] = [within(floatOf(value), 0, 1), false];
    move();
    report?.(position);
  }
  const messages: Messages = {
    set,
    gain: ([gain]) => floatOf(gain) > 0 && box.parameter('gain').set(floatOf(gain)),
    mute: () => {
      isMuted = !isMuted;
      move(MUTE_RAMP);
    },
    on: () => {
      isOff = false;
      move();
    },
    off: () => {
      isOff = true;
      move();
    },
  };
  const methods = {
    bang: () => messages.mute([]),
    messages: { ...messages, ...ignoring('savestate learn forget') },
    ...(isFloatFader && { float: (value: number) => set([value]) }),
  };
  const work = (values: Atoms) => set([numberByHand(box, values, [0, 1]) ?? position]);
  return asControl({ inlets: times(8, () => methods) }, () => ({
    kind: 'slider',
    label: box.name,
    range: [0, 1],
    value: [position],
    work,
  }));
}

function faderGain({ gain, mode }: Readonly<Record<'gain' | 'mode', Real>>, rate: number): Real {
  const fader = gliding('fader', 0, rate);
  const inDecibels = select(gt(fader, 0), decibelsToGain(mul(sub(fader, 1), 100)), 0);
  return mul(gain, select(lt(mode, 1), mul(fader, fader, fader, fader), select(lt(mode, 2), inDecibels, fader)));
}

function play(
  channels: readonly Real[],
  settings: Readonly<Record<'gain' | 'mode', Real>>,
  { rate, blockSize }: Blocking,
): void {
  if (blockSize !== DAC_BLOCK) return;
  const level = faderGain(settings, rate);
  const r = 1 - (2 * Math.PI * HIGH_PASS_HZ) / rate;
  channels.forEach((x, i) => buffer(`bus${i}`).addBlock(0, mul(withoutDc(x, r), (1 + r) / 2, level)));
}

const bindBuses = (box: SignalBox, count: number, first = 1) =>
  times(count, (i) => box.bind(`bus${i}`, box.bus('out', first + i)));

const stereo = multichannelObject({
  name: 'out~',
  help: 'A stereo output with a fader, which starts at 0.',
  example: '[osc~ 440] -> [else/out~ @set 0.5]',
  ...OUTPUT,
  inlets: {
    left: signal('The left channel, and the right too if that has no cord.'),
    right: signal('The right channel.'),
  },
  create(box) {
    bindBuses(box, 2);
    return faderInstance(box) as MultichannelInstance;
  },
  kernel: (inputs, setup) =>
    play([inputs.left[0], setup.connected.right ? inputs.right[0] : channelOf(inputs.left, 1)], inputs, setup),
});

const surround = (count: number) =>
  signalObject({
    name: `out${count}~`,
    help: `An output of ${count} channels with a fader, which starts at 0.`,
    example: `[osc~ 440] -> [else/out${count}~ @set 0.5]`,
    ...OUTPUT,
    inlets: signalsIn(count),
    create(box) {
      bindBuses(box, count);
      return faderInstance(box);
    },
    kernel: (inputs, setup) => play(numberedInputs(inputs, count), inputs, setup),
  });

const allChannels = multichannelObject({
  name: 'out.mc~',
  help: 'An output for all the channels of a cord, with a fader that starts at 0.',
  example: '[else/sine~ -mc 440 550] -> [else/out.mc~ @set 0.5]',
  ...OUTPUT,
  flags: { '-ch N': 'The output channel of the first. Default: 1.' },
  inlets: { in: signal('The channels. A float moves the fader.') },
  create(box, { flags }) {
    const first = wholeWithin(flags.get('ch')?.[0], 1, MOST_CHANNELS);
    const channels = (inlets: Readonly<Record<string, number>>) => (bindBuses(box, inlets.in, first), []);
    return Object.assign(faderInstance(box, true) as MultichannelInstance, { channels });
  },
  kernel: (inputs, setup) => play(inputs.in, inputs, setup),
});

const gainFader = (name: string, count: number) =>
  signalObject({
    name,
    help: `A fader for ${count === 1 ? 'one signal' : 'two signals'}, which starts at 0.`,
    example: onTone(`${name} @set 0.8`),
    ...OUTPUT,
    flags: {
      '-max N': 'As `gain`.',
      '-mode N': 'As `mode`.',
      '-ramp MS': 'As `ramp`.',
      '-savestate': 'Has ELSE save the fader.',
    },
    args: ['gain', 'mode', 'ramp', listArgument('saved', 'Whether the fader was saved, and where.')],
    inlets: signalsIn(count),
    outlets: { ...signalsOut(count), position: control('The fader, when it moves.') },
    create(box, { rest, flags }) {
      const instance = faderInstance(
        box,
        false,
        (position) => box.channelIndex === 0 && box.outlets[count].float(position),
      );
      if (flags.has('max')) box.parameter('gain').set(floatOf(flags.get('max')?.[0], 1));
      return Object.assign(instance, { loadbang: () => isOn(rest[3]) && box.inlet(0).message('set', rest.slice(4)) });
    },
    kernel(inputs, { rate }) {
      const gain = faderGain(inputs, rate);
      return numberedInputs(inputs, count).map((x) => mul(x, gain));
    },
  });

const setdsp = controlObject({
  name: 'setdsp~',
  help: 'A switch for the computing of audio.',
  example: printed('1', 'setdsp~'),
  args: [numberArgument('state', 'What it sets at load, if it is given.')],
  inlets: { in: control('A float turns it on or off, and a bang switches it.') },
  outlets: { out: control('1 or 0.') },
  create(box) {
    let isRunning = true;
    function float(value: number): void {
      isRunning = value !== 0;
      box.channel('pd').message('dsp', [Number(isRunning)]);
      box.outlets[0].float(Number(isRunning));
    }
    const bang = () => float(Number(!isRunning));
    const work = (values: Atoms) => float(numberByHand(box, values) ?? Number(!isRunning));
    const loadbang = () => box.args.length > 0 && float(floatOf(box.args[0]));
    return asControl({ inlets: [{ float, bang }], loadbang }, () => ({
      kind: 'toggle',
      label: 'DSP',
      value: [Number(isRunning)],
      work,
    }));
  },
});

const LEVEL_RANGE = [-100, 12] as const;

const level = signalObject({
  name: 'level~',
  help: 'A knob that sets the gain of a signal in decibels.',
  example: onTone('level~'),
  args: [listArgument('properties', 'As ELSE saves them.')],
  inlets: { in: signal('The signal.') },
  outlets: { out: signal('The amplified signal.') },
  messages: { 'set DB': `Sets the gain, from ${LEVEL_RANGE[0]}, which is silent, to ${LEVEL_RANGE[1]}.` },
  create(box) {
    let decibels = 0;
    function set([value]: Atoms): void {
      decibels = within(floatOf(value), ...LEVEL_RANGE);
      glideTo(box, 'gain', 0, decibels > LEVEL_RANGE[0] ? portable.pow(10, decibels / 20) : 0, 10);
    }
    set(box.args[0] === 1 ? (box.saved[0]?.filter((word) => typeof word === 'number') ?? []) : []);
    const work = (values: Atoms) => set([numberByHand(box, values, LEVEL_RANGE) ?? decibels]);
    const messages = { set, ...ignoring('savestate') };
    return asControl({ inlets: [{ messages }] }, () => ({ kind: 'knob', range: LEVEL_RANGE, value: [decibels], work }));
  },
  kernel: ({ in: x }, { rate }) => mul(x, gliding('gain', 0, rate)),
});

export const outputs = [
  stereo,
  surround(4),
  surround(8),
  allChannels,
  gainFader('gain~', 1),
  gainFader('gain2~', 2),
  setdsp,
  level,
];
