/** What many of cyclone's signal objects share. */
import {
  type Atoms,
  type Box,
  type Clock,
  floatOf,
  type Methods,
  type SignalBox,
} from '../../../runtime/authoring/index.ts';
import { USUAL_BLOCK_SIZE } from '../../pd/signal/block-size.ts';
import { onFloat } from '../parts.ts';

/** The handler of a list whose floats are these parameters. */
export const settingInOrder =
  (box: SignalBox, names: readonly string[]) =>
  (atoms: Atoms): void =>
    atoms.slice(0, names.length).forEach((atom, i) => box.parameter(names[i]).set(floatOf(atom)));

/** For an inlet that, as in cyclone, does nothing without a signal. */
export const signalOnly = (box: SignalBox): Methods => onFloat(() => box.warn('this inlet takes only a signal'));

/** In samples. A time on a block's edge may be reckoned this little before it. */
const ON_THE_EDGE = 1e-3;

/** The engine's sample with which its next block begins. */
export const nextBlockStart = (box: Box): number =>
  Math.floor((box.sampleAfter(0) + ON_THE_EDGE) / USUAL_BLOCK_SIZE) * USUAL_BLOCK_SIZE;

/** A clock that counts the samples that its box computes, and fires before the block after the last of them. */
export class BlockClock {
  private readonly clock: Clock;

  constructor(
    private readonly box: SignalBox,
    callback: () => void,
  ) {
    this.clock = box.clock(callback);
  }

  after(samples: number): void {
    const { box } = this;
    const blocks = Math.max(1, Math.ceil((samples * box.rate) / box.blocking().rate / USUAL_BLOCK_SIZE));
    const end = nextBlockStart(box) + blocks * USUAL_BLOCK_SIZE;
    this.clock.delay(((end + ON_THE_EDGE - box.sampleAfter(0)) * 1000) / box.rate);
  }

  get isSet(): boolean {
    return this.clock.due !== undefined;
  }

  unset(): void {
    this.clock.unset();
  }
}
