import { add, defineSignal, dual, min, mul, select, signal, sub } from '../../../runtime/authoring/index.ts';
import { log, pole } from '../../shared/dsp/index.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { decayOver } from '../../shared/dsp/envelopes.ts';
import { lowPassAt, withinOne } from './parts/filters.ts';
import { bipolar, isOdd, poisson, uniform } from './parts/generators.ts';
import { decibels, decibelsOff, gainOf } from './parts/levels.ts';
import { draws, SEED_ATTRIBUTE, SEED_MESSAGE, seededXorshift } from './parts/seeding.ts';

export const crackle = defineSignal({
  name: 'crackle~',
  help: 'Clicks at random times, most of them small and a few large.',
  example: '[crackle~ 20 -6 @surface -40] => [dac~]',
  args: ['density', 'level'],
  inlets: {
    density: dual({ help: 'Clicks a second, on average.', unit: 'Hz', default: 3, range: [0, 20000] }),
    level: dual(decibels('The level of the clicks: at 0, the largest reach 1.')),
  },
  outlets: { out: signal('The clicks and the surface noise.') },
  attributes: {
    decay: { help: 'The time in which a click falls to 1/e.', unit: 'ms', default: 1, range: [0, 1000] },
    surface: decibelsOff('The level of a steady bed of soft noise.'),
    ...SEED_ATTRIBUTE,
  },
  messages: SEED_MESSAGE,
  create: seededXorshift,
  kernel({ density, level, decay, surface }, setup) {
    const { rate } = setup;
    const [timing, size, bed] = draws(3);
    const height = min(mul(log(uniform(size)), -0.3), 1);
    const impulse = select(poisson(timing, density, rate), mul(height, select(isOdd(size), 1, -1)), 0);
    const clicks = withinOne(pole(impulse, decayOver(decay, rate)));
    // The same noise is spread over a wider band at a higher rate, so it is raised to match.
    const soft = lowPassAt(mul(bipolar(bed), Math.sqrt(rate / 48000)), 4000, rate);
    const band = sub(soft, lowPassAt(soft, 200, rate));
    return add(mul(clicks, smoothed(gainOf(level), setup, 'level')), mul(band, smoothed(gainOf(surface), setup)));
  },
});
