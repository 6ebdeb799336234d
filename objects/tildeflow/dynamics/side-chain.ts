/** What the compressor and the gate listen to. */
import { abs, dual, eq, type Real, select } from '../../../runtime/authoring/index.ts';
import { peakOfChannels } from '../../shared/dsp/envelopes.ts';

/** It is a parameter inlet, so that `=>` leaves it alone. */
export const SIDE_CHAIN = dual({
  help: 'A side chain: a signal, or a level other than 0, to listen to in place of the input.',
});

type Heard = Readonly<Record<'in' | 'side', readonly Real[]>>;

/** The greatest magnitude in any channel, so that all get one gain and the image stays in place. */
export function detected({ in: channels, side }: Heard, isSideConnected: boolean): Real {
  return isSideConnected ? peakOfChannels(side) : select(eq(side[0], 0), peakOfChannels(channels), abs(side[0]));
}
