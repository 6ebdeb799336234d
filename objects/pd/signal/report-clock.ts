import type { Clock, SampleBuffer, SignalBox } from '../../../runtime/authoring/index.ts';

const sharedToken = (): { buffer?: SampleBuffer } => ({});

/**
 * A clock that a routine sets to send a message after its block. Such messages must come in Pd's sort order, so all
 * these boxes claim to write one empty buffer, which keeps the compiler from reordering them.
 */
export function reportClock(box: SignalBox, callback: () => void): Clock {
  box.uses((box.shared(sharedToken).buffer ??= box.allocate(0)), 'write');
  return box.clock(callback);
}
