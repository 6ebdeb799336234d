import {
  abs,
  add,
  type Atoms,
  cell,
  defineSignal,
  div,
  eq,
  floatOf,
  gt,
  lt,
  max,
  min,
  mul,
  numbered,
  portable,
  previous,
  type Real,
  select,
  setting,
  signal,
  state,
  sub,
} from '../../runtime/authoring/index.ts';
import { delayed } from '../shared/dsp/delays.ts';
import { decibelsToGain, exp2, pow } from '../shared/dsp/index.ts';
import { argument } from '../shared/messages.ts';

const [LIMITING, CRACKING, COMPRESSING] = [0, 1, 2];

/** Levels are in Pd's decibels, where 100 is 1. A release is the milliseconds in which the gain doubles. */
const DEFAULTS = {
  mode: LIMITING,
  limit: 100,
  hold: 30,
  release: 138.925,
  crack: 110,
  crackHold: 5,
  crackRelease: 14.2,
  threshold: 100,
  ratio: 1,
};
type Name = keyof typeof DEFAULTS;

const valueOf = (name: Name): Real => setting(cell(name, 'f32'));
const levelOf = (name: Name): Real => decibelsToGain(sub(valueOf(name), 100));

/** sinc(d)·cos(π·d / 10), for a sample at the distance d. */
const weightAt = (d: number): number => (portable.sin(Math.PI * d) / (Math.PI * d)) * portable.cos((Math.PI * d) / 10);

/** The greatest magnitude at the sample four back, and a third of a sample to either side of it. */
function truePeak(x: Real): Real {
  const taps = [x];
  while (taps.length < 9) taps.push(previous(taps.at(-1)!));
  // As measured, zexy has a sample from two blocks ago in the place of the newest.
  taps[0] = delayed(x, 128);
  const between = (offset: number) => abs(add(0, ...taps.map((tap, i) => mul(tap, weightAt(i - 4 + offset)))));
  return max(abs(taps[4]), between(1 / 3), between(-1 / 3));
}

/** Drops at once to `allowed`, holds, and then rises exponentially to 1. */
function following(allowed: Real, hold: Real, release: Real, rate: number): Real {
  const [gain, held] = [state('f32', { startsAt: 1 }), state()];
  const drops = lt(allowed, gain.value);
  held.set(select(drops, mul(hold, rate / 1000), max(0, sub(held.value, 1))));
  const rise = exp2(div(1000 / rate, max(release, 1000 / rate)));
  // The floor lets it recover from an infinite peak.
  const risen = min(1, mul(max(gain.value, 1e-12), rise));
  return gain.set(select(drops, allowed, select(gt(held.value, 0), gain.value, risen)));
}

const channelCount = (args: Atoms): number => Math.max(1, args.length);

export const limiter = defineSignal({
  name: 'limiter~',
  help: 'Gives the gain that keeps its signals under a limit. Multiply them by it, after a short delay.',
  example: `loud = [osc~ 220] -> [*~ 4]
limited = [*~] -> [*~ 0.1] => [dac~]
loud -> [zexy/z~ 64] -> limited
loud -> [zexy/limiter~] -> limited.1`,
  args: [argument('inlets', 'rest', 'Any words, one for each signal.')],
  inlets: (args: Atoms) => numbered('in', channelCount(args), signal('A signal.')),
  outlets: { out: signal('The gain, up to 1.') },
  messages: {
    'mode 0|1|2':
      'Limits, limits with a quicker stage for cracks, or compresses. LIMIT, CRACK and COMPRESS do the same.',
    'limit DB': 'Sets the limit. 100, the default, is an amplitude of 1.',
    'set DB HOLD RELEASE': 'Also sets the milliseconds for which the gain is held, and in which it doubles.',
    'set2 DB HOLD RELEASE': 'The same for cracks, which are what is above this level.',
    'limits DB DB': 'Sets both levels.',
    'compress DB THRESHOLD RATIO': 'Compresses above a threshold; 0.5 halves the decibels.',
    'treshold DB, ratio N': 'Set one of those.',
    print: 'Writes the settings to the console.',
  },
  create(box) {
    const names = Object.keys(DEFAULTS) as Name[];
    const cellOf = (name: Name) => box.cell(cell(name, 'f32'));
    const setter =
      (...changed: Name[]) =>
      (atoms: Atoms) =>
        changed.slice(0, atoms.length).forEach((name, i) => cellOf(name).set(floatOf(atoms[i])));
    setter(...names)(Object.values(DEFAULTS));
    const mode = setter('mode');
    const messages = {
      mode,
      LIMIT: () => mode([LIMITING]),
      CRACK: () => mode([CRACKING]),
      COMPRESS: () => mode([COMPRESSING]),
      limit: setter('limit'),
      limits: setter('limit', 'crack'),
      set: setter('limit', 'hold', 'release'),
      set2: setter('crack', 'crackHold', 'crackRelease'),
      compress: (atoms: Atoms) => setter('mode', 'limit', 'threshold', 'ratio')([COMPRESSING, ...atoms]),
      treshold: setter('threshold'),
      threshold: setter('threshold'),
      ratio: setter('ratio'),
      print: () => box.post(names.map((name) => `${name} ${Number(cellOf(name).get().toFixed(3))}`).join(', ')),
    };
    return { inlets: [{ messages }] };
  },
  variant: (box) => channelCount(box.args),
  // gain = min(limit / peak, (threshold / peak)^(1 − ratio)), times a second stage for what is above the crack level.
  kernel(inputs, { rate, variant: length }) {
    const peak = max(1e-12, ...Array.from({ length }, (_, i) => truePeak(inputs[`in${i}`])));
    const inMode = (mode: number, gain: Real) => select(eq(valueOf('mode'), mode), min(1, gain), 1);
    const cracked = inMode(CRACKING, div(levelOf('crack'), peak));
    const compressed = inMode(COMPRESSING, pow(min(1, div(levelOf('threshold'), peak)), sub(1, valueOf('ratio'))));
    const allowed = min(compressed, div(levelOf('limit'), mul(peak, cracked)));
    return mul(
      following(allowed, valueOf('hold'), valueOf('release'), rate),
      following(cracked, valueOf('crackHold'), valueOf('crackRelease'), rate),
    );
  },
});
