/** Resonators, and banks of them or of sines. */
import {
  add,
  type Atoms,
  div,
  double,
  dual,
  mul,
  type Real,
  select,
  signal,
  single,
  spare,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { cos, sin, sinOfTurns, TWO_PI } from '../../shared/dsp/index.ts';
import { running } from '../oscillators/modulation.ts';
import { FREQUENCY_INLET, OSCILLATOR } from '../oscillators/phase.ts';
import { bank } from '../parts/bank.ts';
import { signalObject } from '../parts/declare.ts';
import { heard, onNoise } from '../parts/examples.ts';
import { BANG, decayFactor, once, onset, samplesOf, tempered } from '../parts/kernels.ts';
import { choice, CLEAR, clearable, isSet, recompiling } from '../parts/modes.ts';
import { resonating } from './biquads.ts';
import { angleOf, qOfDecay } from './coefficients.ts';
import { FILTER_INPUT, FILTER_OUTLET, hertz } from './ports.ts';

const RESPONSE = choice('response', ['bp', 'lop', 'hip']);
const RESPONSE_SHAPES = { bp: 'resonant', lop: 'lowpass', hip: 'highpass' } as const;
const RESPONSE_MESSAGES = { 'bp, lop, hip': 'Makes it a band-pass, as at first, a low-pass or a high-pass.' };

const DECAY = dual({ help: 'The time to fall by 60 dB.', unit: 'ms' });
const RESONATOR_INLETS = {
  freq: hertz('The frequency at which it rings.'),
  in: signal('What excites it.'),
  decay: DECAY,
};
const QUADRATURE = { real: signal('The ringing, as a cosine.'), imaginary: spare('The ringing, as a sine.') };

const struck = (box: string, inlet = 'in') =>
  `bell = [else/${box}]\n[else/impulse~ 20] -> bell.${inlet}\nbell -> [*~ 0.1] => [dac~]`;

function ringing(mode: keyof typeof RESPONSE_SHAPES, x: Real, freq: Real, decay: Real, rate: number): Real {
  const angle = angleOf(freq, rate);
  return resonating(RESPONSE_SHAPES[mode], x, angle, qOfDecay(decay, angle, rate));
}

/** y = x + r·e^(iω)·y₁ */
function complexRinging(x: Real, freq: Real, decay: Real, rate: number): [Real, Real] {
  const [radius, angle] = [single(decayFactor(samplesOf(decay, rate))), mul(double(freq), TWO_PI / rate)];
  const [c, s] = [mul(radius, single(cos(angle))), mul(radius, single(sin(angle)))];
  const [re, im] = [state(), state()];
  return [re.set(add(x, sub(mul(c, re.value), mul(s, im.value)))), im.set(add(mul(c, im.value), mul(s, re.value)))];
}

const resonator = signalObject({
  name: 'resonator~',
  help: 'A biquad that rings at a frequency for a given time.',
  example: struck('resonator~ 500 300'),
  flags: { '-lop': 'As `lop`.', '-hip': 'As `hip`.' },
  args: ['freq', 'decay'],
  inlets: RESONATOR_INLETS,
  outlets: FILTER_OUTLET,
  messages: { ...CLEAR, ...RESPONSE_MESSAGES },
  create: (box) => clearable(box, RESPONSE.messages(box)),
  variant: RESPONSE.of,
  kernel: ({ freq, in: x, decay }, { rate, variant }) => ringing(variant, x, freq, decay, rate),
});

const resonator2 = signalObject({
  name: 'resonator2~',
  help: 'A complex pole that rings at a frequency for a given time, as loud as the impulse that strikes it.',
  example: struck('resonator2~ 500 300'),
  args: ['freq', 'decay'],
  inlets: RESONATOR_INLETS,
  outlets: QUADRATURE,
  messages: CLEAR,
  create: (box) => clearable(box),
  kernel: ({ freq, in: x, decay }, { rate }) => complexRinging(x, freq, decay, rate),
});

const damped = signalObject({
  name: 'damp.osc~',
  help: 'A sine that dies away after each trigger.',
  example: struck('damp.osc~ 500 300', 'trigger'),
  flags: { '-midi': 'As `midi 1`.' },
  args: ['freq', 'decay'],
  inlets: { freq: FREQUENCY_INLET, trigger: signal('It is struck at this level when it leaves 0.'), decay: DECAY },
  outlets: QUADRATURE,
  attributes: { midi: OSCILLATOR.attributes.midi },
  messages: { 'FREQ VELOCITY': 'Sets the frequency and strikes it, at full level for 127.' },
  create(box) {
    function list([freq, velocity]: Atoms): void {
      if (typeof freq === 'number') box.parameter('freq').set(freq);
      if (typeof velocity === 'number') box.cell(BANG).set(velocity / 127);
    }
    return { inlets: [{ list, messages: recompiling(box, 'midi') }] };
  },
  variant: (box) => isSet(box, 'midi'),
  kernel: ({ freq, trigger, decay }, { rate, variant: isPitch }) =>
    complexRinging(add(select(onset(trigger), trigger, 0), once(BANG)), isPitch ? tempered(freq) : freq, decay, rate),
});

const BANK_EXAMPLE = '-partial 400 910 1370 -decay 500 300 200';
const RESONATOR_LISTS = {
  partial: ["Each resonator's frequency, over the first inlet's.", 1],
  decay: ["Each resonator's time to fall by 60 dB, in milliseconds.", 0],
} as const;
const OLDER_FLAGS = { '-freq N': 'As the argument.', '-ratio N…': 'An older name for `-partial`.' };
const BANK_INLETS = {
  freq: dual({ help: 'Multiplies every frequency.', default: 1 }),
  in: signal('What excites them.'),
  time: dual({ help: 'Multiplies every decay time.', default: 1 }),
};

const resonbank = bank({
  name: 'resonbank~',
  help: 'A bank of [resonator~].',
  example: struck(`resonbank~ ${BANK_EXAMPLE}`),
  lists: RESONATOR_LISTS,
  flags: OLDER_FLAGS,
  inlets: BANK_INLETS,
  outlets: FILTER_OUTLET,
  mode: { choice: RESPONSE, messages: RESPONSE_MESSAGES },
  member: ({ freq, in: x, time, partial, decay }, rate, mode) => [
    ringing(mode!, x, mul(freq, partial), mul(time, decay), rate),
  ],
});

const resonbank2 = bank({
  name: 'resonbank2~',
  help: 'A bank of [resonator2~].',
  example: struck(`resonbank2~ ${BANK_EXAMPLE}`),
  lists: RESONATOR_LISTS,
  flags: OLDER_FLAGS,
  inlets: BANK_INLETS,
  outlets: QUADRATURE,
  member: ({ freq, in: x, time, partial, decay }, rate) =>
    complexRinging(x, mul(freq, partial), mul(time, decay), rate),
});

const bpbank = bank({
  name: 'bpbank~',
  help: 'A bank of [bandpass~].',
  example: onNoise('bpbank~ -freq 300 900 2200 -q 10 10 20'),
  lists: { freq: ["Each filter's centre, in Hz.", 0], q: ["Each filter's Q.", 1] },
  inlets: { in: FILTER_INPUT },
  outlets: FILTER_OUTLET,
  member: ({ in: x, freq, q }, rate) => [resonating('bandpass', x, angleOf(freq, rate), q)],
});

export const oscbank = bank({
  name: 'oscbank~',
  help: 'A bank of sines.',
  example: heard('oscbank~ 220 -partial 1 2.1 2.9 -amp 1 0.5 0.3'),
  lists: {
    partial: ["Each sine's frequency, over the inlet's.", 1],
    phase: ["Added to each sine's phase, in turns.", 0],
  },
  flags: { '-freq N': 'As the argument.' },
  inlets: { freq: BANK_INLETS.freq },
  outlets: { out: signal('The sines.') },
  member: ({ freq, partial, phase }, rate) => [sinOfTurns(add(running(div(double(mul(freq, partial)), rate)), phase))],
});

export const resonators = [resonator, resonator2, damped, resonbank, resonbank2, bpbank];
