import {
  add,
  clamp,
  defineSignal,
  dual,
  max,
  min,
  mul,
  previous,
  type Real,
  signal,
  state,
  sub,
} from '../../runtime/authoring/index.ts';
import { argument } from '../shared/messages.ts';
import { digitalGain } from '../shared/response.ts';

/** The limits and the tuning were measured from ggee's impulse responses. They do not depend on the rate. */
const [HIGHEST_HZ, HZ_PER_UNIT] = [8140, 7100];
const [FULL_RESONANCE_HZ, RESONANCE_LOST_PER_HZ] = [3800, 0.5 / 4300];
const ZERO = 0.3;

const squared = (polynomial: readonly number[]): number[] =>
  Array.from({ length: 2 * polynomial.length - 1 }, (_, power) =>
    polynomial.reduce((sum, c, i) => sum + c * (polynomial[power - i] ?? 0), 0),
  );

export const moog = defineSignal({
  name: 'moog~',
  help: 'A resonant low-pass ladder of four poles.',
  example: '[phasor~ 110] -> [ggee/moog~ @freq 800 @resonance 3] -> [*~ 0.2] => [dac~]',
  args: [argument('unused', 'rest', 'Ignored, as in ggee.')],
  inlets: {
    in: signal('The signal.'),
    freq: dual({ help: 'The cutoff, up to 8140. It is about true at a rate of 44.1 kHz.', unit: 'Hz' }),
    resonance: dual({ help: 'From 0 to 4, where it rings by itself.' }),
  },
  outlets: { out: signal('The filtered signal.') },
  messages: { reset: 'Empties it.' },
  create: (box) => ({ inlets: [{ messages: { reset: () => box.clearState() } }] }),
  // Four stages y = p·(x + 0.3·x₁) / 1.3 + (1 − p)·y₁, with the last fed back: Stilson and Smith, "Analyzing the Moog
  // VCF with Considerations for Digital Implementation" (1996).
  kernel({ in: x, freq, resonance }) {
    const hz = min(freq, HIGHEST_HZ);
    const p = mul(hz, 1 / HZ_PER_UNIT);
    const most = sub(4, mul(max(0, sub(hz, FULL_RESONANCE_HZ)), RESONANCE_LOST_PER_HZ));
    const stages = [state(), state(), state(), state()];
    return stages.reduce<Real>(
      (input, y) => y.set(add(mul(sub(1, p), y.value), mul(p, 1 / (1 + ZERO), add(mul(ZERO, previous(input)), input)))),
      sub(x, mul(clamp(resonance, 0, most), stages[3].value)),
    );
  },
  response({ freq, resonance }, at) {
    const hz = Math.min(freq, HIGHEST_HZ);
    const p = hz / HZ_PER_UNIT;
    const k = Math.min(resonance, 4 - Math.max(0, hz - FULL_RESONANCE_HZ) * RESONANCE_LOST_PER_HZ);
    const top = squared(squared([p / (1 + ZERO), (p * ZERO) / (1 + ZERO)]));
    const bottom = [...squared(squared([1, p - 1])), 0].map((c, i) => c + k * (top[i - 1] ?? 0));
    return digitalGain(top, bottom, at);
  },
});
