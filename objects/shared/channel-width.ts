/** How many channels a bus or a delay line has. */
import {
  type Argument,
  type Atom,
  type Atoms,
  channelCount,
  floatOf,
  type SignalBox,
} from '../../runtime/authoring/index.ts';

export const CHANNELS_ARGUMENT: Argument = {
  name: 'channels',
  type: 'float',
  help: 'How many. Default: as many as it is sent, but 1 in a `.pd` file.',
};

export const CHANNELS_MESSAGE = { 'channels N': 'Changes the number of channels.' };

/** An older Pd ignores the arguments that give a box several channels, and patches of that time have stray ones. */
export const readsChannels = (box: SignalBox, since: number): boolean => !box.followsPd || box.pdVersion >= since;

/** How many channels the readers of a name get. */
export class ChannelWidth {
  count = 1;
  private isFixed: boolean;

  constructor(
    private readonly box: SignalBox,
    given: Atom | undefined,
    /** The first Pd to read that argument. */
    since: number,
  ) {
    this.isFixed = box.followsPd || given !== undefined;
    this.count = readsChannels(box, since) ? channelCount(floatOf(given)) : 1;
  }

  /** The handler of the `channels` message. */
  readonly set = ([count]: Atoms): void => {
    this.isFixed = true;
    this.change(channelCount(floatOf(count)));
  };

  /** Takes note of the channels that `writer` sends, and gives how many of them fit. */
  admit(writer: SignalBox, sent: number): number {
    if (!this.isFixed) this.change(writer === this.box ? sent : Math.max(sent, this.count));
    return Math.min(sent, this.count);
  }

  warnOfLoss(writer: SignalBox, sent: number): void {
    if (sent <= this.count) return;
    const hint = `Give [${this.box.name}] the number of channels as its last argument.`;
    writer.warn(`it keeps only ${this.count} of its ${sent} channels`, hint);
  }

  private change(count: number): void {
    if (count !== this.count) this.box.recompile();
    this.count = count;
  }
}
