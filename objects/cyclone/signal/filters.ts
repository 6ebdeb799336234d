/** Filters. Their formulas were fitted to the step responses of cyclone 0.6.1. */
import {
  add,
  blockState,
  clamp,
  defineSignal,
  div,
  double,
  dual,
  eq,
  feedback,
  ge,
  int,
  lastOf,
  max,
  min,
  mul,
  neg,
  pass,
  portable,
  previous,
  type Real,
  sampleIndex,
  select,
  signal,
  type SignalBox,
  single,
  spare,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { biquad, cos, exp, onePole, pole, sin, tan, TWO_PI, twoPoles } from '../../shared/dsp/index.ts';
import { clamp as clampNumber } from '../../shared/messages.ts';
import { analogGain, digitalGain } from '../../shared/response.ts';
import { settingInOrder } from './parts.ts';

const IN = signal('The signal.');
const OUT = { out: signal('The filtered signal.') };
const CLEAR = { clear: 'Forgets the past.' };
const filtering = (box: string) => `[noise~] -> [cyclone/${box}] -> [*~ 0.1] => [dac~]`;
const clearing = (box: SignalBox) => ({ inlets: [{ messages: { clear: () => box.clearState() } }] });
const hertz = (help: string, fallback = 0) => dual({ help, unit: 'Hz', default: fallback });
const radians = (freq: Real, rate: number): Real => mul(double(freq), TWO_PI / rate);

/** As in cyclone, most of these filters read a signal that tunes them only at the start of each block. */
function atBlockStart(x: Real, isSignal: boolean): Real {
  let first = x;
  if (isSignal) pass(true, () => void (first = lastOf(feedback((held) => select(int.eq(sampleIndex, 0), x, held)))));
  return first;
}

const SCALES = { hz: 0, linear: 1, radians: 2 };
const SCALE = {
  scale: {
    help: 'The frequency is in Hz, a share of a quarter of the rate, or the coefficient itself.',
    names: SCALES,
  },
};
const SCALE_MESSAGES = { ...CLEAR, 'hz, linear, radians': 'Sets the scale.' };

function choosingScale(box: SignalBox) {
  const choices = Object.entries({ ...SCALES, Hz: 0 }).map(([name, value]) => [
    name,
    () => box.parameter('scale').set(value),
  ]);
  return { inlets: [{ messages: { ...Object.fromEntries(choices), clear: () => box.clearState() } }] };
}

/** sin(2π·f / rate). Only a frequency in Hz stops at a quarter of the rate. */
function coefficientOf(freq: Real, scale: Real, rate: number): Real {
  const share = select(eq(scale, SCALES.hz), min(mul(freq, 4 / rate), 1), freq);
  return clamp(select(eq(scale, SCALES.radians), share, sin(mul(share, Math.PI / 2))), 0, 1);
}

function plainCoefficient(freq: number, scale: number, rate: number): number {
  const share = scale === SCALES.hz ? Math.min((4 * freq) / rate, 1) : freq;
  return clampNumber(scale === SCALES.radians ? share : portable.sin((share * Math.PI) / 2), 0, 1);
}

/** 1 − 2r·cos ω·z⁻¹ + r²·z⁻² */
const polesAt = (r: number, freq: number, rate: number) => [1, -2 * r * portable.cos((TWO_PI * freq) / rate), r * r];

const onepole = defineSignal({
  name: 'onepole~',
  help: 'A low-pass filter of 6 dB an octave.',
  example: filtering('onepole~ 500'),
  args: ['freq', 'scale'],
  inlets: { in: IN, freq: hertz('The cutoff.', 1) },
  outlets: OUT,
  attributes: SCALE,
  messages: SCALE_MESSAGES,
  create: choosingScale,
  response({ freq, scale }, at) {
    const k = clampNumber(plainCoefficient(freq, scale, at.rate), 1e-4, 0.99);
    return digitalGain([k], [1, k - 1], at);
  },
  // y = y₁ + k·(x − y₁)
  kernel({ in: x, freq, scale }, { rate, connected }) {
    const k = clamp(coefficientOf(atBlockStart(freq, connected.freq), scale, rate), 1e-4, 0.99);
    return single(onePole(double(x), double(k)));
  },
});

const svf = defineSignal({
  name: 'svf~',
  help: "Chamberlin's state-variable filter, with four outputs.",
  example: filtering('svf~ 800 0.7'),
  args: ['freq', 'resonance', 'scale'],
  inlets: {
    in: IN,
    freq: hertz('The cutoff.'),
    resonance: dual({ help: 'At 1 it rings on.', default: 0.01, range: [0, 1] }),
  },
  outlets: { low: signal('Low-pass.'), high: spare('High-pass.'), band: spare('Band-pass.'), notch: spare('Notch.') },
  attributes: SCALE,
  messages: SCALE_MESSAGES,
  create: choosingScale,
  response({ freq, resonance, scale }, at) {
    const [k, loss] = [plainCoefficient(freq, scale, at.rate), 1.2 * (1 - resonance)];
    const poles = [1, k * k + k * loss * loss - 2, 1 - k * loss * loss];
    return [
      [0, k * k],
      [1, -2, 1],
      [k, -k],
      [1, k * k - 2, 1],
    ].map((zeros) => digitalGain(zeros, poles, at));
  },
  // low += k·band; high = x − low − (1.2·(1 − resonance))²·band; band += k·high; a cubic term then limits band.
  kernel({ in: x, freq, resonance, scale }, { rate, connected }) {
    const k = coefficientOf(atBlockStart(freq, connected.freq), scale, rate);
    const loss = mul(sub(1, atBlockStart(resonance, connected.resonance)), 1.2);
    const [lowState, bandState] = [state(), state()];
    const low = lowState.set(add(lowState.value, mul(k, bandState.value)));
    const high = sub(x, low, mul(loss, loss, bandState.value));
    const band = add(mul(k, high), bandState.value);
    bandState.set(sub(band, mul(band, band, band, 1e-4)));
    return [low, high, band, add(low, high)];
  },
});

const lores = defineSignal({
  name: 'lores~',
  help: 'A resonant low-pass filter with two poles.',
  example: filtering('lores~ 800 0.7'),
  args: ['freq', 'resonance'],
  inlets: { in: IN, freq: hertz('The cutoff.'), resonance: dual({ help: 'From 0 to 1.' }) },
  outlets: OUT,
  messages: CLEAR,
  create: clearing,
  response({ freq, resonance }, at) {
    const poles = polesAt(portable.exp((Math.min(resonance, 1) - 1) / 8), freq, at.rate);
    return digitalGain([poles[0] + poles[1] + poles[2]], poles, at);
  },
  // The poles have the radius r = e^((resonance − 1) / 8), and the gain at DC is 1.
  kernel({ in: x, ...given }, { rate, connected }) {
    const [freq, resonance] = [
      atBlockStart(given.freq, connected.freq),
      atBlockStart(given.resonance, connected.resonance),
    ];
    const r = exp(mul(sub(min(double(resonance), 0.99999), 1), 0.125));
    const [c1, c2] = [mul(2, r, cos(radians(freq, rate))), neg(mul(r, r))];
    return single(twoPoles(mul(sub(1, c1, c2), x), c1, c2));
  },
});

const reson = defineSignal({
  name: 'reson~',
  help: 'A resonant band-pass filter.',
  example: filtering('reson~ 4 800 20'),
  args: ['gain', 'freq', 'q'],
  inlets: {
    in: signal('The signal. A list sets the other three.'),
    gain: dual({ help: 'The gain at the centre.' }),
    freq: hertz('The centre.'),
    q: dual({ help: 'The centre over the bandwidth.', default: 0.01 }),
  },
  outlets: OUT,
  messages: CLEAR,
  create(box) {
    if (box.parameter('q').get() <= 0) box.parameter('q').set(0.01);
    return { inlets: [{ ...clearing(box).inlets[0], list: settingInOrder(box, ['gain', 'freq', 'q']) }] };
  },
  response({ gain, freq, q }, at) {
    const r = portable.exp((-TWO_PI * freq) / at.rate / q);
    return gain * (1 - r) * digitalGain([1, 0, -r], polesAt(r, freq, at.rate), at);
  },
  // y = gain·(1 − r)·(x − r·x₂) + 2r·cos ω·y₁ − r²·y₂, where r = e^(−ω / q)
  kernel({ in: x, gain, freq, q }, { rate, connected }) {
    const omega = max(radians(atBlockStart(freq, connected.freq), rate), 1e-4);
    const r = single(exp(neg(div(omega, max(atBlockStart(q, connected.q), 1e-20)))));
    const fed = mul(gain, sub(1, r), sub(x, mul(r, previous(previous(x)))));
    // In single precision and in this order, since rounding decides how a very low resonance sounds in cyclone.
    return feedback((y1) => sub(add(fed, mul(2, r, single(cos(omega)), y1)), mul(r, r, previous(y1))));
  },
});

const phaseshift = defineSignal({
  name: 'phaseshift~',
  help: 'An all-pass filter with two poles.',
  example: filtering('phaseshift~ 800 2'),
  args: ['freq', 'q'],
  inlets: {
    in: IN,
    freq: hertz('Where the phase is turned by half a cycle.', 1),
    q: dual({ help: 'How quickly it turns.', default: 1 }),
  },
  outlets: OUT,
  messages: CLEAR,
  create: clearing,
  response: () => 1,
  // The all-pass of Robert Bristow-Johnson's Audio EQ Cookbook.
  kernel({ in: x, freq, q }, { rate }) {
    const omega = radians(clamp(freq, 0, rate / 2), rate);
    const alpha = div(sin(omega), mul(max(q, 1e-6), 2));
    const [a1, a2] = [div(mul(cos(omega), -2), add(1, alpha)), div(sub(1, alpha), add(1, alpha))];
    return single(biquad(double(x), { b0: a2, b1: a1, b2: 1, a1, a2 }));
  },
});

const cross = defineSignal({
  name: 'cross~',
  help: 'Splits a signal into a low and a high band.',
  example: filtering('cross~ 800'),
  args: ['freq'],
  inlets: { in: IN, freq: hertz('Where the bands meet. Below 1, the last one holds.', 1000) },
  outlets: {
    low: signal('A Butterworth low-pass of order 3.'),
    high: spare("A high-pass, which as in cyclone's is up to 6 dB louder."),
  },
  messages: CLEAR,
  create: clearing,
  response({ freq }, at) {
    const k = portable.tan((Math.PI * freq) / at.rate);
    const p = (1 - k) / (1 + k);
    return [[1], [0, 0, 1 + 2 * p, 1 + p]].map((zeros) => analogGain(zeros, [1, 2, 2, 1], freq, at));
  },
  // With k = tan(ω/2), a pole p = (1 − k) / (1 + k) makes the low-pass L. Sections with Q = 1 follow:
  // a low-pass of L·x, and a high-pass of (1 + p)·x + p·L·x.
  kernel({ in: x, freq }, { rate, connected }) {
    const valid = (connected.freq ? state : blockState)('f32', { startsAt: 1000 });
    const k = tan(mul(radians(min(valid.set(select(ge(freq, 1), freq, valid.value)), rate / 2 - 0.1), rate), 0.5));
    const p = div(sub(1, k), add(1, k));
    const smooth = pole(mul(div(k, add(1, k)), add(x, previous(x))), p);
    const gain = div(1, add(1, k, mul(k, k)));
    const poles = { a1: mul(2, sub(mul(k, k), 1), gain), a2: mul(add(sub(1, k), mul(k, k)), gain) };
    const section = (input: Real, b0: Real, sign: number) =>
      single(biquad(input, { b0, b1: mul(b0, 2 * sign), b2: b0, ...poles }));
    return [section(smooth, mul(k, k, gain), 1), section(add(mul(add(1, p), x), mul(p, smooth)), gain, -1)];
  },
});

export const filters = [onepole, lores, reson, svf, phaseshift, cross];
