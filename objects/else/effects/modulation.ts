/** Effects that modulate a signal's level, delay or phase. */
import {
  abs,
  add,
  div,
  double,
  dual,
  eq,
  feedback,
  max,
  min,
  mul,
  type Num,
  type Real,
  select,
  signal,
  single,
  spare,
  sub,
} from '../../../runtime/authoring/index.ts';
import { biquad, cosOfTurns, exp2, sinOfTurns, TWO_PI } from '../../shared/dsp/index.ts';
import { allpassChain, allpassOrder } from '../filters/biquads.ts';
import { angleOf, sectionAt } from '../filters/coefficients.ts';
import { FILTER_INPUT, hertz } from '../filters/ports.ts';
import { running } from '../oscillators/modulation.ts';
import { triangle } from '../oscillators/waves.ts';
import { signalObject } from '../parts/declare.ts';
import { onNoise, onTone } from '../parts/examples.ts';
import { between, fractional, ratioOrZero, samplesOf } from '../parts/kernels.ts';
import { CLEAR, clearable, recompiling } from '../parts/modes.ts';
import { quantised } from '../signal/shapers.ts';
import { downsampled } from '../signal/triggers.ts';
import { clearableLine, lineLength } from './delays.ts';

const EFFECT_OUT = { out: signal('The result.') };
const MODULATION_RATE = hertz('The rate of the modulation.');
const sweep = (freq: Real, rate: number): Real => running(div(double(freq), rate));

const tremolo = signalObject({
  name: 'tremolo~',
  help: 'Modulates the level of a signal with a sine.',
  example: onTone('tremolo~ 5 0.75'),
  args: ['freq', 'depth'],
  inlets: {
    in: FILTER_INPUT,
    freq: MODULATION_RATE,
    depth: dual({ help: 'At 1, the level falls to 0.', default: 1, range: [0, 1] }),
  },
  outlets: EFFECT_OUT,
  kernel: ({ in: x, freq, depth }, { rate }) =>
    mul(x, between(1, add(0.5, mul(0.5, sinOfTurns(sweep(freq, rate)))), select(eq(freq, 0), 0, depth))),
});

const ringModulator = signalObject({
  name: 'rm~',
  help: 'Multiplies a signal by a sine.',
  example: onTone('rm~ 150'),
  args: ['freq'],
  inlets: { in: FILTER_INPUT, freq: hertz('The frequency of the sine. At 0, the input passes unchanged.') },
  outlets: EFFECT_OUT,
  kernel: ({ in: x, freq }, { rate }) => mul(x, select(eq(freq, 0), 1, sinOfTurns(sweep(freq, rate)))),
});

const LONGEST_SWEEP = 1000;

function swept(x: Real, milliseconds: Real, rate: number, amount: Num = 0): Real {
  const line = clearableLine(lineLength((LONGEST_SWEEP * rate) / 1000));
  const late = line.readSmoothly(max(1, samplesOf(milliseconds, rate)), 1);
  line.write(add(x, mul(amount, late)));
  return late;
}

/** A delay of A·(1 − cos 2πft) changes the pitch by a ratio of up to 1 + 2πfA. */
function vibrating(x: Real, freq: Real, cents: Real, rate: number): Real {
  const reach = min(LONGEST_SWEEP / 2, ratioOrZero(mul(1000 / TWO_PI, sub(exp2(div(abs(cents), 1200)), 1)), abs(freq)));
  return swept(x, mul(reach, sub(1, cosOfTurns(sweep(freq, rate)))), rate);
}

const DETUNING = dual({ help: 'How far the pitch moves each way.', unit: 'cents' });
const wetness = (fallback: number) => dual({ help: 'The level of the copy.', default: fallback, range: [0, 1] });

const vibrato = signalObject({
  name: 'vibrato~',
  help: 'Modulates the pitch of a signal with a sine.',
  example: onTone('vibrato~ 5 30'),
  args: ['freq', 'depth'],
  inlets: { in: FILTER_INPUT, freq: MODULATION_RATE, depth: DETUNING },
  outlets: EFFECT_OUT,
  kernel: ({ in: x, freq, depth }, { rate }) => vibrating(x, freq, depth, rate),
});

const chorus = signalObject({
  name: 'chorus~',
  help: 'Mixes a signal with a copy whose pitch wavers.',
  example: onTone('chorus~ 0.5 20 0.5'),
  args: ['freq', 'depth', 'wet'],
  inlets: { in: FILTER_INPUT, freq: MODULATION_RATE, depth: DETUNING, wet: wetness(1) },
  outlets: EFFECT_OUT,
  kernel: ({ in: x, freq, depth, wet }, { rate }) =>
    add(x, mul(select(eq(depth, 0), x, vibrating(x, freq, depth, rate)), wet)),
});

const LOOP_GAIN = dual({ help: 'How much of the effect is fed back.', range: [-1, 1] });

const flanger = signalObject({
  name: 'flanger~',
  help: 'Mixes a signal with a copy whose short delay sweeps.',
  example: onNoise('flanger~ 0.25 0.5'),
  flags: { '-tri': 'As `tri 1`.', '-width MS': 'As `width`.', '-delay MS': 'As `delay`.' },
  args: ['freq', 'feedback', 'depth'],
  inlets: {
    in: FILTER_INPUT,
    freq: MODULATION_RATE,
    feedback: LOOP_GAIN,
    depth: dual({ help: 'At 1, the two are equally loud.', default: 1, range: [0, 1] }),
  },
  outlets: EFFECT_OUT,
  attributes: {
    width: { help: 'How far the delay sweeps.', unit: 'ms', default: 10 },
    delay: { help: 'The shortest delay.', unit: 'ms', default: 1 },
    tri: { help: 'Unless 0, it sweeps by a triangle, and not a sine.' },
  },
  kernel({ in: x, freq, feedback: amount, depth, width, delay, tri }, { rate }) {
    const phase = single(sweep(freq, rate));
    const share = add(0.5, mul(0.5, select(eq(tri, 0), sinOfTurns(phase), triangle(phase))));
    return add(x, mul(depth, swept(x, add(delay, mul(width, share)), rate, amount)));
  },
});

const phaser = signalObject({
  name: 'phaser~',
  help: 'Mixes a signal with a copy that has been through all-pass filters.',
  example: onNoise('phaser~ 8 0.5 @freq 800'),
  flags: { '-q N': 'As `q`.' },
  args: ['n', 'feedback', 'wet'],
  inlets: {
    in: FILTER_INPUT,
    freq: hertz('The centre of the filters.'),
    feedback: LOOP_GAIN,
    wet: { ...wetness(1), help: 'At 1, the two are equally loud.' },
  },
  outlets: EFFECT_OUT,
  attributes: {
    n: { help: 'The order of the filters, an even number.', default: 4 },
    q: { help: 'Their Q.', default: 0.5 },
  },
  create: (box) => clearable(box, recompiling(box, 'n')),
  variant: allpassOrder,
  kernel: ({ in: x, freq, feedback: amount, wet, q }, { rate, variant: order }) =>
    add(x, mul(wet, allpassChain(x, sectionAt('allpass', angleOf(freq, rate), q), order, amount))),
});

/** The all-pass pairs of Pd's [hilbert~], as [c1, c2] of y = x + c1·y₁ + c2·y₂. Their outputs are a quarter turn apart. */
const HILBERT = [
  [
    [-0.02569, 0.260502],
    [1.8685, -0.870686],
  ],
  [
    [1.94632, -0.94657],
    [0.83774, -0.06338],
  ],
];

const frequencyShifter = signalObject({
  name: 'freq.shift~',
  help: 'Moves every frequency of a signal by the same number of Hz.',
  example: onTone('freq.shift~ 100'),
  args: ['freq'],
  inlets: { in: FILTER_INPUT, freq: hertz('The shift.') },
  outlets: { out: signal('The shifted signal.'), opposite: spare('The signal shifted the other way.') },
  messages: CLEAR,
  create: (box) => clearable(box),
  kernel({ in: x, freq }, { rate }) {
    const [a, b] = HILBERT.map((pair) =>
      pair.reduce<Real>((y, [c1, c2]) => biquad(y, { b0: -c2, b1: -c1, b2: 1, a1: -c1, a2: -c2 }), x),
    );
    const phase = feedback((last) => fractional(add(last, div(double(freq), rate))), 'f64');
    const [inPhase, across] = [mul(a, cosOfTurns(phase)), mul(b, sinOfTurns(phase))];
    return [sub(inPhase, across), add(inPhase, across)];
  },
});

const pitchShifter = signalObject({
  name: 'pitch.shift~',
  help: 'Transposes a signal, by two overlapping grains from a delay line.',
  example: onTone('pitch.shift~ 700'),
  args: ['cents', 'grain'],
  inlets: {
    in: FILTER_INPUT,
    cents: dual({ help: 'The transposition.', unit: 'cents' }),
    grain: dual({ help: 'The length of a grain.', unit: 'ms', default: 75, range: [5, LONGEST_SWEEP] }),
  },
  outlets: EFFECT_OUT,
  kernel({ in: x, cents, grain }, { rate }) {
    const [line, length] = [clearableLine(lineLength((LONGEST_SWEEP * rate) / 1000)), samplesOf(grain, rate)];
    const phase = running(div(sub(1, exp2(div(cents, 1200))), length));
    line.write(x);
    const grainAt = (at: Real) => mul(line.readSmoothly(mul(at, length), 0), sub(0.5, mul(0.5, cosOfTurns(at))));
    return add(grainAt(phase), grainAt(fractional(add(phase, 0.5))));
  },
});

const crusher = signalObject({
  name: 'crusher~',
  help: 'Lowers the resolution and the sample rate of a signal.',
  example: onTone('crusher~ 0.7 0.5'),
  args: ['bits', 'decimation'],
  inlets: {
    in: FILTER_INPUT,
    bits: dual({ help: 'From 0 for 24 bits to 1 for one.', range: [0, 1] }),
    decimation: dual({ help: 'From 0 for the full rate to 1 for ten octaves lower.', range: [0, 1] }),
  },
  outlets: EFFECT_OUT,
  kernel: ({ in: x, bits, decimation }, { rate }) =>
    quantised(downsampled(x, mul(rate, exp2(mul(decimation, -10))), 0, rate), exp2(mul(23, sub(bits, 1))), 4),
});

export const modulationEffects = [
  tremolo,
  ringModulator,
  vibrato,
  chorus,
  flanger,
  phaser,
  frequencyShifter,
  pitchShifter,
  crusher,
];
