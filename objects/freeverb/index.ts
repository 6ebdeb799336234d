/** freeverb~ 1.2: Jezar at Dreampoint's Freeverb, whose design and tuning are in the public domain. */
import {
  add,
  defineSignal,
  delayLine,
  eq,
  type Family,
  mul,
  ne,
  type Real,
  select,
  signal,
  sub,
} from '../../runtime/authoring/index.ts';
import { onePole } from '../shared/dsp/index.ts';
import { argument } from '../shared/messages.ts';

/** In samples at 44.1 kHz. The right channel's combs are longer by the spread. */
const COMBS = [1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617];
const ALL_PASSES = [556, 441, 341, 225];
const SPREAD = 23;
const INPUT_GAIN = 0.015;

/** y = w[−N], where w = x + feedback·lowpass(y) */
function comb(x: Real, length: number, feedback: Real, damping: Real): Real {
  const line = delayLine(length);
  const late = line.tap(length);
  line.write(add(x, mul(feedback, onePole(late, sub(1, damping)))));
  return late;
}

/** y = w[−N] − x, where w = x + ½·w[−N] */
function allPass(x: Real, length: number): Real {
  const line = delayLine(length);
  const late = line.tap(length);
  line.write(add(x, mul(0.5, late)));
  return sub(late, x);
}

const SETTINGS = {
  roomsize: { help: 'How long it rings, from 0 to 1. Above 1.07 it grows without end.', default: 0.5 },
  damping: { help: 'How much sooner the treble dies, from 0 to 1.', default: 0.5 },
  width: { help: 'From 0, mono, to 1.', default: 1 },
  wet: { help: "The reverb's level; a third is unity.", default: 1 / 3 },
  dry: { help: "The input's level; a half is unity.", default: 0 },
  freeze: { help: '1 holds the tail, and lets nothing more in.', default: 0 },
  bypass: { help: '1 passes the input, and empties the reverb.', default: 0 },
};

const freeverb = defineSignal({
  name: 'freeverb~',
  help: 'A stereo reverb of eight combs and four all-passes a side.',
  example: '[noise~] -> [*~ 0.1] => [freeverb~/freeverb~ @roomsize 0.8] => [dac~]',
  args: [argument('unused', 'rest', 'Ignored, as in the external.')],
  inlets: { left: signal('The left input.'), right: signal('The right input.') },
  outlets: { left: signal('The left output.'), right: signal('The right output.') },
  attributes: SETTINGS,
  messages: { print: 'Writes the settings to the console.' },
  create(box) {
    const described = (name: string) => `${name} ${Number(box.parameter(name).get().toFixed(3))}`;
    const print = () => box.post(Object.keys(SETTINGS).map(described).join(', '));
    function bypass([value]: readonly unknown[]): void {
      box.parameter('bypass').set(Number(value !== 0));
      if (value !== 0) box.clearState();
    }
    return { inlets: [{ messages: { print, bypass } }] };
  },
  kernel({ left, right, roomsize, damping, width, wet, dry, freeze, bypass }, { rate }) {
    const isFrozen = ne(freeze, 0);
    const feedback = select(isFrozen, 1, add(0.7, mul(0.28, roomsize)));
    const loss = select(isFrozen, 0, mul(0.4, damping));
    const input = mul(add(left, right), select(isFrozen, 0, select(eq(bypass, 0), INPUT_GAIN, 0)));
    const tails = [0, SPREAD].map((extra) => {
      const scaled = (length: number) => Math.max(1, Math.trunc((length * rate) / 44100));
      const combed = add(0, ...COMBS.map((length) => comb(input, scaled(length + extra), feedback, loss)));
      return ALL_PASSES.map(scaled).reduce(allPass, combed);
    });
    const [own, other] = [mul(1.5, wet, add(1, width)), mul(1.5, wet, sub(1, width))];
    return [left, right].map((x, side) =>
      select(eq(bypass, 0), add(mul(own, tails[side]), mul(other, tails[1 - side]), mul(2, dry, x)), x),
    );
  },
});

export const families: readonly Family[] = [{ title: 'Reverb', objects: [freeverb] }];
