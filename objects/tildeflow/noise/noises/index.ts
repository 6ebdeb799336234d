import {
  defineSignal,
  div,
  dual,
  floatOf,
  type Mask,
  mul,
  type Real,
  signal,
  type SignalBox,
  type SignalInstance,
  sub,
} from '../../../../runtime/authoring/index.ts';
import { FILTERED_COLOURS } from '../parts/colours.ts';
import { decayOver } from '../../../shared/dsp/envelopes.ts';
import { withinOne } from '../parts/filters.ts';
import { GLIDE_MILLISECONDS } from '../../../shared/dsp/smoothing.ts';
import { SEED_ATTRIBUTE, SEED_MESSAGE, seededXorshift } from '../parts/seeding.ts';
import { accurateColours, seededColours } from './accurate.ts';
import { classicColours } from './classic.ts';
import { fixedMix, glided, inPass, morph, type Parameter } from './morph.ts';

const isClassic = (box: SignalBox): boolean => floatOf(box.attribute('classic')) !== 0;

const ALL_COLOURS = [0, 1, 2, 3, 4, 5, 6];

/** Most boxes keep one colour for good. Compiling only that gives the same samples, and starts much sooner. */
interface Variant {
  readonly classic: boolean;
  /** The colours in the mix, if no message can change it. */
  readonly fixed?: readonly number[];
  readonly isAmpFixed: boolean;
}

function variant(box: SignalBox): Variant {
  const classic = isClassic(box);
  if (box.takesMessages(0)) return { classic, isAmpFixed: false };
  const type = Math.min(6, Math.max(0, box.parameter('type').get()));
  const position = box.parameter('morphing').get() > 0 ? type : Math.round(type);
  const fixed = ALL_COLOURS.filter((number) => Math.abs(position - number) < 1);
  return { classic, fixed, isAmpFixed: !box.takesMessages(1) };
}

function create(box: SignalBox): SignalInstance {
  let layout: string | undefined;
  return {
    ...(isClassic(box) ? seededXorshift(box) : seededColours(box)),
    prepare({ connected }) {
      // A cord made while the patch runs can call for other colours, whose states are laid out differently.
      const wanted = String(connected.type ? undefined : variant(box).fixed);
      if (wanted !== (layout ?? wanted)) box.clearState();
      layout = wanted;
    },
  };
}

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
  create,
  variant,
  kernel(inputs, { rate, overlap, connected, variant: { classic, fixed, isAmpFixed } }) {
    const forFloats = sub(1, decayOver(GLIDE_MILLISECONDS, rate));
    const forSignals = classic ? div(forFloats, 10) : sub(1, decayOver(1, rate));
    const [type, amp] = (['type', 'amp'] as const).map((name): Parameter => ({
      name,
      target: inputs[name],
      isSignal: connected[name],
      coefficient: connected[name] ? forSignals : forFloats,
    }));
    const allClassic = () => classicColours(rate, inputs.dc_blocking);
    const accurate = (numbers: readonly number[]) => accurateColours(numbers, rate / overlap);
    const only = (numbers: readonly number[]): Real[] =>
      classic ? allClassic().filter((_, number) => numbers.includes(number)) : accurate(numbers).map((next) => next());
    // A colour runs through the whole of a block in which it is heard, and stands still through the others.
    const asHeard = (isHeard: (number: number) => Mask): Real[] =>
      classic
        ? inPass(true, allClassic)
        : accurate(ALL_COLOURS).flatMap((next, number) => inPass(isHeard(number), () => [next()]));

    const level = isAmpFixed && !amp.isSignal ? amp.target : glided(amp);
    const mixed =
      fixed && !type.isSignal ? fixedMix(only(fixed), fixed, type.target) : morph(type, inputs.morphing, asHeard);
    return mul(classic ? mul(mixed, 0.4) : withinOne(mixed), level);
  },
});
