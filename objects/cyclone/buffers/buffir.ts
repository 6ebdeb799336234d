import {
  and,
  type Atoms,
  blockState,
  buffer,
  defineSignal,
  dual,
  flush,
  int,
  type Int,
  lastOf,
  max,
  mul,
  pass,
  passWhile,
  scratchBlock,
  signal,
} from '../../../runtime/authoring/index.ts';
import { settingInOrder } from '../signal/parts.ts';
import { BUFFER_NAME, BufferBinding, channelBuffer, WAVE_BUFFER } from './channels.ts';

const MOST_TAPS = 4096;

export const buffir = defineSignal({
  name: 'buffir~',
  help: 'Convolves a signal with a stretch of a buffer.',
  example: `${WAVE_BUFFER}\n[noise~] -> [cyclone/buffir~ wave 0 240] -> [*~ 0.1] => [dac~]`,
  args: [BUFFER_NAME, 'offset', 'size'],
  inlets: {
    in: signal('The signal.'),
    offset: dual({ help: "The stretch's first sample. It is read once a block." }),
    size: dual({ help: 'Its length, likewise.', range: [0, MOST_TAPS] }),
  },
  outlets: { out: signal('The result.') },
  messages: { 'set NAME OFFSET SIZE': 'Sets the arguments.', clear: 'Forgets the input.' },
  create(box) {
    const [binding, history] = [new BufferBinding(box), box.allocate(0)];
    function set(atoms: Atoms): void {
      binding.set(atoms);
      settingInOrder(box, ['offset', 'size'])(atoms.slice(1));
    }
    box.bind('history', history);
    return {
      inlets: [{ messages: { set, clear: () => history.samples.fill(0) } }],
      prepare({ blockSize }) {
        history.resize(2 * ringFor(blockSize));
        binding.find();
      },
    };
  },
  // The input is kept twice in a row, so that each tap adds one run of samples to the block.
  kernel({ in: x, offset, size }, { blockSize }) {
    const [taps, history, sum, ring] = [channelBuffer(), buffer('history'), scratchBlock(), ringFor(blockSize)];
    const [head, tap] = [blockState('i32'), blockState('i32')];
    let [first, count] = [int.of(0), int.of(0)];
    pass(true, () => {
      for (const copy of [0, ring]) history.writeBlock(int.add(head.value, copy), flush(x));
      sum.write(0);
      first = lastOf(int.truncate(max(offset, 0)));
      count = lastOf(int.truncate(size));
    });
    const isLeft = (place: Int) => and(int.lt(place, count), int.lt(place, int.sub(taps.length, first)));
    passWhile(isLeft(int.of(0)), () => {
      sum.add(
        mul(taps.read(int.add(first, tap.value)), history.readBlock(int.sub(int.add(head.value, ring), tap.value))),
      );
      const hasMore = isLeft(int.add(tap.value, 1));
      tap.set(int.select(hasMore, int.add(tap.value, 1), 0));
      return hasMore;
    });
    const next = int.add(head.value, blockSize);
    head.set(int.select(int.lt(next, ring), next, 0));
    return sum.read();
  },
});

const ringFor = (blockSize: number): number => (Math.ceil(MOST_TAPS / blockSize) + 1) * blockSize;
