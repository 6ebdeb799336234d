import {
  defineSignal,
  div,
  dual,
  floatOf,
  mul,
  signal,
  type SignalBox,
  sub,
} from '../../../runtime/authoring/index.ts';
import { FILTERED_COLOURS } from '../parts/colours.ts';
import { decayOver, withinOne } from '../parts/filters.ts';
import { GLIDE_MILLISECONDS } from '../parts/levels.ts';
import { SEED_ATTRIBUTE, SEED_MESSAGE, seededXorshift } from '../parts/seeding.ts';
import { accurateColours, seededColours } from './accurate.ts';
import { classicColours } from './classic.ts';
import { glided, morph, type Parameter } from './morph.ts';

const isClassic = (box: SignalBox): boolean => floatOf(box.attribute('classic')) !== 0;

export const noises = defineSignal({
  name: 'noises~',
  help: 'Seven colours of noise at one level, with a continuous morph between neighbours.',
  example: '[osc~ 0.1] -> [*~ 0.5] -> [+~ 1.5] -> [noises~ pink 0.8] => [dac~]',
  args: ['type', 'amp'],
  inlets: {
    type: dual({
      help: 'The colour: 0 white, 1 pink, 2 brown, 3 blue, 4 violet, 5 grey, 6 velvet, or a mix of two neighbours.',
      default: 0,
      range: [0, 6],
      names: { ...FILTERED_COLOURS, velvet: 6 },
    }),
    amp: dual({ help: 'At 1, every colour has −20 dBFS RMS from 20 Hz to 20 kHz.', default: 0.5, range: [0, 1] }),
  },
  outlets: { out: signal('The noise.') },
  attributes: {
    morphing: { help: '0 snaps to the nearest colour.', default: 1, range: [0, 1] },
    classic: {
      help: '1 gives the colours of the Max external, which are less true.',
      default: 0,
      range: [0, 1],
      fixed: true,
    },
    dc_blocking: { help: "0 leaves out the DC blocker of classic mode's brown.", default: 1, range: [0, 1] },
    ...SEED_ATTRIBUTE,
  },
  messages: { 'white, pink, brown, blue, violet, grey, velvet': 'Goes to that colour.', ...SEED_MESSAGE },
  create: (box) => (isClassic(box) ? seededXorshift(box) : seededColours(box)),
  variant: isClassic,
  kernel(inputs, { rate, overlap, connected, variant: classic }) {
    const forFloats = sub(1, decayOver(GLIDE_MILLISECONDS, rate));
    const forSignals = classic ? div(forFloats, 10) : sub(1, decayOver(1, rate));
    const [type, amp] = (['type', 'amp'] as const).map((name): Parameter => ({
      name,
      target: inputs[name],
      isSignal: connected[name],
      coefficient: connected[name] ? forSignals : forFloats,
    }));
    if (classic)
      return mul(
        morph(type, inputs.morphing, () => classicColours(rate, inputs.dc_blocking)),
        0.4,
        glided(amp),
      );
    return mul(
      withinOne(morph(type, inputs.morphing, (isHeard) => accurateColours(rate / overlap, isHeard))),
      glided(amp),
    );
  },
});
