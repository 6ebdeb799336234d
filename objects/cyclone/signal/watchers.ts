/** Routines that watch each block of a signal for something to report or to keep. */
import { control, defineSignal, floatOf, type Routine, signal } from '../../../runtime/authoring/index.ts';
import { writeText } from '../../pd/data/files.ts';
import { reportClock } from '../../pd/signal/report-clock.ts';
import { printf } from '../../pd/system/printf.ts';
import { argument, clamp as clampNumber, ignoring, toInt } from '../../shared/messages.ts';
import { countOf, floatsOf, onFloat, withFile } from '../parts.ts';

const edge = defineSignal({
  name: 'edge~',
  help: 'Bangs when a signal leaves 0, and when it comes back.',
  example: '[cyclone/train~ 40] -> [cyclone/edge~] -> [print on]',
  inlets: { in: signal('The signal.') },
  outlets: { on: control('A bang after a block in which it left 0.'), off: control('The same for reaching 0.') },
  create(box) {
    let [isOn, hasLeft, hasReturned] = [false, false, false];
    const clock = reportClock(box, () => {
      const changes = [hasLeft, hasReturned];
      hasLeft = hasReturned = false;
      changes.forEach((hasChanged, i) => hasChanged && box.outlets[i].bang());
    });
    const watch: Routine = (inputs) => {
      const block = inputs[0];
      for (let i = 0; i < block.length; i++) {
        if ((block[i] !== 0) === isOn) continue;
        isOn = !isOn;
        if (isOn) hasLeft = true;
        else hasReturned = true;
      }
      if (hasLeft || hasReturned) clock.delay(0);
    };
    return { prepare: () => watch };
  },
});

const spike = defineSignal({
  name: 'spike~',
  help: 'Gives the time between the moments at which a signal leaves 0.',
  example: '[cyclone/train~ 40] -> [cyclone/spike~] -> [print]',
  args: ['rest'],
  inlets: {
    in: signal('The signal. A bang starts the time again.'),
    rest: control('Milliseconds to ignore after each.'),
  },
  outlets: { out: control('The time, in milliseconds.') },
  create(box) {
    let [rest, elapsed, interval, last] = [floatOf(box.args[0]), 1, 0, 0];
    const clock = reportClock(box, () => box.outlets[0].float(interval));
    return {
      inlets: [{ bang: () => void (elapsed = 1) }, onFloat((value) => (rest = value))],
      prepare:
        ({ rate }) =>
        (inputs) => {
          const block = inputs[0];
          let hasFired = false;
          for (let i = 0; i < block.length; last = block[i++], elapsed++) {
            if (hasFired || last !== 0 || block[i] === 0 || elapsed < (rest * rate) / 1000) continue;
            [interval, elapsed, hasFired] = [(elapsed * 1000) / rate, 0, true];
            clock.delay(0);
          }
        },
    };
  },
});

const capture = defineSignal({
  name: 'capture~',
  help: 'Keeps the latest samples of a signal, to be saved as text.',
  example: 'tap = [cyclone/capture~ 64]\n[osc~ 220] -> tap\nat 10ms: (write samples.txt) -> tap',
  args: [
    argument(
      'settings',
      'rest',
      'f to keep the first samples; how many (4096); decimal places (4); which places of each block.',
    ),
  ],
  inlets: { in: signal('The signal.') },
  outlets: {},
  messages: { 'write FILE': 'Saves the samples.', clear: 'Starts again.' },
  create(box) {
    const [size, places = 4, ...indices] = floatsOf(box.args).map(toInt);
    const [ring, keepsFirst] = [box.allocate(countOf(size, 4096, Infinity)), box.args[0] === 'f'];
    let count = 0;
    function write(name: string): void {
      const length = Math.min(count, ring.length);
      box.checkAtomCount(length);
      box.spend(30 * length);
      const [{ samples }, format] = [ring, `%.${clampNumber(places, 0, 99)}f`];
      const words = Array.from({ length }, (_, i) => printf(format, samples[(count - length + i) % ring.length]));
      writeText(box, name, `${words.join(' ')}\n`);
    }
    const keep: Routine = ([block]) => {
      const { samples, length } = ring;
      for (let i = 0; i < block.length && !(keepsFirst && count >= length); i++)
        if (indices.length === 0 || indices.includes(i)) samples[count++ % length] = block[i];
    };
    const messages = { ...ignoring('open wclose'), write: withFile(box, write), clear: () => (count = 0) };
    return { inlets: [{ messages }], prepare: () => keep };
  },
});

export const watchers = [edge, spike, capture];
