/** Reverberators. */
import {
  add,
  type Attribute,
  cell,
  delayLine,
  dual,
  int,
  le,
  max,
  mul,
  portable,
  type Real,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { schroederAllPass } from '../../shared/dsp/delays.ts';
import { onePole, sinOfTurns } from '../../shared/dsp/index.ts';
import { running } from '../oscillators/modulation.ts';
import { onPair, panned } from '../panning/stereo.ts';
import { numberArgument, signalObject } from '../parts/declare.ts';
import { onTone } from '../parts/examples.ts';
import { between, indicator, samplesOf, sumOf } from '../parts/kernels.ts';
import { wholeWithin } from '../parts/numbers.ts';
import { lineLength } from './delays.ts';

const share = (help: string, fallback: number): Attribute => ({ help, default: fallback, range: [0, 1] });
const WET = (fallback: number) => share('The share of the reverberation in the mix.', fallback);
const DAMPING = (fallback: number) => share('How much faster the highs die away.', fallback);
const PAIR = { left: signal('The left channel.'), right: signal('The right channel.') };

const HUSHED = cell('hushed', 'f32');
const HUSH_MS = 1000;

/** For `clear`: 0 for as long as it takes the lines to run empty, and then 1. */
function unlessClearing(rate: number): Real {
  const left = state(HUSHED);
  return indicator(le(left.set(max(0, sub(left.value, 1000 / rate))), 0));
}
const hushable = (box: SignalBox, time = HUSH_MS): SignalInstance => ({
  inlets: [{ messages: { clear: () => box.cell(HUSHED).set(time) } }],
});

/** The figures of Jon Dattorro's plate ("Effect design, part 1", 1997), in samples at his rate. */
const PLATE_RATE = 29761;
const DIFFUSERS = [
  [142, 0.75],
  [107, 0.75],
  [379, 0.625],
  [277, 0.625],
];
/** Each half of the tank is a swept all-pass, a delay, an all-pass and a delay. */
const TANK = [
  [672, 4453, 1800, 3720],
  [908, 4217, 2656, 3163],
];
const EXCURSION = 8;
/** For each output: the half, the line in it, the tap and its sign. */
const PLATE_TAPS = [
  [
    [1, 1, 266, 1],
    [1, 1, 2974, 1],
    [1, 2, 1913, -1],
    [1, 3, 1996, 1],
    [0, 1, 1990, -1],
    [0, 2, 187, -1],
    [0, 3, 1066, -1],
  ],
  [
    [0, 1, 353, 1],
    [0, 1, 3627, 1],
    [0, 2, 1228, -1],
    [0, 3, 2673, 1],
    [1, 1, 2111, -1],
    [1, 2, 335, -1],
    [1, 3, 121, -1],
  ],
];
const LONGEST_PREDELAY = 1000;

const plate = signalObject({
  name: 'plate.rev~',
  help: "Dattorro's plate reverberator, from one channel to two.",
  example: panned('plate.rev~'),
  args: ['pre', 'cutoff', 'damp', 'size', 'wet'],
  inlets: { in: signal('The signal.') },
  outlets: PAIR,
  attributes: {
    pre: { help: 'The delay before the reverberation.', unit: 'ms', default: 50, range: [0, LONGEST_PREDELAY] },
    cutoff: share('The brightness of what goes in.', 0.5),
    damp: DAMPING(0.25),
    size: share('How long it lasts.', 0.75),
    wet: WET(0.25),
  },
  messages: { clear: 'Silences the reverberation, which starts again a second later.' },
  create: (box) => hushable(box),
  kernel({ in: x, pre, cutoff, damp, size, wet }, { rate }) {
    const scaled = (samples: number) => Math.max(1, Math.round((samples * rate) / PLATE_RATE));
    const [open, early] = [unlessClearing(rate), delayLine(lineLength((LONGEST_PREDELAY * rate) / 1000))];
    early.write(mul(x, open));
    const bright = onePole(early.read(samplesOf(pre, rate)), max(cutoff, 0.001));
    const diffused = DIFFUSERS.reduce(
      (y, [length, gain]) => schroederAllPass(y, gain, scaled(length), (line) => line.tap(scaled(length))),
      bright,
    );
    const halves = TANK.map((lengths) => lengths.map((length) => delayLine(scaled(length + EXCURSION) + 1)));
    const outputs = PLATE_TAPS.map((taps) =>
      sumOf(taps.map(([half, line, at, sign]) => mul(0.6 * sign, halves[half][line].tap(scaled(at))))),
    );
    const ends = halves.map((lines, half) => lines.map((line, k) => line.tap(scaled(TANK[half][k]))));
    const [decay, phase] = [mul(size, 0.99, open), running(1 / rate)];
    halves.forEach((lines, half) => {
      const allPass = (k: number, input: Real, gain: number, late: Real) => {
        const inner = add(input, mul(gain, late));
        lines[k].write(mul(inner, open));
        return sub(late, mul(gain, inner));
      };
      const swept = lines[0].read(add(scaled(TANK[half][0]), mul(scaled(EXCURSION), sinOfTurns(add(phase, half / 4)))));
      lines[1].write(allPass(0, add(diffused, mul(decay, ends[1 - half][3])), -0.7, swept));
      lines[3].write(allPass(2, mul(decay, onePole(ends[half][1], sub(1, mul(damp, 0.99)))), 0.5, ends[half][2]));
    });
    return outputs.map((y) => between(x, mul(y, open), wet));
  },
});

/** The figures of Jezar's Freeverb, which is in the public domain, in samples at 44.1 kHz. */
const COMB_LENGTHS = [1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617];
const ALL_PASS_LENGTHS = [556, 441, 341, 225];
const STEREO_SPREAD = 23;

const free = signalObject({
  name: 'free.rev~',
  help: 'A stereo reverberator of combs and all-passes, after Freeverb.',
  example: onPair('free.rev~ 0.7'),
  args: ['decay', 'damp', 'width', 'wet'],
  inlets: PAIR,
  outlets: PAIR,
  attributes: {
    decay: share('How long it lasts.', 0.5),
    damp: DAMPING(0),
    width: share('How far apart the two sides are.', 0.5),
    wet: WET(1),
  },
  messages: { clear: 'Silences the reverberation.' },
  create: (box) => hushable(box, 60),
  kernel({ left, right, decay, damp, width, wet }, { rate }) {
    const open = unlessClearing(rate);
    const [input, gain] = [mul(add(left, right), 0.015), add(0.7, mul(0.28, decay))];
    function through(length: number, extra: number, feed: (late: Real) => Real): Real {
      const samples = Math.max(1, Math.round(((length + extra) * rate) / 44100));
      const line = delayLine(samples);
      const late = mul(line.tap(samples), open);
      line.write(feed(late));
      return late;
    }
    const [a, b] = [0, STEREO_SPREAD].map((extra) => {
      const combs = COMB_LENGTHS.map((length) =>
        through(length, extra, (late) => add(input, mul(gain, onePole(late, sub(1, mul(0.4, damp)))))),
      );
      return ALL_PASS_LENGTHS.reduce(
        (y, length) =>
          sub(
            through(length, extra, (late) => add(y, mul(0.5, late))),
            y,
          ),
        sumOf(combs),
      );
    });
    const crossing = mul(0.5, sub(1, width));
    return [between(left, between(a, b, crossing), wet), between(right, between(b, a, crossing), wet)];
  },
});

const [SHORTEST_REFLECTION, REFLECTION_GROWTH, LARGEST_ROOM] = [2, 1.37, 5];

/** Each stage turns its pair of signals by 45° and delays one, which doubles the echoes and keeps their energy. */
const reflections = signalObject({
  name: 'echo.rev~',
  help: 'Early reflections, whose number doubles with each stage.',
  example: onTone('echo.rev~ 8 0.5'),
  args: [numberArgument('stages', 'From 4 to 20. Default: 8.'), 'size'],
  inlets: { in: signal('The signal.'), size: dual(share('The size of the room.', 0)) },
  outlets: { out: signal('The reflections.') },
  variant: ({ args }) => wholeWithin(args[0], 4, 20, 8),
  kernel({ in: x, size }, { rate, variant: stages }) {
    let [direct, late] = [x, single(0)];
    for (let stage = 0; stage < stages; stage++) {
      const least = (SHORTEST_REFLECTION * portable.pow(REFLECTION_GROWTH, stage) * rate) / 1000;
      const line = delayLine(lineLength(least * LARGEST_ROOM));
      line.write(mul(sub(direct, late), Math.SQRT1_2));
      [direct, late] = [
        mul(add(direct, late), Math.SQRT1_2),
        line.tap(int.truncate(mul(least, between(1, LARGEST_ROOM, size)))),
      ];
    }
    return add(direct, late);
  },
});

export const reverbs = [plate, free, reflections];
