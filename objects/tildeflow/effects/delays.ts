import {
  add,
  type Atoms,
  cell,
  clamp,
  defineSignal,
  delayLine,
  double,
  dual,
  floatOf,
  gt,
  mul,
  type Num,
  type Real,
  select,
  type Setup,
  signal,
  type SignalBox,
  type SignalInstance,
  sub,
} from '../../../runtime/authoring/index.ts';
import {
  allPassInterpolated,
  allPassTapParts,
  crossfaded,
  cubicTap,
  schroederAllPass,
} from '../../shared/dsp/delays.ts';
import { exp, onePole, TWO_PI } from '../../shared/dsp/index.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { within } from '../../shared/routines.ts';

const TIMES = [0, 600000] as const;
const TIME_INLET = 1;

/** In ms. A time that nothing can change needs no more room than itself, and is read the quick way. */
interface Room {
  readonly longest: number;
  readonly isFixed: boolean;
}

function delayOf(initial: number, usualLongest: number) {
  const longestOf = (box: SignalBox): number => {
    const written = floatOf(box.attribute('time'), floatOf(box.args[0], initial));
    return within(floatOf(box.attribute('max'), Math.max(usualLongest, written)), TIMES);
  };
  return {
    time: dual({
      help: 'The delay, from one sample up. Floats crossfade, and a signal bends the pitch.',
      unit: 'ms',
      default: initial,
    }),
    max: {
      help: 'The longest delay, if the first one is not longer.',
      unit: 'ms',
      default: usualLongest,
      range: TIMES,
      fixed: true,
    },

    create(box: SignalBox): SignalInstance {
      const [time, longest] = [box.parameter('time'), longestOf(box)];
      function float(value: number): void {
        if (value > longest) box.warn(`the time is held at ${longest} ms`, 'Make room for more with @max.');
        time.set(value);
      }
      const message = ([value]: Atoms) => (typeof value === 'number' ? float(value) : box.warn('time takes a number'));
      float(time.get());
      return {
        inlets: [{ messages: { time: message } }, { float }],
        prepare: ({ connected }) => void box.cell(IS_MODULATED).set(Number(connected.time)),
      };
    },

    variant(box: SignalBox): Room {
      const isFixed = !box.cell(IS_MODULATED).get() && !box.takesMessages(0) && !box.takesMessages(TIME_INLET);
      return { isFixed, longest: isFixed ? within(box.parameter('time').get(), [0, longestOf(box)]) : longestOf(box) };
    },
  };
}

const IS_MODULATED = cell('!modulated', 'i32');

type DelaySetup = Setup<'time'> & { readonly variant: Room };

/** With room for the points beyond the longest delay. */
const lengthOf = ({ rate, variant }: DelaySetup): number => Math.ceil((variant.longest * rate) / 1000) + 4;

function readAt(time: Real, setup: DelaySetup, read: (samples: Num) => Real[]): Real[] {
  const perMillisecond = setup.rate / 1000;
  const longest = Math.max(1, setup.variant.longest * perMillisecond);
  if (setup.variant.isFixed) return read(longest);
  const samples = clamp(mul(double(time), perMillisecond), 1, longest);
  return setup.connected.time ? read(samples) : crossfaded(read, samples, setup);
}

const [ECHO, ALL_PASS] = [delayOf(300, 5000), delayOf(10, 500)];

export const echo = defineSignal({
  name: 'echo~',
  help: 'A delay with feedback, down to one sample. It gives only the repeats.',
  example:
    'ping = [loadbang] -> [metro 2000] -> [modal~]\nping, echoes => [dac~]\nechoes = [echo~ 250 0.6 @cutoff 3000]\nping -> echoes',
  args: ['time', 'feedback'],
  inlets: {
    in: signal('Any signal.'),
    time: ECHO.time,
    feedback: dual({ help: 'The gain from each repeat to the next.', default: 0.4, range: [-1, 1] }),
  },
  outlets: { out: signal("The repeats, the first at the input's level.") },
  attributes: {
    cutoff: {
      help: 'A low-pass in the feedback, which dulls each repeat. 0 is none.',
      unit: 'Hz',
      default: 0,
      range: [0, 100000],
    },
    max: ECHO.max,
  },
  create: ECHO.create,
  variant: ECHO.variant,
  kernel({ in: x, time, feedback: gain, cutoff }, setup) {
    const line = delayLine(lengthOf(setup));
    const [late] = readAt(time, setup, (samples) => [cubicTap(line, samples)]);
    const openness = select(gt(cutoff, 0), sub(1, exp(mul(cutoff, -TWO_PI / setup.rate))), 1);
    line.write(add(x, mul(smoothed(gain, setup, 'feedback'), onePole(late, smoothed(openness, setup)))));
    return late;
  },
});

export const allpass = defineSignal({
  name: 'allpass~',
  help: "Schroeder's all-pass delay, which smears a sound in time and leaves its spectrum flat.",
  example: '[sparse~ 3] -> [allpass~ 4.7 0.7] -> [allpass~ 23 0.7] => [dac~]',
  args: ['time', 'gain'],
  inlets: {
    in: signal('Any signal.'),
    time: ALL_PASS.time,
    gain: dual({
      help: 'The feedback. The direct sound has the opposite gain.',
      default: 0.7,
      range: [-0.9999, 0.9999],
    }),
  },
  outlets: { out: signal('The smeared signal.') },
  attributes: { max: ALL_PASS.max },
  create: ALL_PASS.create,
  variant: ALL_PASS.variant,
  response: () => 1,
  kernel: ({ in: x, time, gain }, setup) =>
    schroederAllPass(x, smoothed(gain, setup, 'gain'), lengthOf(setup), (line) =>
      allPassInterpolated(readAt(time, setup, (samples) => allPassTapParts(line, samples))),
    ),
});
