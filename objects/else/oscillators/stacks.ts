/** Oscillators that add up many partials or voices. */
import {
  abs,
  add,
  cell,
  clamp,
  div,
  double,
  dual,
  eq,
  gt,
  lt,
  max,
  min,
  mul,
  neg,
  type Num,
  or,
  type Real,
  select,
  signal,
  single,
  state,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { cos, exp2, pow, sinOfTurns, TWO_PI } from '../../shared/dsp/index.ts';
import { oscbank } from '../filters/resonators.ts';
import { equalPower } from '../panning/stereo.ts';
import { signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import { banged, bangOf, between, fractional, hertzOfPitch, latch, sumOf, withSignOf } from '../parts/kernels.ts';
import { choice, isSet, recompiling } from '../parts/modes.ts';
import { times, wholeWithin } from '../parts/numbers.ts';
import { drawing, RandomStream, seedKernel } from '../parts/random.ts';
import { FREQUENCY_INLET, markedPhase, oscillator, OSCILLATOR, PHASE_INLETS, tuningOf } from './phase.ts';
import { fallingSaw, skewedSaw } from './waves.ts';

/**
 * Σ aᵏ·cos((low + k)θ) for k < n, over Σ |a|ᵏ, by Moorer's closed form (1976):
 * (cos Lθ − a·cos (L−1)θ − aⁿ·(cos (L+n)θ − a·cos (L+n−1)θ)) / (1 − 2a·cos θ + a²)
 */
const blip = signalObject({
  name: 'blip~',
  help: 'A sum of cosine harmonics whose levels form a geometric series.',
  example: heard('blip~ 110 12 0.8'),
  ...OSCILLATOR,
  args: ['freq', 'n', 'ratio', 'low'],
  inlets: {
    freq: FREQUENCY_INLET,
    ...PHASE_INLETS,
    ratio: dual({ help: "Each harmonic's level over that of the one before.", default: 1 }),
  },
  outlets: { out: signal('The wave, with a peak of 1.') },
  attributes: {
    ...OSCILLATOR.attributes,
    n: { help: 'How many harmonics.', default: 1, range: [1, 100000] },
    low: { help: 'The lowest harmonic.', default: 1 },
  },
  create: (box, given) => oscillator(box, given, 1),
  variant: tuningOf,
  kernel(inputs, setup) {
    const angle = mul(markedPhase(inputs, setup).phase, TWO_PI);
    const [count, given] = [trunc(double(inputs.n)), double(inputs.ratio)];
    // A series that grows is summed from its top harmonic down, so that no power overflows.
    const isGrowing = gt(abs(given), 1);
    const first = select(isGrowing, add(trunc(inputs.low), sub(count, 1)), trunc(inputs.low));
    const direction = select(isGrowing, -1, 1);
    // A ratio of exactly ±1 would divide 0 by 0 once in each cycle.
    const a = clamp(select(isGrowing, div(1, given), given), -0.999999, 0.999999);
    const harmonic = (k: Num) => cos(mul(angle, add(first, mul(direction, k))));
    const edge = (k: Num) => sub(harmonic(k), mul(a, harmonic(sub(k, 1))));
    const sum = div(sub(edge(0), mul(pow(a, count), edge(count))), add(sub(1, mul(2, a, cos(angle))), mul(a, a)));
    const sign = select(isGrowing, pow(withSignOf(a, double(1)), sub(count, 1)), 1);
    return mul(sum, sign, div(sub(1, abs(a)), sub(1, pow(abs(a), count))));
  },
});

const MOST_VOICES = 16;
const VOICE_WAVE = choice('voice wave', ['saw', 'square', 'sine']);
const voicePhase = (voice: number) => cell(`voice ${voice}`, 'f64');

/** What a jump of 2 at phase 0 lacks of a band-limited one, by the two-sample polynomial of Välimäki and Huovilainen. */
function stepResidue(phase: Real, step: Real): Real {
  const [after, before] = [max(0, sub(1, div(phase, step))), max(0, sub(1, div(sub(1, phase), step)))];
  return sub(mul(before, before), mul(after, after));
}

function voiceWave(wave: (typeof VOICE_WAVE.words)[number], phase: Real, step: Real, width: Real): Real {
  if (wave === 'sine') return sinOfTurns(add(phase, mul(width, 0.25, sinOfTurns(phase))));
  const jump = (at: Num) => stepResidue(fractional(sub(phase, at)), step);
  if (wave === 'square') return add(select(lt(phase, width), 1, -1), sub(jump(0), jump(width)));
  return select(
    lt(width, step),
    add(fallingSaw(phase), jump(0)),
    select(gt(width, sub(1, step)), neg(add(fallingSaw(phase), jump(0))), skewedSaw(phase, width)),
  );
}

const superosc = signalObject({
  name: 'superosc~',
  help: 'Detuned oscillators, spread across a stereo pair.',
  example: '[else/superosc~ 110 0 25] => [dac~]',
  flags: {
    '-midi': 'As `midi 1`.',
    '-square': 'As `square`.',
    '-sine': 'As `sine`.',
    ...Object.fromEntries(
      'n detcurve detmode syncmode mixmode mix spread spreadcurve'
        .split(' ')
        .map((name) => [`-${name} N`, 'As the attribute.']),
    ),
  },
  args: ['freq', 'width', 'detune'],
  inlets: {
    freq: FREQUENCY_INLET,
    width: dual({ help: 'The shape of each cycle.', range: [0, 1] }),
    detune: dual({ help: 'How far the outermost voices are detuned.', unit: 'cents' }),
    sync: signal('An impulse restarts the voices.'),
  },
  outlets: { left: signal('The left channel.'), right: signal('The right channel.') },
  attributes: {
    midi: OSCILLATOR.attributes.midi,
    n: { help: `How many voices, up to ${MOST_VOICES}.`, default: 7 },
    detcurve: { help: 'Above 1, the inner voices keep closer to the centre.', default: 1, range: [1, 10] },
    detmode: { help: 'Unless 0, each restart detunes the voices at random.' },
    syncmode: { help: 'The phases after a restart: random for 0 and 1, all 0 for 2, and evenly apart for 3.' },
    mix: { help: 'The level of the outer voices against the centre: equal at 0.5.', default: 0.5, range: [0, 1] },
    mixmode: { help: 'Unless 0, the level changes gradually from the centre outwards.' },
    spread: { help: 'How wide the voices are panned.', default: 1, range: [0, 1] },
    spreadcurve: { help: 'Above 1, the inner voices keep closer to the centre.', default: 1, range: [1, 10] },
  },
  messages: { 'saw, square, sine': 'Chooses the wave.', sync: 'Restarts the voices.' },
  create(box, given) {
    const random = new RandomStream(box);
    times(MOST_VOICES, (voice) => box.cell(voicePhase(voice)).set(random.unit()));
    if (given.flags.has('square') && given.rest.length < 2) box.parameter('width').set(0.5);
    seedKernel(box, given);
    return {
      inlets: [{ messages: { ...recompiling(box, 'midi', 'n'), ...VOICE_WAVE.messages(box), sync: bangOf(box) } }],
    };
  },
  variant: (box) => ({
    count: wholeWithin(box.parameter('n').get(), 1, MOST_VOICES),
    wave: VOICE_WAVE.of(box),
    midi: isSet(box, 'midi'),
  }),
  kernel(inputs, { rate, variant: { count, wave, midi } }) {
    const { detune, detcurve, detmode, syncmode, mix, mixmode, spread: width, spreadcurve } = inputs;
    const isRestarting = or(gt(inputs.sync, 0), banged());
    const chance = drawing((draws) => draws.unit(isRestarting));
    const voices = times(count, (voice) => {
      const side = count === 1 ? 0 : (2 * voice) / (count - 1) - 1;
      const curved = (power: Real) => mul(Math.sign(side), pow(Math.abs(side), power));
      // Large odd multiples of one random number serve as independent ones.
      const own = fractional(mul(double(chance), 101 + 202 * voice));
      const scatter = select(eq(detmode, 0), 1, sub(1, latch(isRestarting, single(own))));
      const freq = mul(
        midi ? single(hertzOfPitch(inputs.freq)) : inputs.freq,
        exp2(mul(curved(detcurve), detune, 1 / 1200, scatter)),
      );
      const [step, held] = [clamp(div(freq, rate), -0.5, 0.5), state(voicePhase(voice))];
      const phase = select(
        isRestarting,
        select(lt(syncmode, 2), own, select(lt(syncmode, 3), 0, voice / count)),
        held.value,
      );
      held.set(fractional(add(phase, step)));
      const outwards = select(eq(mixmode, 0), Math.abs(side) * (count - 1) > 1.5 ? 1 : 0, Math.abs(side));
      const level =
        count < 3 ? 1 / count : div(between(min(1, mul(2, sub(1, mix))), min(1, mul(2, mix)), outwards), count);
      const y = mul(level, voiceWave(wave, single(phase), max(abs(step), 1e-9), inputs.width));
      return equalPower(mul(curved(spreadcurve), width, voice % 2 ? -1 : 1)).map((gain) => mul(y, gain));
    });
    return [0, 1].map((channel) => sumOf(voices.map((pair) => pair[channel])));
  },
});

export const stacks = [blip, superosc, oscbank];
