import {
  add,
  type Atoms,
  blockState,
  cell,
  clamp,
  control,
  declared,
  defineSignal,
  div,
  feedback,
  flow,
  flush,
  int,
  isFloat,
  mul,
  sampleIndex,
  select,
  setting,
  signal,
  sub,
  trunc,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { spread, storing } from '../../shared/messages.ts';
import { USUAL_BLOCK_SIZE } from './block-size.ts';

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
    const nextTime = flow.stored();

    function go(to: Value, milliseconds: Value): void {
      const isRamp = flow.gt(milliseconds, 0);
      target.set(to);
      flow.when(
        isRamp,
        () => time.set(milliseconds),
        () => value.set(to),
      );
      blocksLeft.set(flow.select(isRamp, ABOUT_TO_START, 0));
      nextTime.set(0);
    }
    function list(atoms: Atoms<Value>): void {
      if (atoms.length === 2 && isFloat(atoms[0]) && isFloat(atoms[1])) go(atoms[0], atoms[1]);
      else spread(box, atoms, 2);
    }
    function stop(): void {
      target.set(value.get());
      blocksLeft.set(0);
    }
    return {
      inlets: [declared({ float: (to) => go(to, nextTime.get()), list, messages: { stop } }), storing(nextTime)],
    };
  },
  variant: ({ isExact, followsPd }) => ({ isExact, followsPd }),
  kernel(_, { rate, blockSize, variant }) {
    const [value, risePerBlock, blocksLeft] = [blockState(VALUE), blockState(RISE_PER_BLOCK), blockState(BLOCKS_LEFT)];
    const [isMoving, isStarting] = [int.ne(blocksLeft.value, 0), int.eq(blocksLeft.value, ABOUT_TO_START)];
    const blocks = clamp(trunc(mul(setting(TIME), rate / (1000 * blockSize))), 1, MOST_BLOCKS);
    const first = select(isMoving, select(isStarting, flush(value.value), value.value), setting(TARGET));
    const rise = select(isStarting, div(sub(setting(TARGET), first), blocks), select(isMoving, risePerBlock.value, 0));
    risePerBlock.set(rise);
    value.set(add(first, rise));
    blocksLeft.set(int.max(int.sub(int.select(isStarting, int.truncate(blocks), blocksLeft.value), 1), 0));
    const step = mul(rise, 1 / blockSize);
    // Pd adds the step at each sample. Over a long block, the rounding of that sum can be heard.
    if (variant.isExact || (variant.followsPd && blockSize > USUAL_BLOCK_SIZE)) {
      return feedback((last) => select(int.eq(sampleIndex, 0), first, add(last, step)));
    }
    // Over a short one, it is enough to take the step as the sum rounds it at first.
    const second = add(first, step);
    return add(first, mul(int.toSingle(sampleIndex), sub(add(second, step), second)));
  },
});
