/** Noise that follows the programme, as on magnetic tape. */
import {
  add,
  clamp,
  defineSignal,
  dual,
  max,
  monitor,
  mul,
  type Parameter,
  type Real,
  signal,
} from '../../../runtime/authoring/index.ts';
import { decibelsToGain, log10 } from '../../shared/dsp/index.ts';
import { GENTLE_Q, highShelf } from '../../shared/dsp/cookbook.ts';
import { envelope, kelletPink } from './parts/filters.ts';
import { white } from './parts/generators.ts';
import { draws, SEED_ATTRIBUTE, SEED_MESSAGE, seededXorshift } from './parts/seeding.ts';

const TIMES: Record<'attack' | 'release', Parameter> = {
  attack: { help: 'The time constant while the envelope rises.', unit: 'ms', default: 10, range: [0, 60000] },
  release: { help: 'The time constant while the envelope falls.', unit: 'ms', default: 100, range: [0, 60000] },
};

const follower = (floor: number) => ({
  args: ['level', 'floor', 'sensitivity'] as const,
  inlets: {
    in: signal('The programme.'),
    level: dual({ help: 'The level of the noise under a loud programme.', unit: 'dB', default: -24, range: [-96, 12] }),
    floor: dual({ help: 'How far the noise falls in silence.', unit: 'dB', default: floor, range: [-96, 0] }),
    sensitivity: dual({ help: 'Scales the envelope that the noise follows.', default: 1, range: [0, 2] }),
  },
  outlets: { out: signal('The input with the noise.'), noise: monitor('The noise alone.') },
  messages: SEED_MESSAGE,
  create: seededXorshift,
});

type Inputs = Readonly<Record<'in' | 'level' | 'floor' | 'sensitivity' | 'attack' | 'release', Real>>;

/** The noise rises from its floor to its level as the envelope goes from −40 dB to 0 dB. */
function following(source: Real, { in: x, level, floor, sensitivity, attack, release }: Inputs, rate: number): Real[] {
  const loudness = add(mul(log10(mul(envelope(x, attack, release, rate), sensitivity)), 20 / 40), 1);
  const noise = mul(source, decibelsToGain(level), clamp(max(decibelsToGain(floor), loudness), 0, 1));
  return [add(x, noise), noise];
}

export const tapehiss = defineSignal({
  name: 'tapehiss~',
  help: 'Adds tape hiss, which swells with its input.',
  example: '[osc~ 220] -> [*~ 0.2] -> [tapehiss~ -30] -> [dac~ 1]',
  ...follower(-12),
  attributes: {
    ...TIMES,
    shelf_freq: { help: 'The corner of the high shelf on the hiss.', unit: 'Hz', default: 5000, range: [20, 20000] },
    shelf_gain: { help: 'The gain of that shelf.', unit: 'dB', default: 3, range: [-24, 24] },
    ...SEED_ATTRIBUTE,
  },
  kernel(inputs, { rate }) {
    const shelf = { freq: inputs.shelf_freq, gain: inputs.shelf_gain, q: GENTLE_Q };
    return following(highShelf(kelletPink(white(draws(1)[0])), shelf, rate), inputs, rate);
  },
});

export const asperity = defineSignal({
  name: 'asperity~',
  help: "Adds the white noise of a tape's rough surface, which is heard only with the signal.",
  example: '[osc~ 220] -> [*~ 0.2] -> [asperity~ -30] -> [dac~ 1]',
  ...follower(-96),
  attributes: { ...TIMES, ...SEED_ATTRIBUTE },
  kernel: (inputs, { rate }) => following(white(draws(1)[0]), inputs, rate),
});

export const envfollow = defineSignal({
  name: 'envfollow~',
  help: "Follows a signal's magnitude, with one time to rise and another to fall.",
  example: 'hits = [*~] => [dac~]\n[pink~] -> hits\n[sparse~ 4] -> [envfollow~ 0 80] -> hits.1',
  args: ['attack', 'release'],
  inlets: { in: signal('The signal to follow.'), attack: dual(TIMES.attack), release: dual(TIMES.release) },
  outlets: { out: signal('The envelope.') },
  kernel: ({ in: x, attack, release }, { rate }) => envelope(x, attack, release, rate),
});
