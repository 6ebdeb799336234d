/**
 * Waves whose corners are smoothed by an elliptic filter, in the manner of Signalsmith Audio's "elliptic BLEP". Each
 * corner excites eight poles, whose ringing is what the plain wave lacks of a filtered one.
 */
import {
  abs,
  add,
  and,
  clamp,
  div,
  double,
  eq,
  floor,
  ge,
  lanes,
  le,
  lt,
  type Mask,
  max,
  mul,
  ne,
  neg,
  type Num,
  portable,
  real,
  type Real,
  select,
  signal,
  single,
  state,
  sub,
  sumLanes,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import { FREQUENCY_FLAG, FREQUENCY_MESSAGES, generator, PHASE } from '../parts/frequencies.ts';
import { fractional, sumOf } from '../parts/kernels.ts';
import { recompiling } from '../parts/modes.ts';
import { times } from '../parts/numbers.ts';
import {
  FREQUENCY_INLET,
  motionOf,
  offsetChange,
  OSCILLATOR,
  type PhaseInputs,
  type PhaseSetup,
  tuningOf,
} from './phase.ts';
import { centredSaw, fallingSaw, plainOscillator, skewedSaw, triangle, widthOscillator } from './waves.ts';

type Complex = readonly [re: number, im: number];

/** Signalsmith's poles in Hz: a high-pass at 20 Hz and a low-pass at 20 kHz. The residues of a step were measured from ELSE. */
const POLES: readonly { readonly pole: Complex; readonly residue: Complex }[] = [
  { pole: [-20, 0], residue: [0.00690125, 0] },
  { pole: [-10, 17.3205], residue: [0.00689962, 0.00395797] },
  { pole: [-6298.04, 0], residue: [-1.63697, 0] },
  { pole: [-5562.02, 7721.56], residue: [0.384253, 1.84948] },
  { pole: [-3936.75, 13650.19], residue: [0.496535, -0.709639] },
  { pole: [-2348.16, 17360.27], residue: [-0.378016, 0.0969957] },
  { pole: [-1177.61, 19350.81], residue: [0.136234, 0.0713539] },
  { pole: [-351.84, 20192.24], residue: [-0.0158321, -0.0371975] },
];

/** ELSE's poles advance by this much of a sample in each sample. */
const STRIDE = 126 / 127;
/** Below this rate, the filter moves down with it. */
const LOWEST_RATE = 44100;
const SERIES_TERMS = 7;

const product = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const scaled = ([a, b]: Complex, by: number): Complex => [a * by, b * by];
const inverse = ([a, b]: Complex): Complex => scaled([a, -b], 1 / (a * a + b * b));
const exponential = ([a, b]: Complex): Complex => scaled([portable.cos(b), portable.sin(b)], portable.exp(a));

/** What has a jump: the wave's integral, the wave or its slope. */
type Corner = 'impulse' | 'step' | 'bend';

/** residue·e^(pole·t) as a Taylor series in t − ½, highest power first. */
function seriesOf(pole: Complex, residue: Complex, corner: Corner): Complex[] {
  const factor = corner === 'step' ? ([1, 0] as const) : corner === 'impulse' ? pole : inverse(pole);
  const terms = [product(product(residue, factor), exponential(scaled(pole, 0.5)))];
  for (let k = 1; k < SERIES_TERMS; k++) terms.push(scaled(product(terms[k - 1], pole), 1 / k));
  return terms.reverse();
}

/** The ringing of earlier corners. One of this size will lie `age` samples before the next sample. */
function ringing(sizes: ReadonlyMap<Corner, Real>, age: Real, rate: number): Real {
  const t = sub(single(clamp(abs(age), 0, 1)), 0.5);
  const halves = [POLES.slice(0, 4), POLES.slice(4)].map((four) => {
    const poles = four.map(({ pole }) => scaled(pole, (2 * Math.PI) / Math.max(rate, LOWEST_RATE)));
    const wide = (values: readonly Complex[], part: number) =>
      lanes(values[0][part], values[1][part], values[2][part], values[3][part]);
    function pushOf(corner: Corner, size: Real, part: number): Real {
      const series = four.map(({ residue }, i) => seriesOf(poles[i], residue, corner));
      const terms = times(SERIES_TERMS, (k) =>
        wide(
          series.map((one) => one[k]),
          part,
        ),
      );
      return mul(
        single(size),
        terms.reduce((sum, term) => add(mul(sum, t), term)),
      );
    }
    const push = (part: number) => sumOf([...sizes].map(([corner, size]) => pushOf(corner, size, part)));
    const turns = poles.map((pole) => exponential(scaled(pole, STRIDE)));
    const [re, im] = [state('f32', { wide: true }), state('f32', { wide: true })];
    re.set(add(push(0), sub(mul(wide(turns, 0), re.value), mul(wide(turns, 1), im.value))));
    im.set(add(push(1), add(mul(wide(turns, 0), im.value), mul(wide(turns, 1), re.value))));
    return re.value;
  });
  return sumLanes(add(halves[0], halves[1]));
}

interface Wave {
  /** For a wave with bends: whether they lie so close together that they are one jump. */
  readonly isSheer?: Mask;
  readonly corner: Corner;
  readonly shape: (phase: Real) => Real;
  /** The phase of each corner, with its size if that is not the jump of `shape` itself. */
  readonly corners: readonly (readonly [phase: Num, size?: Num])[];
}

function bandLimited(inputs: PhaseInputs, setup: PhaseSetup, waveFor: (speed: Real) => Wave): Real {
  const { step, synced } = motionOf(inputs, setup);
  const { corner, shape, corners, isSheer } = waveFor(max(abs(step), 1e-9));
  const held = state(PHASE);
  const moved = add(held.value, add(step, offsetChange(inputs.phase)));
  const isRunning = eq(synced(moved), moved);
  held.set(fractional(synced(moved)));
  const [now, jump] = [shape(held.value), sub(shape(fractional(moved)), shape(held.value))];
  let [size, age, passed] = [double(0), double(0), double(0)];
  for (const [at, own = jump] of corners) {
    const [before, after] = [floor(sub(held.value, at)), floor(sub(moved, at))];
    const isPassed = and(isRunning, ne(before, after));
    size = select(isPassed, own, size);
    passed = select(isPassed, jump, passed);
    age = select(isPassed, div(sub(moved, at, max(before, after)), step), age);
  }
  const sizes = new Map([[corner, isSheer ? select(isSheer, 0, size) : size]]);
  if (isSheer) sizes.set('step', select(isSheer, passed, 0));
  return add(single(now), ringing(sizes, age, setup.rate));
}

const plain = (name: string, wave: string, waveFor: (speed: Real) => Wave, own = {}) =>
  plainOscillator(
    `bl.${name}~`,
    `A band-limited ${wave}.`,
    (inputs, setup) => bandLimited(inputs, setup, waveFor),
    own,
  );

const withWidth = (name: string, wave: string, width: number, waveFor: (width: Real, speed: Real) => Wave) =>
  widthOscillator(`bl.${name}~`, `A band-limited ${wave}.`, width, (inputs, setup) =>
    bandLimited(inputs, setup, (speed) => waveFor(inputs.width, speed)),
  );

const impulses = (name: string, wave: string, corners: Wave['corners']) =>
  signalObject({
    name: `bl.${name}~`,
    help: `A band-limited ${wave}.`,
    example: heard(`bl.${name}~ 110`),
    flags: { '-midi': OSCILLATOR.flags['-midi'], ...FREQUENCY_FLAG },
    args: ['freq'],
    inlets: { freq: FREQUENCY_INLET },
    outlets: { out: signal('The wave.') },
    attributes: { midi: OSCILLATOR.attributes.midi },
    messages: FREQUENCY_MESSAGES,
    create: (box, given) => generator(box, given, { messages: recompiling(box, 'midi') }),
    variant: tuningOf,
    kernel: ({ freq }, setup) =>
      bandLimited({ freq, sync: real(0), phase: real(0) }, { ...setup, connected: { sync: false } }, () => ({
        corner: 'impulse',
        shape: () => real(0),
        corners,
      })),
  });

// As in ELSE, a bend is smoothed by half the change of its slope.
export const bandLimitedWaves = [
  plain('saw', 'falling sawtooth', () => ({ corner: 'step', shape: fallingSaw, corners: [[0]] })),
  plain('saw2', 'rising sawtooth that starts at 0', () => ({ corner: 'step', shape: centredSaw, corners: [[0.5]] })),
  plain('tri', 'triangle wave', (speed) => ({
    corner: 'bend',
    shape: triangle,
    corners: [
      [0.25, mul(-4, speed)],
      [0.75, mul(4, speed)],
    ],
  })),
  withWidth('square', 'pulse wave', 0.5, (given, speed) => {
    const width = clamp(given, speed, sub(1, speed));
    return { corner: 'step', shape: (phase) => select(lt(phase, width), 1, -1), corners: [[0], [width]] };
  }),
  withWidth('vsaw', 'wave that goes from falling sawtooth through triangle to rising sawtooth', 0, (given, speed) => {
    const width = select(le(given, speed), 0, select(ge(given, sub(1, speed)), 1, given));
    const bend = div(speed, mul(width, sub(1, width)));
    return {
      corner: 'bend',
      isSheer: eq(width, trunc(width)),
      shape: (phase) => skewedSaw(phase, width),
      corners: [
        [0, bend],
        [width, neg(bend)],
      ],
    };
  }),
  impulses('imp', 'train of impulses', [[0, 1]]),
  impulses('imp2', 'train of impulses that alternate in sign', [
    [0, 1],
    [0.5, -1],
  ]),
];
