import {
  add,
  type Atoms,
  blockState,
  cell,
  clamp,
  control,
  defineSignal,
  div,
  flush,
  int,
  mul,
  sampleIndex,
  select,
  setting,
  signal,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { spread } from '../../shared/messages.ts';

const VALUE = cell('value', 'f32');
const TARGET = cell('target', 'f32');
const TIME = cell('time', 'f32');
const RISE_PER_BLOCK = cell('rise', 'f32');
const BLOCKS_LEFT = cell('blocks left', 'i32');

const ABOUT_TO_START = -1;
const MOST_BLOCKS = 2 ** 31 - 128;

export const line = defineSignal({
  name: 'line~',
  help: 'Ramps to each value that it is sent, starting and ending between blocks.',
  example: '[loadbang] -> (0.1 500) -> [line~] -> tone.1\ntone = [*~]\n[osc~ 440] -> tone => [dac~]',
  inlets: {
    target: control('A float to go to, or a list of that and a time.'),
    time: control('How long the next ramp takes, in milliseconds.'),
  },
  outlets: { out: signal('The ramp.') },
  messages: { stop: 'Holds the value where it is.' },
  create(box) {
    const [value, target, time, blocksLeft] = [VALUE, TARGET, TIME, BLOCKS_LEFT].map((key) => box.cell(key));
    let nextTime = 0;

    function go(to: number, milliseconds: number): void {
      target.set(to);
      if (milliseconds > 0) time.set(milliseconds);
      else value.set(to);
      blocksLeft.set(milliseconds > 0 ? ABOUT_TO_START : 0);
      nextTime = 0;
    }
    function list(atoms: Atoms): void {
      const isPair = atoms.length === 2 && typeof atoms[0] === 'number' && typeof atoms[1] === 'number';
      if (isPair) go(atoms[0] as number, atoms[1] as number);
      else spread(box, atoms, 2);
    }
    function stop(): void {
      target.set(value.get());
      blocksLeft.set(0);
    }
    return {
      inlets: [
        { float: (to) => go(to, nextTime), list, messages: { stop } },
        { float: (milliseconds) => void (nextTime = milliseconds) },
      ],
    };
  },
  kernel(_, { rate, blockSize }) {
    const [value, risePerBlock, blocksLeft] = [blockState(VALUE), blockState(RISE_PER_BLOCK), blockState(BLOCKS_LEFT)];
    const [isMoving, isStarting] = [int.ne(blocksLeft.value, 0), int.eq(blocksLeft.value, ABOUT_TO_START)];
    const blocks = clamp(trunc(mul(setting(TIME), rate / (1000 * blockSize))), 1, MOST_BLOCKS);
    const first = select(isMoving, select(isStarting, flush(value.value), value.value), setting(TARGET));
    const rise = select(isStarting, div(sub(setting(TARGET), first), blocks), select(isMoving, risePerBlock.value, 0));
    risePerBlock.set(rise);
    value.set(add(first, rise));
    blocksLeft.set(int.max(int.sub(int.select(isStarting, int.truncate(blocks), blocksLeft.value), 1), 0));
    // Pd adds the step at each sample, so what counts is the step as that sum rounds it.
    const step = mul(rise, 1 / blockSize);
    const second = add(first, step);
    return add(first, mul(int.toSingle(sampleIndex), sub(add(second, step), second)));
  },
});
