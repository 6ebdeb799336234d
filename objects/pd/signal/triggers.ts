/** Objects that wait for a signal to cross a level or to fall. */
import {
  type Argument,
  type Atoms,
  cell,
  control,
  defineSignal,
  floatOf,
  lt,
  select,
  signal,
  state,
} from '../../../runtime/authoring/index.ts';
import { reportClock } from './report-clock.ts';

const HELD = cell('held', 'f32');
const LAST_TRIGGER = cell('last trigger', 'f32');

const samphold = defineSignal({
  name: 'samphold~',
  help: 'Samples a signal whenever another falls, and holds the value.',
  example:
    'hold = [samphold~]\n[phasor~ 8] -> hold.1\n[noise~] -> hold -> [*~ 200] -> [+~ 500] -> [osc~] -> [*~ 0.1] => [dac~]',
  inlets: { in: signal('The signal to sample.'), trigger: signal('Each fall takes a sample.') },
  outlets: { out: signal('The held value.') },
  messages: {
    'set VALUE': 'Sets the held value.',
    'reset [VALUE]': 'Sets what the trigger is next compared with; without a value, the next sample is taken.',
  },
  create(box) {
    const [held, last] = [box.cell(HELD), box.cell(LAST_TRIGGER)];
    const set = ([value]: Atoms) => held.set(floatOf(value));
    const reset = ([value]: Atoms) => last.set(floatOf(value, 1e19));
    return { inlets: [{ messages: { set, reset } }] };
  },
  kernel({ in: x, trigger }) {
    const [held, last] = [state(HELD), state(LAST_TRIGGER)];
    last.set(trigger);
    return held.set(select(lt(trigger, last.value), x, held.value));
  },
});

const float = (name: string, help: string): Argument => ({ name, type: 'float', help });

function limitsOf(atoms: Atoms) {
  const [high, highRest, low, lowRest] = [0, 1, 2, 3].map((i) => floatOf(atoms[i]));
  return { high, highRest, low: Math.min(low, high), lowRest };
}

function crosses(block: Float32Array, level: number, isFalling: boolean): boolean {
  for (let i = 0; i < block.length; i++) if (isFalling ? block[i] < level : block[i] >= level) return true;
  return false;
}

const threshold = defineSignal({
  name: 'threshold~',
  help: 'Bangs when a signal rises to one level, and again when it falls below another.',
  example: '[osc~ 4] -> [threshold~ 0.5 10 0 10] -> [print up]',
  args: [
    float('high', 'The level that triggers.'),
    float('high-rest', 'Milliseconds to wait after triggering.'),
    float('low', 'The level that resets.'),
    float('low-rest', 'Milliseconds to wait after resetting.'),
  ],
  inlets: { in: signal('The signal.'), state: control('Zero resets it, and any other float marks it as triggered.') },
  outlets: { high: control('A bang on triggering.'), low: control('A bang on resetting.') },
  messages: { 'set HIGH REST LOW REST': 'Replaces the arguments.' },
  create(box) {
    let limits = limitsOf(box.args);
    let [isHigh, rest] = [false, 0];
    const report = reportClock(box, () => box.outlets[isHigh ? 0 : 1].bang());
    return {
      inlets: [
        { messages: { set: (atoms) => void (limits = limitsOf(atoms)) } },
        { float: (value) => void ([isHigh, rest] = [value !== 0, 0]) },
      ],
      prepare({ rate, blockSize }) {
        const blockTime = Math.fround((1000 * blockSize) / rate);
        return (inputs) => {
          if (rest > 0) rest = Math.fround(rest - blockTime);
          else if (crosses(inputs[0], isHigh ? limits.low : limits.high, isHigh)) {
            isHigh = !isHigh;
            rest = isHigh ? limits.highRest : limits.lowRest;
            report.delay(0);
          }
        };
      },
    };
  },
});

export const triggers = [samphold, threshold];
