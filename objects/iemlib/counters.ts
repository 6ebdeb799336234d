/** Counters, and conversions of numbers. */
import { control, declared, defineControl, flow, portable } from '../../runtime/authoring/index.ts';
import { heldFloats } from '../shared/held-floats.ts';

const loop = defineControl({
  name: 'for++',
  help: 'Counts from one number to another, at once or at an interval.',
  example: '[loadbang] -> [iemlib/for++ 1 4 20] -> [print]',
  args: ['from', 'to', 'interval', 'step'],
  inlets: {
    from: control('A bang starts. A float sets the first number.'),
    to: control('The last number, which may be below the first.'),
    interval: control('In milliseconds; 0 means at once.'),
    step: control('Its sign does not matter. Default: 1.'),
  },
  outlets: { out: control('Each number.'), done: control('A bang after the last.') },
  messages: { 'start, stop': 'Starts from the first number, or stops.' },
  create(box) {
    const [out, done] = box.outlets;
    const [held, [from, ...cold]] = heldFloats(box.args, { from: 0, to: 0, interval: 0, step: 1 });
    held.step ||= 1;
    let [count, direction, isRunning] = [0, 1, false];
    function run(): void {
      while (isRunning && direction * (held.to - count) >= 0) {
        box.spend(1);
        const value = count;
        count += direction * Math.abs(held.step);
        if (held.interval > 0) clock.delay(held.interval);
        out.float(value);
        if (clock.due !== undefined) return;
      }
      if (isRunning) done.bang();
    }
    const clock = box.clock(run);
    function stop(): void {
      isRunning = false;
      clock.unset();
    }
    function start(): void {
      stop();
      [count, direction, isRunning] = [held.from, held.to < held.from ? -1 : 1, true];
      run();
    }
    return { inlets: [{ ...from, bang: start, messages: { start, stop } }, ...cold] };
  },
});

const moduloCounter = defineControl({
  name: 'modulo_counter',
  help: 'Counts bangs, round and round.',
  example: '[loadbang] -> [metro 50] -> [iemlib/modulo_counter 4] -> [print]',
  args: ['length', 'next'],
  inlets: {
    length: control('A bang counts. A float sets how many numbers there are.'),
    next: control('The next number.'),
  },
  outlets: { out: control('The count, from 0.') },
  create({ args, outlets: [out] }) {
    const [held, [length, next]] = heldFloats(args, { length: 1, next: 0 });
    function bang(): void {
      const most = Math.max(1, Math.trunc(held.length)) - 1;
      const count = Math.min(Math.max(0, Math.trunc(held.next)), most);
      held.next = count < most ? count + 1 : 0;
      out.float(count);
    }
    return { inlets: [{ ...length, bang }, next] };
  },
});

const conversion = (name: string, help: string, convert: (value: number) => number) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (0.5) -> [iemlib/${name}] -> [print]`,
    inlets: { in: control('A float.') },
    outlets: { out: control('The result.') },
    create: ({ outlets: [out] }) => ({
      inlets: [declared({ float: (value) => out.float(flow.call(convert, value)) })],
    }),
  });

const SILENCE = -199.9;

export const counters = [
  loop,
  moduloCounter,
  conversion('db2v', 'Turns decibels into an amplitude, where 0 dB is 1.', (decibels) =>
    decibels <= SILENCE ? 0 : portable.pow(10, decibels / 20),
  ),
  conversion('v2db', 'Turns an amplitude into decibels, where 1 is 0 dB.', (amplitude) =>
    amplitude > 0 ? 20 * portable.log10(amplitude) : SILENCE,
  ),
];
