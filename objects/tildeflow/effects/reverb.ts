/**
 * A feedback delay network (Jot and Chaigne, 1991) of 16 lines behind all-pass diffusers. The matrix is Hadamard's, and
 * turns slowly (Schlecht and Habets, 2015), which keeps a long tail from ringing and, unlike moving delays, loses nothing.
 */
import {
  add,
  defineMultichannel,
  delayLine,
  div,
  dual,
  floatOf,
  int,
  min,
  mul,
  neg,
  portable,
  type Real,
  signal,
  sqrt,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { delayed, schroederAllPass } from '../../shared/dsp/delays.ts';
import { sumOf } from '../../shared/dsp/fir.ts';
import { cosOfPhase, decibelsToGain, onePole, sinOfPhase, sinOfTurns, TURN, TWO_PI } from '../../shared/dsp/index.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { within } from '../../shared/routines.ts';
import { stereoOf } from './stereo.ts';

/** In ms, at size 1. No two are near a simple ratio. Even lines take the left input, and odd ones the right. */
const LINES = [17.3, 19.1, 23.9, 21.7, 29.3, 31.9, 39.7, 36.1, 44.3, 48.7, 59.9, 54.1, 66.7, 73.1, 89.3, 80.9];
const DIFFUSERS = [
  [1.7, 3.1, 5.3, 8.9, 13.1],
  [1.9, 2.9, 5.9, 8.3, 13.7],
];
const DIFFUSION = 0.7;
/** How often each of the first pairs of lines turns into each other, in Hz. */
const TURNS = [0.17, -0.23, 0.31, -0.41];
/** Each side hears every line, with signs that leave the sides unrelated whichever of them is fed. */
const SIGNS = ['++----++-++--++-', '++++-+-++-----+-'];

/** The treble decays faster above this corner: at a damping of 1, this many times as fast again. */
const [DAMPING_HZ, MOST_DAMPING] = [4500, 5];
/** The share of that loss which reaches 1 kHz, where the decay time is to hold. */
const DAMPING_AT_1_KHZ = 1 / (1 + (DAMPING_HZ / 1000) * (DAMPING_HZ / 1000));

const [SIZES, PREDELAYS] = [[0.25, 4], [0, 1000]] as const; // prettier-ignore

/** Times √count. */
function hadamard(x: readonly Real[]): Real[] {
  if (x.length === 1) return [...x];
  const [a, b] = [hadamard(x.slice(0, x.length / 2)), hadamard(x.slice(x.length / 2))];
  return [...a.map((y, i) => add(y, b[i])), ...a.map((y, i) => sub(y, b[i]))];
}

function turning(lines: readonly Real[], rate: number): Real[] {
  const turned = [...lines];
  TURNS.forEach((hz, pair) => {
    const phase = state('i32');
    phase.set(int.add(phase.value, Math.round((hz * TURN) / rate)));
    const [cosine, sine] = [cosOfPhase(phase.value), sinOfPhase(phase.value)];
    const [a, b] = [lines[pair], lines[lines.length - 1 - pair]];
    turned[pair] = sub(mul(cosine, a), mul(sine, b));
    turned[lines.length - 1 - pair] = add(mul(sine, a), mul(cosine, b));
  });
  return turned;
}

/**
 * The gains of a line's bass and treble. The shelf between them has |H|² = 1 − s·(1 − treble²) at 1 kHz, where s is
 * DAMPING_AT_1_KHZ, and the bass makes up for that as far as it can without outlasting the middle by much.
 */
function gainsOf(lineSeconds: number, seconds: Real, damping: Real): Record<'middle' | 'bass' | 'treble', Real> {
  const loss = div(-60 * lineSeconds, seconds);
  const [middle, shelf] = [loss, mul(loss, damping, MOST_DAMPING)].map(decibelsToGain);
  const bass = div(middle, sqrt(sub(1, mul(DAMPING_AT_1_KHZ, sub(1, mul(shelf, shelf))))));
  return { middle, bass, treble: mul(bass, shelf) };
}

export const reverb = defineMultichannel({
  name: 'reverb~',
  help: 'A dense stereo reverb, from a small room to an endless hall.',
  example: '[loadbang] -> [metro 1500] -> [modal~] => [reverb~ 3 0.4] => [dac~]',
  args: ['seconds', 'mix'],
  inlets: {
    in: signal('Mono or stereo. Further channels are mixed into both sides.'),
    seconds: dual({ help: 'The time to fall by 60 dB, at 1 kHz.', unit: 's', default: 2, range: [0.1, 1000] }),
    mix: dual({ help: 'From dry, at 0, to wet, at 1, at equal power.', default: 0.25, range: [0, 1] }),
    damping: dual({ help: 'How much sooner the treble dies.', default: 0.4, range: [0, 1] }),
  },
  outlets: { out: signal('Two channels.') },
  attributes: {
    size: { help: 'Scales the distances between the walls.', default: 1, range: SIZES, fixed: true },
    predelay: { help: 'Delays the wet sound further.', unit: 'ms', default: 0, range: PREDELAYS, fixed: true },
  },
  create: () => ({ channels: () => 2 }),
  variant: (box) => ({
    size: within(floatOf(box.attribute('size'), 1), SIZES),
    predelay: within(floatOf(box.attribute('predelay')), PREDELAYS),
  }),
  kernel({ in: channels, seconds: [seconds], mix: [mix], damping: [damping] }, setup) {
    const { rate, connected, variant } = setup;
    const samplesOf = (milliseconds: number) => Math.max(1, Math.round((milliseconds * variant.size * rate) / 1000));
    const gliding = (gain: Real) => (connected.seconds || connected.damping ? gain : smoothed(gain, setup));
    const lengths = LINES.map(samplesOf);
    const gains = lengths.map((length) => gainsOf(length / rate, seconds, damping));

    // A pass leaves the share G of the power, so all passes add up to G / (1 − G). This makes the wet as loud as the dry.
    const kept = mul(sumOf(gains.map(({ middle }) => mul(middle, middle))), 1 / LINES.length);
    const send = gliding(sqrt(div(sub(1, kept), mul(kept, LINES.length))));
    // The diffusers ring too, and must die sooner than a short tail.
    const diffusion = (length: number) => gliding(min(DIFFUSION, decibelsToGain(div((-150 * length) / rate, seconds))));
    const dry = stereoOf(channels);
    const diffused = dry.map((x, side) =>
      DIFFUSERS[side]
        .map(samplesOf)
        .reduce(
          (y, length) => schroederAllPass(y, diffusion(length), length, (line) => line.tap(length)),
          mul(delayed(x, Math.round((variant.predelay * rate) / 1000)), send),
        ),
    );

    const lines = lengths.map(delayLine);
    const opening = 1 - portable.exp((-TWO_PI * DAMPING_HZ) / rate);
    const heard = lines.map((line, index) => {
      const [late, { bass, treble }] = [line.tap(lengths[index]), gains[index]];
      return add(mul(late, gliding(treble)), mul(onePole(late, opening), gliding(sub(bass, treble))));
    });
    hadamard(turning(heard, rate)).forEach((y, index) =>
      lines[index].write(add(mul(y, 1 / Math.sqrt(LINES.length)), diffused[index % 2])),
    );

    const [dryGain, wetGain] = [sub(1, mix), mix].map((share) => smoothed(sinOfTurns(mul(share, 0.25)), setup, 'mix'));
    const wet = SIGNS.map((signs) => sumOf(heard.map((y, index) => (signs[index] === '+' ? y : neg(y)))));
    return [dry.map((x, side) => add(mul(x, dryGain), mul(wet[side], wetGain)))];
  },
});
