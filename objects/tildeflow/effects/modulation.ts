/** Delays that move, and so bend the pitch: by the slope of the delay, as a share of the speed. */
import {
  add,
  defineMultichannel,
  defineSignal,
  delayLine,
  div,
  dual,
  int,
  type Int,
  mul,
  type Num,
  type Real,
  setting,
  signal,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { cubicTap } from '../../shared/dsp/delays.ts';
import { sumOf } from '../../shared/dsp/fir.ts';
import { cosOfPhase, phaseOf, sinOfTurns, TURN, TWO_PI } from '../../shared/dsp/index.ts';
import { lagging, smoothed } from '../../shared/dsp/smoothing.ts';
import { wander } from '../../shared/dsp/wander.ts';
import { followingInput } from '../../shared/routines.ts';
import { GENERATOR, SEED_ATTRIBUTE, seededXorshift } from '../noise/parts/seeding.ts';

/** A change of depth moves the delay too. Spread over this time constant, it bends the pitch little. */
const DEPTH_LAG_MILLISECONDS = 300;

/** From −1 to 1, around `hz`: its speed wanders by a share of that. */
function unsteadyCosine(hz: Num, share: number, rate: number, key: Int): Real {
  const phase = state('i32');
  phase.set(int.add(phase.value, phaseOf(mul(hz, 1 / rate, add(1, mul(share, wander(mul(hz, 0.6), rate, key)))))));
  return cosOfPhase(int.add(phase.value, key));
}

const [MOST_PERCENT, SLOWEST_WOW] = [20, 0.1];
const FLUTTER_HZ = 9;
/** The steepest slope of `wander`, between values that lie further apart than nine pairs in ten. */
const WANDER_SLOPE = 2.1;
/** The share of a wobble that repeats, as a reel or capstan turns. The rest is random. */
const PERIODIC = 0.7;
/** Its parts seldom peak at once. */
const CREST = 1.12;

/** A delay in seconds, never negative, whose slope peaks near `depth`. */
function wobble(depth: Real, hz: Num, rate: number, key: Int): Real {
  const keyOf = (part: number) => int.mul(int.add(key, part), 0x2c1b3c6d);
  const shape = add(
    mul(add(1, unsteadyCosine(hz, 0.15, rate, keyOf(1))), PERIODIC / TWO_PI),
    mul(add(1, wander(mul(hz, 2), rate, keyOf(2))), (1 - PERIODIC) / (2 * WANDER_SLOPE)),
  );
  return mul(lagging(div(mul(depth, CREST), hz), DEPTH_LAG_MILLISECONDS, rate), shape);
}

export const wow = defineMultichannel({
  name: 'wow~',
  help: 'The unsteady speed of a tape or a record: slow wow and quick flutter, alike in all channels.',
  example: '[tri~ 440] -> [*~ 0.2] -> [wow~ 1 0.6] => [dac~]',
  args: ['percent', 'rate'],
  inlets: {
    in: signal('Any number of channels.'),
    percent: dual({
      help: 'How far the pitch strays at its peaks. 6 is a semitone.',
      default: 0.4,
      range: [0, MOST_PERCENT],
    }),
    rate: dual({
      help: 'How often the wow comes round. A record at 33⅓ has 0.56.',
      unit: 'Hz',
      default: 0.8,
      range: [SLOWEST_WOW, 50],
    }),
  },
  outlets: { out: signal('The wavering signal, a little late.') },
  attributes: {
    flutter: { help: `The share of the straying that is flutter, near ${FLUTTER_HZ} Hz.`, default: 0.2, range: [0, 1] },
    ...SEED_ATTRIBUTE,
  },
  create: (box) => ({ inlets: seededXorshift(box).inlets, ...followingInput() }),
  kernel({ in: channels, percent: [percent], rate: [hz], flutter }, { rate }) {
    const [key, depth] = [setting(GENERATOR), mul(percent, 0.01)];
    const slow = wobble(mul(depth, sub(1, flutter)), hz, rate, key);
    const quick = wobble(mul(depth, flutter), FLUTTER_HZ, rate, int.add(key, 2));
    const delay = add(2, mul(add(slow, quick), rate));
    const longestSeconds = (0.5 * MOST_PERCENT * 0.01) / SLOWEST_WOW;
    const wavering = (x: Real) => {
      const line = delayLine(longestSeconds * rate + 4);
      const late = cubicTap(line, delay);
      line.write(x);
      return late;
    };
    return [channels.map(wavering)];
  },
});

/** Three copies, each with its least delay in ms and its share of the rate, so that they never move in step. */
const CHORUS_VOICES = [
  [9, 1],
  [14.3, 1.31],
  [21.1, 0.77],
];
const MOST_DEPTH = 20;

export const chorus = defineSignal({
  name: 'chorus~',
  help: 'Thickens a sound with three copies that drift in pitch, differently in each channel.',
  example: '[saw~ 220] -> [*~ 0.1] -> [chorus~ 4 0.5] => [dac~]',
  args: ['depth', 'rate', 'mix'],
  inlets: {
    in: signal('Any signal.'),
    depth: dual({ help: 'How far the delay of a copy moves.', unit: 'ms', default: 3, range: [0, MOST_DEPTH] }),
    rate: dual({ help: 'How often it moves to and fro.', unit: 'Hz', default: 0.6, range: [0, 20] }),
    mix: dual({ help: 'From the input alone, at 0, to the copies alone, at 1.', default: 0.5, range: [0, 1] }),
  },
  outlets: { out: signal('The thickened signal.') },
  attributes: SEED_ATTRIBUTE,
  create: seededXorshift,
  kernel({ in: x, depth, rate: hz, mix }, setup) {
    const perMillisecond = setup.rate / 1000;
    const line = delayLine((CHORUS_VOICES.at(-1)![0] + MOST_DEPTH) * perMillisecond + 4);
    const swing = single(lagging(mul(depth, perMillisecond / 2), DEPTH_LAG_MILLISECONDS, setup.rate));
    const copies = CHORUS_VOICES.map(([least, speed], index) => {
      const key = int.add(int.mul(setting(GENERATOR), 0x2c1b3c6d), Math.round((index * TURN) / 3));
      const motion = add(1, unsteadyCosine(mul(hz, speed), 0.1, setup.rate, key));
      return cubicTap(line, add(Math.max(1, least * perMillisecond), mul(swing, motion)));
    });
    line.write(x);
    const [dry, wet] = [sub(1, mix), mix].map((share) => smoothed(sinOfTurns(mul(share, 0.25)), setup, 'mix'));
    return add(mul(x, dry), mul(sumOf(copies), wet, 1 / Math.sqrt(copies.length)));
  },
});
