/** Objects that follow a signal from one sample to the next. */
import {
  add,
  cell,
  clamp,
  defineSignal,
  div,
  dual,
  eq,
  feedback,
  gt,
  lt,
  type Mask,
  max,
  min,
  mul,
  ne,
  or,
  previous,
  type Real,
  select,
  signal,
  type SignalBox,
  single,
  state,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';
import { byFloat, onFloat } from '../parts.ts';
import { settingInOrder, signalOnly } from './parts.ts';

const IN = signal('The signal.');
const OUT = { out: signal('The result.') };
export const following = (box: string) => `[phasor~ 110] -> [cyclone/${box}] -> [*~ 0.1] => [dac~]`;
const resetting = (box: SignalBox) => ({ inlets: [{ messages: { reset: () => box.clearState() } }] });
const RESET = { reset: 'Starts again from 0.' };

/** y = y₁ + (x − y₁) / n, where n is `up` or `down` as x is above y₁ or not, and at least 1. */
export const slid = (x: Real, last: Real, up: Real, down: Real): Real =>
  add(last, mul(sub(x, last), select(gt(x, last), div(1, max(up, 1)), div(1, max(down, 1)))));

/** As near to x as a step between `least` and `most` can come. */
export const slewed = (x: Real, last: Real, least: Real, most: Real): Real =>
  add(last, clamp(sub(x, last), min(least, 0), max(most, 0)));

const slide = defineSignal({
  name: 'slide~',
  help: 'Follows a signal by a share of the distance at each sample.',
  example: following('slide~ 10 100'),
  args: ['up', 'down'],
  inlets: {
    in: IN,
    up: dual({ help: 'A rise is divided by this.', default: 1 }),
    down: dual({ help: 'A fall is divided by this.', default: 1 }),
  },
  outlets: OUT,
  messages: { ...RESET, 'slide_up N, slide_down N': 'Sets up or down.' },
  create(box) {
    const [slide_up, slide_down] = ['up', 'down'].map((name) => settingInOrder(box, [name]));
    return { inlets: [{ messages: { slide_up, slide_down, reset: () => box.clearState() } }] };
  },
  kernel: ({ in: x, up, down }) => feedback((last) => slid(x, last, trunc(up), trunc(down))),
});

const rampsmooth = defineSignal({
  name: 'rampsmooth~',
  help: 'Goes to each new value of a signal in a straight line.',
  example: following('rampsmooth~ 10 100'),
  args: ['rampup', 'rampdown'],
  inlets: {
    in: IN,
    rampup: dual({ help: 'The samples that a rise takes.' }),
    rampdown: dual({ help: 'The samples that a fall takes.' }),
  },
  outlets: OUT,
  messages: { 'ramp N': 'Sets both.' },
  create(box) {
    const both = settingInOrder(box, ['rampup', 'rampdown']);
    return { inlets: [{ messages: { ramp: ([samples = 0]) => both([samples, samples]) } }] };
  },
  kernel({ in: x, rampup, rampdown }) {
    const [level, step, left] = [state(), state(), state()];
    const isNew = or(...([x, rampup, rampdown].map((each) => ne(each, previous(each))) as [Mask, Mask, Mask]));
    const length = max(1, trunc(select(gt(x, level.value), rampup, rampdown)));
    const rise = step.set(select(isNew, div(sub(x, level.value), length), step.value));
    const remaining = left.set(max(0, sub(select(isNew, length, left.value), 1)));
    return level.set(select(gt(remaining, 0), add(level.value, rise), x));
  },
});

const deltaclip = defineSignal({
  name: 'deltaclip~',
  help: 'Limits how far a signal moves in one sample.',
  example: following('deltaclip~ -0.01 0.01'),
  args: ['least', 'most'],
  inlets: {
    in: IN,
    least: dual({ help: 'The steepest fall, as a negative number.' }),
    most: dual({ help: 'The steepest rise.' }),
  },
  outlets: OUT,
  messages: RESET,
  create: resetting,
  kernel: ({ in: x, least, most }) => feedback((last) => slewed(x, last, least, most)),
});

const delta = defineSignal({
  name: 'delta~',
  help: 'Gives the difference between each sample and the one before.',
  example: following('delta~'),
  inlets: { in: IN },
  outlets: OUT,
  kernel: ({ in: x }) => sub(x, previous(x)),
});

const signOf = (x: Real): Real => select(gt(x, 0), 1, select(lt(x, 0), -1, 0));

const LAST = cell('last', 'f32');

const change = defineSignal({
  name: 'change~',
  help: 'Gives 1 while a signal rises, −1 while it falls, and otherwise 0.',
  example: following('change~'),
  inlets: { in: signal('The signal. A float stands for the sample before the next.') },
  outlets: OUT,
  create: (box) => ({ inlets: [onFloat((value) => box.cell(LAST).set(value))] }),
  kernel({ in: x }) {
    const last = state(LAST);
    return signOf(sub(last.set(x), last.value));
  },
});

const SUM = cell('sum', 'f64');

const plusequals = defineSignal({
  name: 'plusequals~',
  aliases: ['+=~'],
  help: 'Adds up all the samples of a signal.',
  example: '[osc~ 220] -> [cyclone/plusequals~] -> [*~ 0.003] => [dac~]',
  args: [argument('sum', 'float', 'The sum to start from.')],
  inlets: { in: signal('The signal. A bang starts again from 0.'), reset: signal('Anything but 0 does so too.') },
  outlets: OUT,
  messages: { 'set N': 'Sets the sum.' },
  create(box) {
    const set = byFloat((value) => box.cell(SUM).set(value));
    set(box.args);
    return { inlets: [{ bang: () => set([]), messages: { set } }, signalOnly(box)] };
  },
  kernel({ in: x, reset }) {
    const sum = state(SUM);
    return single(sum.set(add(select(eq(reset, 0), sum.value, 0), x)));
  },
});

export const followers = [slide, rampsmooth, deltaclip, delta, change, plusequals];
