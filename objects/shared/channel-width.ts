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

/** How many channels the readers of a name get. */
export class ChannelWidth {
  count = 1;
  private isFixed: boolean;

  constructor(
    private readonly box: SignalBox,
    given: Atom | undefined,
  ) {
    this.isFixed = box.isInPdFile || given !== undefined;
    this.count = channelCount(floatOf(given));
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
