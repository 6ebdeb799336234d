/** Xenakis's dynamic stochastic synthesis: a cycle of points, each of whose height and frequency takes a random walk. */
import {
  abs,
  add,
  type Atoms,
  cell,
  clamp,
  div,
  eq,
  floatOf,
  ge,
  int,
  lt,
  min,
  mul,
  previous,
  type Real,
  select,
  setting,
  signal,
  single,
  state,
  sub,
  table,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { atan, cosOfTurns, exp2, log, sinOfTurns, tan } from '../../shared/dsp/index.ts';
import { hertz } from '../filters/ports.ts';
import { signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import { FREQUENCY_FLAG, FREQUENCY_MESSAGES, generator, PHASE } from '../parts/frequencies.ts';
import { between, foldBetween, fractional, latch } from '../parts/kernels.ts';
import { setAndRecompile } from '../parts/modes.ts';
import { wholeWithin } from '../parts/numbers.ts';
import { drawing, SEED_FLAG, SEED_MESSAGE, seedKernel } from '../parts/random.ts';

const MOST_POINTS = 128;
const DISTRIBUTIONS = 7;
const DISTRIBUTION_CELLS = ['height kind', 'height shape', 'pitch kind', 'pitch shape'].map((name) =>
  cell(name, 'f32'),
);

/** A step from -1 to 1, from a uniform number in that range. `shape` goes from nearly uniform at 0 to extreme at 1. */
function distributed(u: Real, kind: number, shape: Real): Real {
  const a = clamp(shape, 0.001, 0.999);
  const scaled = (curve: (x: Real) => Real) => div(curve(mul(u, a)), curve(a));
  const inverses: (() => Real)[] = [
    () => u,
    () => div(tan(mul(u, atan(mul(10, a)))), mul(10, a)),
    () => scaled((x) => log(div(add(1, x), sub(1, x)))),
    () => scaled((x) => log(tan(mul(add(1, x), Math.PI / 4)))),
    () => scaled((x) => sinOfTurns(mul(x, 0.25))),
    () => sub(div(mul(2, log(sub(1, mul(a, 0.5, add(u, 1))))), log(sub(1, a))), 1),
    () => sub(mul(2, a), 1),
  ];
  return inverses[kind]();
}

export const gendyn = signalObject({
  name: 'gendyn~',
  help: "A wave whose points wander at random in height and spacing, after Xenakis's GENDYN.",
  example: heard('gendyn~'),
  flags: {
    ...SEED_FLAG,
    ...FREQUENCY_FLAG,
    ...Object.fromEntries(
      'n bw cents freq_step amp_step interp'.split(' ').map((name) => [`-${name} N`, 'As the attribute.']),
    ),
    '-frange LOW HIGH': 'As `frange`.',
    '-dist KIND SHAPE KIND SHAPE': 'As `dist`.',
  },
  inlets: { freq: hertz('The centre of the frequencies.', 440) },
  outlets: { out: signal('The wave.') },
  attributes: {
    n: { help: 'Points in a cycle.', default: 12, range: [1, MOST_POINTS] },
    bw: { help: 'The width of the range of frequencies.', default: 1200 },
    cents: { help: 'Unless 0, that width is in cents, and otherwise in Hz.', default: 1 },
    freq_step: { help: 'The largest step in frequency, as a percentage of the range.', default: 25, range: [0, 100] },
    amp_step: { help: 'The same for the height.', default: 25, range: [0, 100] },
    interp: { help: 'Between points, 0 holds, 1 is a line and 2 is a cosine.', default: 1 },
  },
  messages: {
    'frange LOW HIGH': 'Sets the centre and the width from two frequencies.',
    'dist KIND SHAPE KIND SHAPE':
      'The distributions of the steps in height and in frequency: 0 uniform, 1 Cauchy, 2 logistic, 3 hyperbolic cosine, 4 arcsine, 5 exponential, 6 constant.',
    ...SEED_MESSAGE,
    ...FREQUENCY_MESSAGES,
  },
  create(box, given) {
    function frange(ends: Atoms): void {
      const [low, high] = [floatOf(ends[0]), floatOf(ends[1])];
      const values = { freq: (low + high) / 2, bw: Math.abs(high - low), cents: 0 };
      for (const [name, value] of Object.entries(values)) box.parameter(name).set(value);
    }
    const dist = (values: Atoms) =>
      DISTRIBUTION_CELLS.forEach((key, i) => setAndRecompile(box, box.cell(key), floatOf(values[i])));
    box.cell(PHASE).set(1);
    return generator(box, given, { messages: { frange, dist, seed: seedKernel(box, given) } });
  },
  variant: (box) => [0, 2].map((i) => wholeWithin(box.cell(DISTRIBUTION_CELLS[i]).get(), 0, DISTRIBUTIONS - 1)),
  kernel({ freq, n, bw, cents, freq_step: pitchStep, amp_step: heightStep, interp }, { rate, variant: kinds }) {
    const [held, point] = [state(PHASE), state()];
    const isStarting = ge(held.value, 1);
    const following = add(point.value, 1);
    const index = point.set(select(isStarting, select(ge(following, trunc(n)), 0, following), point.value));
    const [height, pitch] = drawing((draws) =>
      [heightStep, pitchStep].map((percentage, i) => {
        const points = table(MOST_POINTS);
        const old = points.at(int.truncate(index));
        const step = mul(
          percentage,
          0.02,
          distributed(draws.bipolar(isStarting), kinds[i], setting(DISTRIBUTION_CELLS[2 * i + 1])),
        );
        const walked = select(isStarting, foldBetween(add(old, step), -1, 1), old);
        points.write(index, walked);
        return walked;
      }),
    );
    const hz = select(eq(cents, 0), add(freq, mul(pitch, bw, 0.5)), mul(freq, exp2(mul(pitch, bw, 1 / 2400))));
    const t = fractional(held.value);
    held.set(add(t, min(1, abs(mul(hz, trunc(n), 1 / rate)))));
    const share = select(
      lt(interp, 1),
      1,
      select(lt(interp, 2), single(t), sub(0.5, mul(0.5, cosOfTurns(mul(t, 0.5))))),
    );
    return between(latch(isStarting, previous(height)), height, share);
  },
});
