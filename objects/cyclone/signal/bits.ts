/** Logic on the 32 bits of each sample: those of the float itself, or of its whole part. */
import {
  abs,
  type Atoms,
  blockState,
  cell,
  defineSignal,
  eq,
  floatOf,
  ge,
  int,
  type Int,
  lt,
  type Mask,
  or,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { toInt } from '../../shared/messages.ts';
import { byFloat, onFloat } from '../parts.ts';

const wordOf = (x: Real, isWhole: Mask): Int => int.select(isWhole, int.truncate(x), int.bitsOf(x));

/** Denormal numbers become 0. */
function sampleOf(word: Int, isWhole: Mask): Real {
  const isDenormal = int.eq(int.and(word, 0x7f800000), 0);
  return select(isWhole, int.toSingle(word), select(isDenormal, 0, int.fromBits(word)));
}

const example = (box: string) => `[osc~ 220] -> [*~ 100] -> [cyclone/${box}] -> [*~ 0.0005] => [dac~]`;
const RESULT = { out: signal('The result, as a whole number if the left signal was taken as one.') };
/** As in cyclone, a float becomes the mask a block late. */
const [MASK, NEXT_MASK] = [cell('mask', 'i32'), cell('next mask', 'i32')];

const logic = (name: string, operation: string, combine: (a: Int, b: Int) => Int) =>
  defineSignal({
    name,
    help: `Gives the bitwise ${operation} of two signals, or of a signal and a mask.`,
    example: example(`${name} 48 1`),
    args: ['mask', 'mode'],
    inlets: { in: signal('The signal.'), mask: signal('Another signal, or a whole number.') },
    outlets: RESULT,
    attributes: {
      mode: {
        help: 'Takes as whole numbers neither signal (0), both (1), the right (2) or the left (3).',
        range: [0, 3],
      },
    },
    messages: { 'bits BITS…': 'Sets the mask from 32 zeros and ones, the highest first.' },
    create(box) {
      const float = (value: number) => box.cell(NEXT_MASK).set(toInt(value));
      const setMask = (word: number) => [MASK, NEXT_MASK].forEach((key) => box.cell(key).set(word));
      const bits = (atoms: Atoms) =>
        setMask(atoms.slice(0, 32).reduce<number>((word, bit, i) => word | ((floatOf(bit) ? 1 : 0) << (31 - i)), 0));
      setMask(toInt(box.parameter('mask').get()));
      return { inlets: [{ messages: { bits, mask: byFloat(float) } }, { float }] };
    },
    kernel({ in: x, mask, mode }, { connected }) {
      const [whole, held] = [trunc(mode), blockState(MASK)];
      held.set(setting(NEXT_MASK));
      const isLeftWhole = or(eq(whole, 1), eq(whole, 3));
      const right = connected.mask ? wordOf(mask, or(eq(whole, 1), eq(whole, 2))) : held.value;
      return sampleOf(combine(wordOf(x, isLeftWhole), right), isLeftWhole);
    },
  });

const MODE = { mode: { help: '1 takes the signal as whole numbers.' } };
const MODE_INLET = { in: signal('The signal. A float sets the mode.') };
const modeByFloat = (box: SignalBox) => ({ inlets: [onFloat((value) => box.parameter('mode').set(value))] });

const bitnot = defineSignal({
  name: 'bitnot~',
  help: 'Inverts every bit of a signal.',
  example: example('bitnot~ 1'),
  args: ['mode'],
  inlets: MODE_INLET,
  outlets: RESULT,
  attributes: MODE,
  create: modeByFloat,
  kernel: ({ in: x, mode }) => sampleOf(int.xor(wordOf(x, ge(mode, 1)), -1), ge(mode, 1)),
});

/** The kernel language shifts only by constants, so each bit of the distance has its own shift. */
const shiftedBy = (shift: (word: Int, bits: number) => Int, word: Int, distance: Int): Int =>
  [1, 2, 4, 8, 16].reduce((x, bits) => int.select(int.eq(int.and(distance, bits), 0), x, shift(x, bits)), word);

const bitshift = defineSignal({
  name: 'bitshift~',
  help: 'Shifts the bits of a signal.',
  example: example('bitshift~ -2 1'),
  args: ['shift', 'mode'],
  inlets: MODE_INLET,
  outlets: RESULT,
  attributes: { shift: { help: 'How far to the left; a negative number shifts to the right.' }, ...MODE },
  create: modeByFloat,
  kernel({ in: x, shift, mode }) {
    const [word, distance] = [wordOf(x, ge(mode, 1)), int.truncate(abs(shift))];
    const shifted = int.select(lt(shift, 0), shiftedBy(int.shr, word, distance), shiftedBy(int.shl, word, distance));
    return sampleOf(shifted, ge(mode, 1));
  },
});

export const bits = [
  logic('bitand~', 'and', int.and),
  logic('bitor~', 'or', int.or),
  logic('bitxor~', 'exclusive or', int.xor),
  bitnot,
  bitshift,
];
