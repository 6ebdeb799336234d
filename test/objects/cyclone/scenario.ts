// A scenario is one box and what happens to it, as steps between bars:
//   `set 3` or `1: set 3`   a message to the first inlet, or to another, 4 ms after the last
//   `+50`                   a wait, in milliseconds
//   `~1 osc~ 5 > *~ 2`      a chain of boxes into an inlet
//   `!table t 8`            a chain of boxes beside it; one in parentheses is a message
import { families } from '../../../objects/cyclone/index.ts';
import { membersOf, wordsOf } from '../../../runtime/authoring/index.ts';
import { PdPatch, signalPorts } from '../../pd/probes.ts';
import { digestOf } from '../pd/signal/cases/index.ts';

/** Not a whole number of blocks, so that no message ties with a report. */
const STEP = 4.01;
const objects = membersOf(families);
const escaped = (text) => text.replace(/[,;]/g, ' \\$& ').replaceAll('$', '\\$');

/** A .pd file that prints `step` before each message, and plays the signal outlets on alternate channels. */
export function scenario(line) {
  const [box, ...steps] = line.split('|').map((step) => step.trim());
  const patch = new PdPatch('cyclone');
  const add = (text) =>
    text[0] === '(' ? patch.add('msg', escaped(text.slice(1, -1))) : patch.add('obj', escaped(text));
  const chain = (text) => patch.chain(...text.split(' > ').map(add));
  for (const step of steps) if (step[0] === '!') chain(step.slice(1));
  const [subject, dac] = [add(`cyclone/${box}`), add('dac~')];
  const [name, ...args] = wordsOf(box);
  signalPorts(objects.get(name).outlets, args).forEach((isSignal, outlet) =>
    isSignal
      ? patch.connect(subject, outlet, dac, outlet % 2)
      : patch.connect(subject, outlet, add(`print ${outlet}`), 0),
  );
  let time = 0.01;
  for (const step of steps.filter((each) => each[0] !== '!')) {
    const [, signalInlet, inlet = 0, text] = /^(?:~(\d+) |(\d+): )?(.*)/.exec(step);
    if (signalInlet) patch.connect(chain(text), 0, subject, signalInlet);
    else if (/^\+\d+$/.test(step)) time += Number(step);
    else {
      const order = chain(`loadbang > delay ${time.toFixed(2)} > t b b`);
      const mark = add('(step)');
      patch.connect(order, 1, mark, 0);
      patch.chain(mark, add('print -n'));
      patch.connect(patch.chain(order, add(`(${text})`)), 0, subject, inlet);
      time += STEP;
    }
  }
  return { text: patch.text, seconds: Math.ceil(time / 20 + 1) / 50 };
}

/** What each step printed, between bars, and a digest of the sound. */
export const outcomeOf = (samples, prints) => ({
  prints: prints.join(', ').replace(/(, )?step(, )?/g, '|'),
  sums: digestOf(samples),
});
