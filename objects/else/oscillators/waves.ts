/** The plain waves, which are not band-limited. */
import {
  abs,
  add,
  and,
  dual,
  eq,
  lt,
  type Mask,
  mul,
  neg,
  type Num,
  type ObjectDeclaration,
  or,
  previous,
  type Real,
  select,
  signal,
  single,
  spare,
  sub,
} from '../../../runtime/authoring/index.ts';
import { cosOfTurns, exp, sinOfTurns } from '../../shared/dsp/index.ts';
import { signalObject } from '../parts/declare.ts';
import { heard } from '../parts/examples.ts';
import type { Cycle } from '../parts/frequencies.ts';
import { fractional, indicator, skewedTriangle } from '../parts/kernels.ts';
import {
  FREQUENCY_INLET,
  markedPhase,
  oscillator,
  OSCILLATOR,
  PHASE_INLETS,
  phaseAt,
  type PhaseInputs,
  type PhaseSetup,
  tuningOf,
} from './phase.ts';

export const fallingSaw = (phase: Real): Real => sub(1, mul(2, phase));
export const centredSaw = (phase: Real): Real => sub(mul(2, phase), select(lt(phase, 0.5), 0, 2));
export const triangle = (phase: Real): Real => sub(1, abs(sub(mul(4, fractional(add(phase, 0.25))), 2)));
export const skewedSaw = (phase: Real, width: Real): Real => sub(mul(2, skewedTriangle(phase, width)), 1);

const describedAs = (name: string, help: string) => ({
  name,
  help,
  example: heard(`${name} 110`),
  ...OSCILLATOR,
  outlets: { out: signal('The wave.') },
  variant: tuningOf,
});

type Kernel<Inputs> = (inputs: Inputs, setup: PhaseSetup) => Num | Num[];

export const plainOscillator = (name: string, help: string, kernel: Kernel<PhaseInputs>, own = {}): ObjectDeclaration =>
  signalObject({
    ...describedAs(name, help),
    args: ['freq', 'phase'],
    inlets: { freq: FREQUENCY_INLET, ...PHASE_INLETS },
    create: (box, given) => oscillator(box, given, 1),
    kernel,
    ...own,
  });

export const widthOscillator = (
  name: string,
  help: string,
  width: number,
  kernel: Kernel<PhaseInputs & { readonly width: Real }>,
  own = {},
): ObjectDeclaration =>
  signalObject({
    ...describedAs(name, help),
    args: ['freq', 'width', 'phase'],
    inlets: {
      freq: FREQUENCY_INLET,
      width: dual({ help: 'The shape of the cycle.', default: width, range: [0, 1] }),
      ...PHASE_INLETS,
    },
    create: (box, given) => oscillator(box, given, 2),
    kernel,
    ...own,
  });

const shaped = (name: string, help: string, shape: (phase: Real) => Real) =>
  plainOscillator(name, help, (inputs, setup) => shape(phaseAt(inputs, setup)));

/** Whatever the width, each cycle has a high sample and a low one. */
export const isHigh = ({ phase, hasRisen }: Cycle, step: Real, width: Real): Mask =>
  or(hasRisen, and(lt(phase, width), lt(add(phase, step), 1)));

const pulseWave = (name: string, help: string, low: number) =>
  widthOscillator(name, help, 0.5, (inputs, setup) => {
    const marked = markedPhase(inputs, setup, 'sync first');
    return select(isHigh(marked, marked.step, inputs.width), 1, low);
  });

/** e^−(s·(2·phase − 1))², where s = 2 + 148·width⁴ */
const gaussian = widthOscillator(
  'gaussian~',
  'A bell curve in each cycle, narrower as the width grows.',
  0,
  (inputs, setup) => {
    const squared = mul(inputs.width, inputs.width);
    const x = mul(add(2, mul(148, squared, squared)), single(fallingSaw(phaseAt(inputs, setup))));
    return exp(neg(mul(x, x)));
  },
);

const impulse2 = widthOscillator(
  'impulse2~',
  'An impulse of 1 at the start of each cycle, and one of -1 at the width.',
  0.5,
  (inputs, setup) => {
    const marked = markedPhase(inputs, setup, 'sync first');
    const side = select(isHigh(marked, marked.step, inputs.width), 1, -1);
    return select(eq(side, previous(side)), 0, side);
  },
  { aliases: ['imp2~'] },
);

export const waves = [
  shaped('sine~', 'A sine oscillator.', sinOfTurns),
  shaped('cosine~', 'A cosine oscillator.', cosOfTurns),
  shaped('saw~', 'A sawtooth that falls from 1 to -1.', fallingSaw),
  shaped('saw2~', 'A rising sawtooth that starts at 0.', centredSaw),
  shaped('tri~', 'A triangle wave that starts at 0.', triangle),
  shaped('parabolic~', 'A wave of two parabolas, close to a sine.', (phase) => {
    const x = centredSaw(phase);
    return mul(4, x, sub(1, abs(x)));
  }),
  widthOscillator(
    'vsaw~',
    'A wave that goes from falling sawtooth through triangle to rising sawtooth.',
    0,
    (inputs, setup) => skewedSaw(phaseAt(inputs, setup), inputs.width),
  ),
  pulseWave('square~', 'A pulse wave between -1 and 1.', -1),
  pulseWave('pulse~', 'A pulse wave between 0 and 1.', 0),
  gaussian,
  plainOscillator(
    'impulse~',
    'One sample of 1 in each cycle.',
    (inputs, setup) => indicator(markedPhase(inputs, setup).isStarting),
    {
      aliases: ['imp~'],
    },
  ),
  impulse2,
  plainOscillator(
    'pimp~',
    'A ramp from 0 to 1, with an impulse at the start of each cycle.',
    (inputs, setup) => {
      const { phase, isStarting } = markedPhase(inputs, setup);
      return [phase, indicator(isStarting)];
    },
    { outlets: { ramp: signal('The phase.'), impulse: spare('The impulses.') } },
  ),
];
