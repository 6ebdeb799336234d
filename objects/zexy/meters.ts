/** From signals to messages. */
import { control, defineSignal, signal } from '../../runtime/authoring/index.ts';
import { reportClock } from '../pd/signal/report-clock.ts';

const IN = { in: signal('The signal.') };

const avg = defineSignal({
  name: 'avg~',
  help: 'Gives the mean of each block of a signal.',
  example: '[phasor~ 2] -> [zexy/avg~] -> [change] -> [print]',
  inlets: IN,
  outlets: { out: control('The mean, after each block.') },
  create(box) {
    let mean = 0;
    const report = reportClock(box, () => box.outlets[0].float(mean));
    function measure([block]: readonly Float32Array[]): void {
      let sum = 0;
      for (let i = 0; i < block.length; i++) sum += block[i];
      mean = sum / block.length;
      report.delay(0);
    }
    return { prepare: () => measure };
  },
});

const pack = defineSignal({
  name: 'pack~',
  help: 'Gives each block of a signal as a list.',
  example: '[phasor~ 2] -> [zexy/pack~] -> [zexy/mean] -> [print]',
  inlets: IN,
  outlets: { out: control('The samples, after each block.') },
  create(box) {
    let samples: number[] = [];
    const report = reportClock(box, () => box.outlets[0].list(samples));
    function keep([block]: readonly Float32Array[]): void {
      samples = Array.from(block);
      report.delay(0);
    }
    return { prepare: () => keep };
  },
});

const sigzero = defineSignal({
  name: 'sigzero~',
  help: 'Tells when a signal begins, and when it falls silent.',
  example: '[osc~ 220], [loadbang] -> [zexy/sigzero~] -> [print]',
  inlets: { in: signal('The signal. A bang, or a float other than 0, turns it on.') },
  outlets: { out: control('1 or 0, when that changes.') },
  messages: { off: 'Stops watching.' },
  create(box) {
    let [isOn, sounds] = [false, false];
    const report = reportClock(box, () => box.outlets[0].float(Number(sounds)));
    function watch([block]: readonly Float32Array[]): void {
      if (!isOn || sounds === block.some((sample) => sample !== 0)) return;
      sounds = !sounds;
      report.delay(0);
    }
    const float = (value: number) => void (isOn = value !== 0);
    const messages = { on: () => float(1), off: () => float(0) };
    return { inlets: [{ float, bang: messages.on, messages }], prepare: () => watch };
  },
});

export const meters = [avg, pack, sigzero];
