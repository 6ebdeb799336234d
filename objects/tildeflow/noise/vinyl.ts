import {
  abs,
  add,
  cell,
  control,
  defineSignal,
  dual,
  eq,
  feedback,
  gt,
  type Int,
  mul,
  type Real,
  select,
  signal,
  type SignalBox,
  type SignalInstance,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { pole } from '../../shared/dsp/index.ts';
import { decayOver } from '../../shared/dsp/envelopes.ts';
import { difference, lowPassAt, poleAt } from './parts/filters.ts';
import { bipolar, poisson } from './parts/generators.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { draws, SEED_ATTRIBUTE, SEED_MESSAGE, seededXorshift } from './parts/seeding.ts';

const METERS = ['input', 'output', 'surface', 'crackle', 'pop', 'noise'].map((name) =>
  cell(`${name} meter`, 'f32', { observed: true }),
);
const METER_MILLISECONDS = 1000 / 60;
const METER_SMOOTHING = 0.01;
/** An event sounds until it has fallen by 60 dB. */
const SOUNDING = 0.001;

const isMetered = (box: SignalBox): boolean => box.outlets[1].isConnected;

function create(box: SignalBox): SignalInstance {
  const clock = box.clock(() => {
    if (!isMetered(box)) return;
    clock.delay(METER_MILLISECONDS);
    box.outlets[1].list(METERS.map((meter) => box.cell(meter).get()));
  });
  return {
    ...seededXorshift(box),
    prepare() {
      if (isMetered(box) && clock.due === undefined) clock.delay(METER_MILLISECONDS);
    },
  };
}

/** Jumps to 1 at each event, and dies away. */
const struck = (draw: Int, perSecond: Real, milliseconds: number, rate: number): Real =>
  feedback((last) => select(poisson(draw, perSecond, rate), 1, mul(last, decayOver(milliseconds, rate))));

function meterLevel(index: number, x: Real): void {
  const meter = state(METERS[index]);
  meter.set(add(mul(abs(x), METER_SMOOTHING), mul(meter.value, 1 - METER_SMOOTHING)));
}

const meterEvent = (index: number, envelope: Real) => state(METERS[index]).set(select(gt(envelope, SOUNDING), 1, 0));

const level = (help: string, initial: number) => dual({ help, default: initial, range: [0, 1] });

export const vinyl = defineSignal({
  name: 'vinyl~',
  help: "Adds a record's surface noise, crackle and pops to its input.",
  example: '[osc~ 220] -> [*~ 0.1] -> [vinyl~ @crackle_rate 30] => [dac~]',
  args: ['surface', 'crackle_rate', 'crackle', 'pop_rate', 'pop', 'amount'],
  inlets: {
    in: signal('The music.'),
    surface: level('The level of the surface noise.', 0.3),
    crackle_rate: dual({ help: 'Crackles a second, on average.', unit: 'Hz', default: 15, range: [0, 200] }),
    crackle: level('The level of the crackle.', 0.4),
    pop_rate: dual({ help: 'Pops a second, on average.', unit: 'Hz', default: 1.5, range: [0, 20] }),
    pop: level('The level of the pops.', 0.5),
    amount: level('The level of all three. At 0 the input passes untouched.', 0.5),
  },
  outlets: {
    out: signal('The input with the noise.'),
    meters: control(
      '60 lists a second: input level, output level, surface level, crackle (0 or 1), pop (0 or 1), noise level.',
    ),
  },
  attributes: SEED_ATTRIBUTE,
  messages: SEED_MESSAGE,
  create,
  variant: isMetered,
  kernel(inputs, setup) {
    const { rate } = setup;
    const levelOf = (name: 'surface' | 'crackle' | 'pop' | 'amount') => smoothed(inputs[name], setup, name);
    const [grain, crackleDraw, popDraw] = draws(3);
    const w = bipolar(grain);

    const hiss = pole(mul(difference(w), poleAt(300, rate)), poleAt(300, rate));
    const surface = mul(hiss, add(1, mul(w, 0.5)), levelOf('surface'), 0.05);

    const crackling = struck(crackleDraw, inputs.crackle_rate, 2, rate);
    const burst = lowPassAt(mul(crackling, w), 8000, rate);
    const crackle = mul(sub(burst, lowPassAt(burst, 800, rate)), levelOf('crackle'));

    const popping = struck(popDraw, inputs.pop_rate, 10, rate);
    const pop = mul(lowPassAt(popping, 200, rate), levelOf('pop'));

    const noise = mul(add(surface, crackle, pop), levelOf('amount'));
    // Adding 0 would turn −0 into 0.
    const out = select(eq(noise, 0), inputs.in, add(inputs.in, noise));
    if (setup.variant) {
      [inputs.in, out, surface].forEach((x, index) => meterLevel(index, x));
      meterEvent(3, crackling);
      meterEvent(4, popping);
      meterLevel(5, noise);
    }
    return out;
  },
});
