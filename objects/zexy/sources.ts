/** Impulses, steps and slow noise. */
import {
  add,
  cell,
  type CellKey,
  control,
  defineSignal,
  div,
  floatOf,
  int,
  le,
  type Mask,
  mul,
  or,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  state,
  sub,
} from '../../runtime/authoring/index.ts';
import { heldFloats } from '../shared/held-floats.ts';
import { intOf } from '../shared/messages.ts';
import { congruentialStart } from '../shared/seeding.ts';

/** Each counts samples down to an event, which comes at 1. At 0 it rests. */
const [TO_START, TO_END] = [cell('to start', 'i32'), cell('to end', 'i32')];

function isDue(key: CellKey<'i32'>): Mask {
  const left = state(key);
  left.set(int.max(int.sub(left.value, 1), 0));
  return int.eq(left.value, 1);
}

const countdownOf = (samples: number): number => (samples >= 0 && samples < 2 ** 31 - 1 ? samples + 1 : 0);

const dirac = defineSignal({
  name: 'dirac~',
  help: 'Gives a single sample of 1.',
  example: '[loadbang] -> [metro 100] -> [zexy/dirac~] -> [*~ 0.2] => [dac~]',
  args: [{ name: 'position', type: 'float', help: 'How many samples into the next block it comes.' }],
  inlets: { in: control('A bang fires; a float sets the position first.') },
  outlets: { out: signal('The impulse.') },
  create(box) {
    let position = intOf(box.args[0]);
    const float = (value: number) => box.cell(TO_START).set(countdownOf((position = intOf(value))));
    return { inlets: [{ float, bang: () => float(position) }] };
  },
  kernel: () => select(isDue(TO_START), 1, 0),
});

const step = defineSignal({
  name: 'step~',
  help: 'Switches between 0 and 1 at an exact sample, and back after a length.',
  example: '[loadbang] -> [metro 100] -> [zexy/step~ 48] -> [*~ 0.2] => [dac~]',
  args: ['length', { name: 'unused', type: 'rest', help: 'Ignored, as in zexy.' }],
  inlets: {
    in: control('A float is how many samples into the next block it switches; a bang repeats it.'),
    length: control('In samples. With 0 it does not switch back.'),
  },
  outlets: { out: signal('0 or 1.') },
  create(box) {
    const [held, cold] = heldFloats(box.args, { length: 0 });
    let position = 0;
    function float(value: number): void {
      position = Math.max(0, intOf(value));
      box.cell(TO_START).set(countdownOf(position));
      box.cell(TO_END).set(held.length >= 1 ? countdownOf(position + Math.trunc(held.length)) : 0);
    }
    return { inlets: [{ float, bang: () => float(position) }, ...cold] };
  },
  kernel() {
    const level = state();
    return level.set(select(or(isDue(TO_START), isDue(TO_END)), sub(1, level.value), level.value));
  },
});

const GENERATOR = { multiplier: 435898247, increment: 382842987, bits: 31 };
const [WORD, FREQ, LEFT] = [cell('word', 'i32'), cell('freq', 'f32'), cell('left', 'f32')];

const valueOf = (word: int.Int): Real => mul(int.toSingle(int.sub(int.and(word, 0x7fffffff), 2 ** 30)), 2 ** -30);

/** `shape` makes the output of the newest number, the one before it, and the share of the period that is left. */
function slowNoise(
  name: string,
  help: string,
  seeds: readonly [first: number, factor: number],
  shape: (newest: Real, older: Real, share: Real) => Real,
) {
  const lastSeed = () => ({ value: seeds[0] });
  return defineSignal({
    name,
    help,
    example: `[zexy/${name} 2000] -> [*~ 0.1] => [dac~]`,
    args: ['freq'],
    inlets: { freq: control('How many numbers it draws a second. 0 means one for each sample.') },
    outlets: { out: signal('The noise, from -1 to 1.') },
    create(box: SignalBox) {
      const last = box.shared(lastSeed);
      last.value = Math.imul(last.value, seeds[1]);
      box.cell(WORD).set(box.seed === undefined ? last.value : congruentialStart(box, GENERATOR));
      function float(freq: number): void {
        box.cell(FREQ).set(freq);
        box.cell(LEFT).set(0);
      }
      float(floatOf(box.args[0]));
      return { inlets: [{ float }] };
    },
    kernel(_, { rate }) {
      const [word, left, span, older, freq] = [state(WORD), state(LEFT), state(), state(), setting(FREQ)];
      const period = select(le(freq, 0), 1, select(le(freq, rate), div(rate, freq), 1));
      const draws = le(left.value, 0);
      const next = int.add(int.mul(word.value, GENERATOR.multiplier), GENERATOR.increment);
      const length = span.set(select(draws, add(left.value, period), span.value));
      const remaining = left.set(sub(select(draws, length, left.value), 1));
      const before = older.set(select(draws, valueOf(word.value), older.value));
      return shape(valueOf(word.set(int.select(draws, next, word.value))), before, div(remaining, length));
    },
  });
}

export const sources = [
  dirac,
  step,
  slowNoise('noish~', 'Noise that holds each random number for a while.', [307, 13], (newest) => newest),
  slowNoise('noisi~', 'Noise that goes in straight lines between random numbers.', [4259, 17], (newest, older, share) =>
    add(newest, mul(share, sub(older, newest))),
  ),
];
