/** Objects that sample a signal, or find where it crosses a level. */
import {
  abs,
  add,
  and,
  defineSignal,
  div,
  dual,
  feedback,
  floor,
  ge,
  gt,
  int,
  lastOf,
  le,
  lt,
  max,
  mul,
  type Num,
  pass,
  previous,
  type Real,
  sampleIndex,
  scratchBlock,
  select,
  signal,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { onFloat } from '../parts.ts';
import { following } from './followers.ts';

const IN = signal('The signal.');
const OUT = { out: signal('The result.') };

const sah = defineSignal({
  name: 'sah~',
  help: 'Samples a signal whenever another rises above a threshold, and holds the value.',
  example: 'hold = [cyclone/sah~] -> [*~ 0.1] => [dac~]\n[noise~] -> hold\n[osc~ 800] -> hold.trigger',
  args: ['threshold'],
  inlets: { in: signal('The signal. A float sets the threshold.'), trigger: signal('The other signal.') },
  outlets: OUT,
  attributes: { threshold: { help: 'The level to pass.' } },
  create: (box) => ({ inlets: [onFloat((value) => box.parameter('threshold').set(value))] }),
  kernel: ({ in: x, trigger, threshold }) =>
    feedback((held) => select(and(gt(trigger, threshold), le(previous(trigger), threshold)), x, held)),
});

const thresh = defineSignal({
  name: 'thresh~',
  help: 'Gives 1 from when a signal reaches a high level until it falls to a low one.',
  example: following('thresh~ 0.2 0.6'),
  args: ['low', 'high'],
  inlets: {
    in: IN,
    low: dual({ help: 'The level that turns it off.' }),
    high: dual({ help: 'The level that turns it on.' }),
  },
  outlets: OUT,
  kernel: ({ in: x, low, high }) => feedback((last) => select(ge(x, max(low, high)), 1, select(le(x, low), 0, last))),
});

/** Takes a sample each time that a count, which grows by `step`, has reached 1. */
function heldEvery(x: Real, step: Real): Real {
  const count = state('f64');
  const isDue = ge(count.value, 1);
  count.set(add(select(isDue, sub(count.value, 1), count.value), step));
  return feedback((held) => select(isDue, x, held));
}

const downsamp = defineSignal({
  name: 'downsamp~',
  help: 'Holds each sample that it takes for a number of samples.',
  example: following('downsamp~ 40'),
  args: ['period'],
  inlets: { in: IN, period: dual({ help: 'In samples.', default: 1 }) },
  outlets: OUT,
  kernel: ({ in: x, period }) => heldEvery(x, div(1, max(period, 1))),
});

const degrade = defineSignal({
  name: 'degrade~',
  help: "Lowers a signal's sample rate and its number of bits.",
  example: following('degrade~ 0.1 4'),
  args: ['ratio', 'bits'],
  inlets: {
    in: IN,
    ratio: dual({ help: 'The share of the samples that are taken.', default: 1, range: [0, 1] }),
    bits: dual({ help: 'The bits that are kept.', default: 24, range: [1, 24] }),
  },
  outlets: OUT,
  kernel({ in: x, ratio, bits }) {
    const levels = int.fromBits(int.shl(int.add(int.truncate(bits), 126), 23));
    return div(floor(mul(heldEvery(x, ratio), levels)), levels);
  },
});

const zerox = defineSignal({
  name: 'zerox~',
  help: "Finds where a signal's sign changes.",
  example: 'zeros = [cyclone/zerox~ 0.1]\n[osc~ 110] -> zeros\nzeros.click => [dac~]',
  args: ['set'],
  inlets: { in: IN },
  outlets: { count: signal('How often it does in this block.'), click: signal('A click at each place.') },
  attributes: { set: { help: 'The height of a click.', default: 1 } },
  kernel({ in: x, set: height }) {
    const clicks = scratchBlock();
    let total: Num = 0;
    pass(true, () => {
      const isNegative = select(lt(x, 0), 1, 0);
      const [crossing, count] = [abs(sub(isNegative, previous(isNegative))), state()];
      clicks.write(mul(crossing, height));
      total = lastOf(count.set(add(select(int.eq(sampleIndex, 0), 0, count.value), crossing)));
    });
    return [total, clicks.read()];
  },
});

export const samplers = [sah, thresh, downsamp, degrade, zerox];
