/** Messages are handled between blocks. This lets a signal object act on one at the very sample of its logical time. */
import {
  blockState,
  type Box,
  cell,
  int,
  type Mask,
  sampleIndex,
  type SignalBox,
} from '../../runtime/authoring/index.ts';

const ENGINE_BLOCK_SIZE = 64;
/** In samples. A time on a block's edge may be reckoned this little before it. */
const ON_THE_EDGE = 1e-4;

/** How many of the box's samples pass before the present logical time, from the start of its next block. */
export function samplesUntilNow(box: Box): number {
  const now = box.sampleAfter(0);
  const blockStart = Math.floor((now + ON_THE_EDGE) / ENGINE_BLOCK_SIZE) * ENGINE_BLOCK_SIZE;
  return Math.max(0, Math.round(((now - blockStart) * box.blocking().rate) / box.rate));
}

/** The sample at which the event falls, counted from 1. 0 if none is due. */
const DUE = cell('event due', 'i32');

/** Makes the kernel's `isEventDue` hold for one sample, in place of any event that has not come yet. */
export const postEvent = (box: SignalBox): void => box.cell(DUE).set(samplesUntilNow(box) + 1);

export const isEventPending = (box: SignalBox): boolean => box.cell(DUE).get() > 0;

export function isEventDue(blockSize: number): Mask {
  const due = blockState(DUE);
  due.set(int.max(int.sub(due.value, blockSize), 0));
  return int.eq(int.add(sampleIndex, 1), due.value);
}
