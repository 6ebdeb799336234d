/** Objects that pass, hold back or time messages. */
import { control, floatOf, numbered } from '../../../runtime/authoring/index.ts';
import { anyMessage } from '../parts/any-message.ts';
import { controlObject, numberArgument } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { wholeWithin } from '../parts/numbers.ts';
import { portCount } from '../parts/ports.ts';
import { numberInlets } from './math.ts';
import { numberSetters } from './notes.ts';

const timedGate = controlObject({
  name: 'timed.gate',
  help: 'Sends a level, and 0 a given time later.',
  example: printed('bang', 'timed.gate 50'),
  args: [
    numberArgument('time', 'As `ms`.'),
    numberArgument('level', 'Default: 1.'),
    numberArgument('retrigger', 'As `retrigger`.'),
  ],
  inlets: { in: control('A float opens it to that level, and a bang to the last.'), time: control('As `ms`.') },
  outlets: { out: control('The gate.') },
  messages: {
    'ms N': 'How long it stays open.',
    'retrigger N': 'With 0, a trigger while it is open is dropped.',
  },
  create(box) {
    const settings = { ms: floatOf(box.args[0]), retrigger: floatOf(box.args[2]) };
    const closing = box.clock(() => box.outlets[0].float(0));
    let level = floatOf(box.args[1], 1);
    function float(value: number): void {
      if (value === 0) return;
      level = value;
      if (settings.ms <= 0 || (closing.due !== undefined && !settings.retrigger)) return;
      closing.delay(settings.ms);
      box.outlets[0].float(level);
    }
    return {
      inlets: [
        { float, bang: () => float(level), messages: numberSetters(settings) },
        { float: (time) => void (settings.ms = time) },
      ],
    };
  },
});

const trig2bang = controlObject({
  name: 'trig2bang',
  help: 'Bangs when a float other than 0 follows a 0.',
  example: printed('1', 'trig2bang'),
  inlets: { in: control('Floats.') },
  outlets: { out: control('A bang.') },
  create(box) {
    let last = 0;
    function float(value: number): void {
      const isOpening = last === 0 && value !== 0;
      last = value;
      if (isOpening) box.outlets[0].bang();
    }
    return { inlets: [{ float }] };
  },
});

const bangdiv = controlObject({
  name: 'bangdiv',
  help: 'Passes one bang in so many.',
  example: printed('bang, bang, bang', 'bangdiv 2'),
  args: [numberArgument('div', 'As `div`.'), numberArgument('start', 'As `start`.')],
  inlets: { in: control('Bangs.'), div: control('As `div`.') },
  outlets: { out: control('The bangs that pass.'), rest: control('The others.') },
  messages: {
    'div N': 'How many. Default: 1.',
    'start N': 'The first count. One that is 0 passes.',
    reset: 'Goes back to the start.',
  },
  create(box) {
    const settings = { div: floatOf(box.args[0], 1), start: floatOf(box.args[1]) };
    let count = Math.trunc(settings.start);
    function bang(): void {
      if (count > 0) count %= wholeWithin(settings.div, 1, Infinity);
      box.outlets[count++ === 0 ? 0 : 1].bang();
    }
    const messages = { ...numberSetters(settings), reset: () => void (count = Math.trunc(settings.start)) };
    return { inlets: [{ bang, messages }, { float: (period) => void (settings.div = period) }] };
  },
});

const router = controlObject({
  name: 'router',
  help: 'Sends any message to the chosen outlet.',
  example: printed('hello', 'router 2'),
  args: [numberArgument('outlets', 'Default: 2.'), numberArgument('outlet', 'As the second inlet.')],
  inlets: { in: control('Any message.'), outlet: control('Which outlet, from 0. With -1, none.') },
  outlets: (args) => numbered('out', portCount(args, 0, 2), control('The messages.')),
  create(box) {
    const chosen = [floatOf(box.args[1])];
    return {
      inlets: [
        anyMessage((message) => box.outlets[Math.trunc(chosen[0])]?.message(...message)),
        ...numberInlets(chosen),
      ],
    };
  },
});

export const gates = [timedGate, trig2bang, bangdiv, router];
