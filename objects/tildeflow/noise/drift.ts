import { defineSignal, dual, setting, signal } from '../../../runtime/authoring/index.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { wander } from '../../shared/dsp/wander.ts';
import { GENERATOR, SEED_ATTRIBUTE, seededXorshift } from './parts/seeding.ts';

export const drift = defineSignal({
  name: 'drift~',
  help: 'Smooth random motion, for gusts, vibrato and whatever else should never be steady.',
  example: 'tone = [svf~ @q 4] -> [dac~ 1]\n[noises~ pink] -> tone\n[drift~ 2] -> [*~ 400] -> [+~ 800] -> tone.freq',
  args: ['rate'],
  inlets: { rate: dual({ help: 'New values a second.', unit: 'Hz', default: 1, range: [0, 20000] }) },
  outlets: { out: signal('The motion, between −1 and 1.') },
  attributes: SEED_ATTRIBUTE,
  messages: { 'seed N': 'Changes to the motion of seed N.' },
  create: seededXorshift,
  kernel: ({ rate }, setup) => wander(smoothed(rate, setup, 'rate'), setup.rate, setting(GENERATOR)),
});
