import {
  add,
  blockState,
  cell,
  control,
  defineSignal,
  int,
  mul,
  sampleIndex,
  select,
  setting,
  type Setup,
  signal,
  sub,
} from '../../runtime/authoring/index.ts';

const VALUE = cell('value', 'f32');
const TARGET = cell('target', 'f32');
const RISE_PER_BLOCK = cell('rise', 'f32');
const BLOCKS_LEFT = cell('blocks left', 'i32');

const { fround } = Math;

/** Zero for what Pd would not let into a ramp: the tiny, the huge and NaN. */
export const tamed = (x: number): number => (Math.abs(x) >= 1e-19 && Math.abs(x) < 3.6e19 ? x : 0);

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
    const [value, target, rise, blocksLeft] = [VALUE, TARGET, RISE_PER_BLOCK, BLOCKS_LEFT].map((key) => box.cell(key));
    let blocksPerMillisecond = 0;
    let nextTime = 0;
    /** The time of a ramp that was asked for before the block size was known. */
    let waitingTime = 0;

    function jump(to: number): void {
      value.set(to);
      target.set(to);
      blocksLeft.set(0);
      waitingTime = 0;
    }
    function start(milliseconds: number): void {
      const blocks = Math.max(1, Math.min(Math.trunc(fround(milliseconds * blocksPerMillisecond)), 0x7fffffff));
      blocksLeft.set(blocks);
      rise.set(fround(target.get() - value.get()) / blocks);
      waitingTime = blocksPerMillisecond === 0 ? milliseconds : 0;
    }
    function float(to: number): void {
      if (!(nextTime > 0)) return jump(to);
      value.set(tamed(value.get()));
      target.set(to);
      start(nextTime);
      nextTime = 0;
    }
    return {
      inlets: [{ float, messages: { stop: () => jump(value.get()) } }, { float: (time) => void (nextTime = time) }],
      prepare({ rate, blockSize }: Setup) {
        blocksPerMillisecond = fround(rate / (1000 * blockSize));
        if (waitingTime > 0) start(waitingTime);
      },
    };
  },
  kernel(_, { blockSize }) {
    const [value, blocksLeft] = [blockState(VALUE), blockState(BLOCKS_LEFT)];
    const isMoving = int.gt(blocksLeft.value, 0);
    const first = select(isMoving, value.value, setting(TARGET));
    const rise = select(isMoving, setting(RISE_PER_BLOCK), 0);
    value.set(add(first, rise));
    blocksLeft.set(int.max(int.sub(blocksLeft.value, 1), 0));
    // Pd adds the step at each sample, so what counts is the step as that sum rounds it.
    const step = mul(rise, 1 / blockSize);
    const second = add(first, step);
    return add(first, mul(int.toSingle(sampleIndex), sub(add(second, step), second)));
  },
});
