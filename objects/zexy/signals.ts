/** Arithmetic on signals, their routing, and a delay. */
import {
  abs,
  and,
  type Atoms,
  cell,
  control,
  defineSignal,
  delayLine,
  div,
  dual,
  eq,
  floatOf,
  gt,
  int,
  lt,
  type Mask,
  mul,
  ne,
  numbered,
  or,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  trunc,
} from '../../runtime/authoring/index.ts';
import { clamp, intOf } from '../shared/messages.ts';
import { powerOfTwoFrom } from '../shared/routines.ts';
import { PORT_WORDS, portCount } from './routing.ts';

const IN = { in: signal('The signal.') };
const OUT = { out: signal('The result.') };

const comparison = (name: string, aliases: string[], holds: string, test: (left: Real, right: Real) => Mask) =>
  defineSignal({
    name,
    aliases,
    help: `Gives 1 where ${holds}, and otherwise 0.`,
    example: `[phasor~ 110] -> [*~ 2] -> [zexy/${name} 1] -> [*~ 0.1] => [dac~]`,
    args: ['right'],
    inlets: { left: signal('The left signal.'), right: dual({ help: 'The right signal.' }) },
    outlets: OUT,
    kernel: ({ left, right }) => select(test(left, right), 1, 0),
  });

const isTrue = (x: Real): Mask => ne(trunc(x), 0);
const signOf = (x: Real): Real => select(gt(x, 0), 1, select(lt(x, 0), -1, 0));

const sgn = defineSignal({
  name: 'sgn~',
  help: 'Gives the sign of a signal: -1, 0 or 1.',
  example: '[osc~ 110] -> [zexy/sgn~] -> [*~ 0.1] => [dac~]',
  inlets: IN,
  outlets: OUT,
  kernel: ({ in: x }) => signOf(x),
});

const absgn = defineSignal({
  name: 'absgn~',
  help: 'Splits a signal into its size and its sign.',
  example: '[osc~ 110] -> [zexy/absgn~] -> [*~ 0.1] -> [dac~]',
  inlets: IN,
  outlets: { size: signal('The absolute value.'), sign: signal('-1, 0 or 1.') },
  kernel: ({ in: x }) => [abs(x), signOf(x)],
});

const STEPS = cell('steps', 'f32');

const quantize = defineSignal({
  name: 'quantize~',
  help: 'Rounds a signal towards zero, to a number of steps between 0 and 1.',
  example: '[osc~ 110] -> [zexy/quantize~ 4] -> [*~ 0.1] => [dac~]',
  args: [{ name: 'steps', type: 'float', help: 'Default: 32768.' }],
  inlets: { in: signal('The signal. A float sets the steps; 0 leaves the signal as it is.') },
  outlets: OUT,
  messages: { '8bit, 16bit': 'Sets 128 or 32768 steps.' },
  create(box) {
    const float = (steps: number) => box.cell(STEPS).set(steps);
    float(floatOf(box.args[0]) || 32768);
    return { inlets: [{ float, messages: { '8bit': () => float(128), '16bit': () => float(32768) } }] };
  },
  kernel({ in: x }) {
    const steps = setting(STEPS);
    return select(gt(steps, 0), mul(trunc(mul(x, steps)), div(1, steps)), x);
  },
});

const [DELAY, CAPACITY] = [cell('delay', 'i32'), cell('capacity', 'i32')];
const LONGEST_DELAY = 2 ** 27;

const z = defineSignal({
  name: 'z~',
  help: 'Delays a signal by a whole number of samples.',
  example: '[phasor~ 110] -> [zexy/z~ 64] -> [*~ 0.1] => [dac~]',
  args: ['delay'],
  inlets: {
    in: signal('The signal. A float sets the delay.'),
    delay: control('In samples. A change empties it. Default: 1.'),
  },
  outlets: OUT,
  create(box) {
    const [delay, capacity] = [box.cell(DELAY), box.cell(CAPACITY)];
    function float(value: number): void {
      const samples = clamp(intOf(value), 0, LONGEST_DELAY);
      if (samples !== delay.get()) box.clearState();
      delay.set(samples);
      // The line only grows, so that few changes need a new module.
      if (samples < capacity.get()) return;
      capacity.set(powerOfTwoFrom(Math.max(256, samples)));
      box.recompile();
    }
    float(floatOf(box.args[0], 1));
    return { inlets: [{ float }, { float }] };
  },
  variant: (box) => box.cell(CAPACITY).get(),
  kernel({ in: x }, { variant: capacity }) {
    const line = delayLine(capacity);
    line.write(x);
    return line.tap(setting(DELAY));
  },
});

const CHOICE = cell('choice', 'i32');

function choosing(box: SignalBox) {
  function float(index: number): void {
    if (index >= 0 && index < portCount(box.args)) box.cell(CHOICE).set(Math.trunc(index));
    else box.warn(`it has no port ${index}`, 'They count from 0.');
  }
  return { inlets: [{ float }] };
}

const multiplex = defineSignal({
  name: 'multiplex~',
  aliases: ['mux~'],
  help: 'Passes one of its signals.',
  example: '[osc~ 110] -> [zexy/multiplex~ a b c] -> [*~ 0.1] => [dac~]',
  args: PORT_WORDS,
  inlets: (args: Atoms) => numbered('in', portCount(args), signal('A signal. A float at the first picks one, from 0.')),
  outlets: OUT,
  create: choosing,
  variant: (box) => portCount(box.args),
  kernel: (inputs, { variant: length }) =>
    Array.from({ length }, (_, i) => inputs[`in${i}`]).reduce((others, x, i) =>
      select(int.eq(setting(CHOICE), i), x, others),
    ),
});

const demultiplex = defineSignal({
  name: 'demultiplex~',
  aliases: ['demux~'],
  help: 'Passes a signal to one of its outlets.',
  example: '[osc~ 110] -> [zexy/demultiplex~ a b c] -> [*~ 0.1] -> [dac~]',
  args: PORT_WORDS,
  inlets: { in: signal('The signal. A float picks the outlet, from 0.') },
  outlets: (args) => numbered('out', portCount(args), signal('The signal, or silence.')),
  create: choosing,
  variant: (box) => portCount(box.args),
  kernel: ({ in: x }, { variant: length }) =>
    Array.from({ length }, (_, i) => select(int.eq(setting(CHOICE), i), x, 0)),
});

/** The second names spell the first in hexadecimal, as zexy's files do. */
export const signals = [
  comparison('<~', ['0x3c0x7e'], 'the left signal is below the right', lt),
  comparison('>~', ['0x3e0x7e'], 'the left signal is above the right', gt),
  comparison('==~', ['0x3d0x3d0x7e'], 'the signals are equal', eq),
  comparison('&&~', ['0x260x260x7e'], 'neither whole part is 0', (a, b) => and(isTrue(a), isTrue(b))),
  comparison('||~', ['0x7c0x7c0x7e'], 'either signal is not 0', (a, b) => or(ne(a, 0), ne(b, 0))),
  sgn,
  absgn,
  quantize,
  z,
  multiplex,
  demultiplex,
];
