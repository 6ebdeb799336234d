/** From signals to messages. */
import {
  abs,
  add,
  and,
  blockState,
  cell,
  clamp,
  control,
  defineSignal,
  eq,
  floatOf,
  int,
  max,
  min,
  type Num,
  type Real,
  sampleIndex,
  select,
  signal,
  type SignalBox,
  state,
} from '../../../runtime/authoring/index.ts';
import { USUAL_BLOCK_SIZE } from '../../pd/signal/block-size.ts';
import { clamp as clampNumber, toInt } from '../../shared/messages.ts';
import { byFloat } from '../parts.ts';
import { BlockClock, nextBlockStart, signalOnly } from './parts.ts';

const observed = <Type extends 'f32' | 'f64' | 'i32'>(name: string, type: Type) => cell(name, type, { observed: true });
const metering = (box: string) => `[osc~ 220], [loadbang] -> [cyclone/${box}] -> [print]`;

const [SUM, SAMPLES] = [observed('sum', 'f64'), observed('samples', 'f64')];

const avg = defineSignal({
  name: 'avg~',
  help: "Gives the average of a signal's absolute value since the last bang.",
  example: 'level = [cyclone/avg~] -> [print]\n[osc~ 220] -> level\n[loadbang] -> [metro 50] -> level',
  inlets: { in: signal('The signal. A bang asks.') },
  outlets: { out: control('The average.') },
  create(box) {
    const [sum, samples] = [box.cell(SUM), box.cell(SAMPLES)];
    function bang(): void {
      const average = samples.get() && sum.get() / samples.get();
      sum.set(0);
      samples.set(0);
      box.outlets[0].float(average);
    }
    return { inlets: [{ bang }] };
  },
  kernel({ in: x }, { blockSize }) {
    const [sum, samples] = [state(SUM), blockState(SAMPLES)];
    sum.set(add(sum.value, abs(x)));
    samples.set(add(samples.value, blockSize));
  },
});

const PEAK = observed('peak', 'f32');

const peakamp = defineSignal({
  name: 'peakamp~',
  help: "Gives a signal's greatest absolute value since it was last given.",
  example: metering('peakamp~ 50'),
  args: ['interval'],
  inlets: { in: signal('The signal. A bang asks.'), interval: control('Milliseconds between reports; 0 is none.') },
  outlets: { out: control('The peak.') },
  create(box) {
    const peak = box.cell(PEAK);
    let interval = floatOf(box.args[0]);
    /** In the engine's samples: when the next report is due, and how far into its block the last was. */
    let [due, offset] = [0, USUAL_BLOCK_SIZE];
    /** With no interval, the wait stands still. */
    let stoppedAt = 0;
    function wait(): void {
      const { rate } = box.blocking();
      if (interval > 0) clock.after(((due + 1 - nextBlockStart(box)) * rate) / box.rate);
      else clock.unset();
    }
    function report(): void {
      const value = peak.get();
      peak.set(0);
      const [start, length] = [nextBlockStart(box), Math.trunc((interval * box.rate) / 1000) || 0];
      [due, stoppedAt] = [start + Math.max(0, offset + length - USUAL_BLOCK_SIZE), start];
      wait();
      box.outlets[0].float(value);
    }
    const clock = new BlockClock(box, () => {
      offset = due % USUAL_BLOCK_SIZE;
      report();
    });
    function setInterval(value: number): void {
      const start = nextBlockStart(box);
      due = Math.max(start, interval > 0 ? due : due + start - stoppedAt);
      [interval, stoppedAt] = [value, start];
      wait();
    }
    return { inlets: [{ bang: report }, { float: setInterval }], loadbang: wait };
  },
  kernel({ in: x }) {
    const peak = state(PEAK);
    peak.set(max(peak.value, abs(x)));
  },
});

const SAMPLE = observed('sample', 'f32');

/** Keeps one sample of each block for `sampleOf`. */
export function keepSample(x: Real, offset: Num): void {
  const sample = state(SAMPLE);
  sample.set(select(int.eq(sampleIndex, int.truncate(offset)), x, sample.value));
}

export const keptSample = (box: SignalBox): number => box.cell(SAMPLE).get();

const snapshot = defineSignal({
  name: 'snapshot~',
  aliases: ['Snapshot~'],
  help: 'Gives a sample of a signal, for each bang or at an interval.',
  example: metering('snapshot~ 50'),
  args: ['interval', 'offset'],
  inlets: {
    in: signal('The signal. A bang asks; a float turns the reports on or off.'),
    interval: control('Milliseconds between reports; 0 is none.'),
  },
  outlets: { out: control('The sample.') },
  attributes: {
    offset: { help: "The sample's place in its block." },
    active: { help: '0 turns the reports off.', default: 1 },
    interval: { help: 'As the inlet.' },
  },
  messages: { 'start, stop': 'Turns the reports on or off.', 'sampleinterval N': 'Sets the interval in samples.' },
  create(box) {
    let [interval, isOn] = [floatOf(box.args[0]), true];
    const bang = () => box.outlets[0].float(keptSample(box));
    const clock = new BlockClock(box, () => {
      const { rate, blockSize } = box.blocking();
      const offset = clampNumber(toInt(box.parameter('offset').get()), 0, blockSize - 1);
      clock.after(Math.floor((Math.round((interval * rate) / 1000) + offset) / blockSize) * blockSize);
      bang();
    });
    /** A wait that has begun is left as it is. */
    function restart(): void {
      if (!isOn || !(interval > 0)) clock.unset();
      else if (!clock.isSet) clock.after(1);
    }
    function turn(value: number): void {
      isOn = value !== 0;
      restart();
    }
    function setInterval(milliseconds: number): void {
      interval = milliseconds;
      restart();
    }
    const messages = {
      start: () => turn(1),
      stop: () => turn(0),
      active: byFloat(turn),
      interval: byFloat(setInterval),
      sampleinterval: byFloat((samples) => setInterval((samples * 1000) / box.blocking().rate)),
    };
    return { inlets: [{ bang, float: turn, messages }, { float: setInterval }], loadbang: restart };
  },
  kernel: ({ in: x, offset }, { blockSize }) => keepSample(x, clamp(offset, 0, blockSize - 1)),
});

const [LEAST, MOST, HAS_BEGUN] = [observed('least', 'f32'), observed('most', 'f32'), observed('has begun', 'i32')];

const minmax = defineSignal({
  name: 'minmax~',
  help: 'Keeps the least and the greatest value of a signal.',
  example: 'range = [cyclone/minmax~]\n[osc~ 220] -> range\nrange.3 -> [print]\nat 50ms: [bang] -> range',
  inlets: { in: signal('The signal. A bang asks.'), restart: signal('Anything but 0 starts again.') },
  outlets: {
    min: signal('The least value.'),
    max: signal('The greatest value.'),
    least: control('The least value, for a bang.'),
    most: control('The greatest value, for a bang.'),
  },
  messages: { reset: 'Starts again.' },
  create(box) {
    const hasBegun = box.cell(HAS_BEGUN);
    function bang(): void {
      box.outlets[3].float(hasBegun.get() ? box.cell(MOST).get() : -Infinity);
      box.outlets[2].float(hasBegun.get() ? box.cell(LEAST).get() : Infinity);
    }
    return { inlets: [{ bang, messages: { reset: () => hasBegun.set(0) } }, signalOnly(box)] };
  },
  kernel({ in: x, restart }) {
    const [least, most, hasBegun] = [state(LEAST), state(MOST), state(HAS_BEGUN)];
    const goesOn = and(int.ne(hasBegun.value, 0), eq(restart, 0));
    hasBegun.set(1);
    return [least.set(select(goesOn, min(least.value, x), x)), most.set(select(goesOn, max(most.value, x), x))];
  },
});

export const meters = [avg, peakamp, snapshot, minmax];
