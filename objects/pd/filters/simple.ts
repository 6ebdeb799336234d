/** Pd's everyday filters, by Miller Puckette's formulas. His approximations, down to the value of π, are their sound. */
import {
  add,
  cell,
  clamp,
  defineSignal,
  div,
  double,
  dual,
  feedback,
  floatOf,
  le,
  lt,
  max,
  min,
  mul,
  neg,
  portable,
  previous,
  type Real,
  select,
  signal,
  type SignalBox,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { onePole, polynomial, twoPoles } from '../../shared/dsp/index.ts';
import { digitalGain } from '../../shared/response.ts';

export const PD_PI = 3.14159;

export const radiansPerSample = (hertz: Real, rate: number): Real => mul(hertz, (2 * PD_PI) / rate);

/** The same for a plain number. */
export const radiansOf = (hertz: number, rate: number): number => (2 * PD_PI * hertz) / rate;

/** What a filter with private state has in common. */
export const clearable = {
  messages: { clear: 'Forgets the past signal.' },
  create: (box: SignalBox) => ({ inlets: [{ messages: { clear: () => box.clearState() } }] }),
};

/** Whether a filter takes the slower form in which its rounding is Pd's. */
const roundsAsPd = (box: SignalBox): boolean => box.followsPd || box.isExact;

const withCutoff = {
  ...clearable,
  args: ['cutoff'] as const,
  inlets: { in: signal('The signal.'), cutoff: dual({ help: 'The cutoff frequency.', unit: 'Hz' }) },
  outlets: { out: signal('The filtered signal.') },
};

/** y = y₁ + k·(x − y₁), where k is the cutoff in radians per sample. */
const lop = defineSignal({
  ...withCutoff,
  name: 'lop~',
  help: 'A one-pole low-pass filter.',
  example: '[noise~] -> [lop~ 400] => [dac~]',
  response({ cutoff }, at) {
    const k = Math.min(radiansOf(cutoff, at.rate), 1);
    return digitalGain([k], [1, k - 1], at);
  },
  // Before Pd 0.54, the coefficient was worked out in double precision.
  variant: (box) => box.isExact && box.pdVersion < 54,
  kernel: ({ in: x, cutoff }, { rate, variant: isWide }) =>
    onePole(x, clamp(single(radiansPerSample(isWide ? double(cutoff) : cutoff, rate)), 0, 1)),
});

/** w = x + a·w₁, y = (1 + a)/2 · (w − w₁). With no cutoff, y = x. Before Pd 0.44, y = w − w₁. */
const hip = defineSignal({
  ...withCutoff,
  name: 'hip~',
  help: 'A one-pole high-pass filter.',
  example: '[noise~] -> [hip~ 4000] -> [*~ 0.1] => [dac~]',
  response({ cutoff }, at) {
    const a = Math.max(1 - radiansOf(cutoff, at.rate), 0);
    return digitalGain([(1 + a) / 2, -(1 + a) / 2], [1, -a], at);
  },
  variant: (box) => ({ isLikePd: roundsAsPd(box), isScaled: box.compatibility >= 44 }),
  kernel({ in: x, cutoff }, { rate, connected, variant: { isLikePd, isScaled } }) {
    const isWide = isLikePd && !connected.cutoff;
    const a = clamp(single(sub(1, radiansPerSample(isWide ? double(cutoff) : cutoff, rate))), 0, 1);
    const isOn = lt(a, 1);
    const [memory, gain] = [state(), isScaled ? mul(0.5, add(1, a)) : 1];
    const w = add(x, mul(select(isOn, a, 0), memory.value));
    // Pd forgets the past signal while there is no cutoff.
    memory.set(isLikePd ? add(mul(select(isOn, 1, 0), x), mul(select(isOn, a, 0), memory.value)) : w);
    return mul(gain, sub(w, mul(select(isOn, 1, 0), memory.value)));
  },
});

/** cos ω ≈ 1 − ω²/2! + ω⁴/4! − ω⁶/6!, and 0 beyond a quarter turn. Stopping there gives the tuning of Pd's [bp~]. */
function roughCosine(omega: Real, exactly: boolean): Real {
  const square = mul(omega, omega);
  const cosine = exactly
    ? add(polynomial(double(square), [1, -1 / 2]), mul(polynomial(square, [1 / 24, -1 / 720]), mul(square, square)))
    : polynomial(double(square), [1, -1 / 2, 1 / 24, -1 / 720]);
  return select(le(omega, PD_PI / 2), single(cosine), 0);
}

/** Two poles at radius r = 1 − ω/q and angle ω, with a gain of 2(1 − r)(1 − r + rω). */
const bp = defineSignal({
  ...clearable,
  name: 'bp~',
  help: 'A two-pole band-pass filter.',
  example: '[noise~] -> [bp~ 1000 10] => [dac~]',
  args: ['freq', 'q'],
  inlets: {
    in: signal('The signal.'),
    freq: dual({ help: 'The centre frequency.', unit: 'Hz' }),
    q: dual({ help: 'The sharpness: the centre frequency over the bandwidth.' }),
  },
  outlets: withCutoff.outlets,
  response({ freq, q }, at) {
    const omega = radiansOf(freq, at.rate);
    const r = Math.max(1 - omega / q, 0);
    return digitalGain([2 * (1 - r) * (1 - r + r * omega)], [1, -2 * r * portable.cos(omega), r * r], at);
  },
  variant: (box) => ({ isLikePd: roundsAsPd(box), exactly: box.isExact }),
  kernel({ in: x, freq, q }, { rate, variant: { isLikePd, exactly } }) {
    const perSecond = mul(select(lt(freq, 0.001), 10, freq), 2 * PD_PI);
    const omega = div(perSecond, rate);
    const loss = select(lt(q, 0.001), 1, min(exactly ? div(perSecond, mul(q, rate)) : div(omega, q), 1));
    const r = sub(1, loss);
    const gain = mul(2, loss, add(loss, mul(r, omega)));
    const [c1, c2] = [mul(2, roughCosine(omega, exactly), r), neg(mul(r, r))];
    // At a few Hz the rounding of this sum is much of the sound, so its order matters.
    return mul(gain, isLikePd ? feedback((y1) => add(x, mul(c1, y1), mul(c2, previous(y1)))) : twoPoles(x, c1, c2));
  },
});

const OUTPUT = cell('output', 'f32');

/** y = y₁ + f(x − y₁), where f is a line with a corner at each limit. */
const slop = defineSignal({
  name: 'slop~',
  help: 'A low-pass filter that moves at other speeds when it is far from its input, for slew limiting and dynamics.',
  example: '[phasor~ 110] -> [slop~ 7000 0.01 0 0.01 0] -> [-~ 0.5] -> [*~ 0.2] => [dac~]',
  args: ['cutoff', 'downlimit', 'downcutoff', 'uplimit', 'upcutoff'],
  inlets: {
    ...withCutoff.inlets,
    downlimit: dual({ help: 'How far below the output the input may be before `downcutoff` takes over.' }),
    downcutoff: dual({ help: 'The cutoff frequency beyond that.', unit: 'Hz' }),
    uplimit: dual({ help: 'How far above the output the input may be before `upcutoff` takes over.' }),
    upcutoff: dual({ help: 'The cutoff frequency beyond that.', unit: 'Hz' }),
  },
  outlets: withCutoff.outlets,
  messages: { 'set VALUE': 'Sets the last output.' },
  create: (box) => ({ inlets: [{ messages: { set: ([value]) => box.cell(OUTPUT).set(floatOf(value)) } }] }),
  kernel({ in: x, cutoff, downlimit, downcutoff, uplimit, upcutoff }, { rate }) {
    const [speed, down, up] = [cutoff, downcutoff, upcutoff].map((hertz) => clamp(radiansPerSample(hertz, rate), 0, 1));
    const y = state(OUTPUT);
    const gap = sub(x, y.value);
    const near = clamp(gap, neg(max(downlimit, 0)), max(uplimit, 0));
    return y.set(add(y.value, add(mul(speed, near), mul(select(lt(gap, 0), down, up), sub(gap, near)))));
  },
});

export const simpleFilters = [lop, hip, bp, slop];
