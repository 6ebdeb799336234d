/** How boxes that share samples under a name find each other, whichever of them is sorted first. */
import {
  type Argument,
  Registry,
  type SampleBuffer,
  type Setup,
  type SignalBox,
  suggestion,
  symbolOf,
} from '../../runtime/authoring/index.ts';
import type { ChannelWidth } from './channel-width.ts';

/** Each further channel is a buffer of its own, under a name that no patch can spell. */
const nameOfChannel = (name: string, channel: number) => (channel === 0 ? name : `${name}\0${channel}`);

export const nameArgument = (help: string): Argument => ({ name: 'name', type: 'symbol', help });

/** What the box that defines a name holds. */
export class NamedBuffer {
  readonly samples: SampleBuffer;
  /** Unknown until the owner has been prepared. */
  setup: Setup | undefined;
  /** The signal graph in which the owner was last prepared. */
  build = -1;
  readonly followers = new Set<() => void>();

  constructor(
    box: SignalBox,
    /** Only that of the first channel counts. */
    readonly width: ChannelWidth,
  ) {
    this.samples = box.allocate(0);
  }

  announce(setup: Setup, build: number): void {
    [this.setup, this.build] = [setup, build];
    for (const follow of this.followers) follow();
  }
}

/** All named buffers of one kind. `owner` is the object that defines them. */
export interface BufferNames<Kind extends NamedBuffer> {
  readonly owner: string;
  readonly registry: () => Registry<Kind>;
}

export const bufferNamesOf = <Kind extends NamedBuffer>(owner: string): BufferNames<Kind> => ({
  owner,
  registry: () => new Registry<Kind>(),
});

/** Defines a buffer under the box's first argument, and returns the function that takes it back. */
export function publish<Kind extends NamedBuffer>(
  box: SignalBox,
  { owner, registry }: BufferNames<Kind>,
  named: Kind,
): () => void {
  const [defined, name] = [box.shared(registry), symbolOf(box.args[0])];
  if (name && box.channelIndex === 0 && defined.count(name) > 0) box.warn(`there is already a [${owner} ${name}]`);
  return defined.define(nameOfChannel(name, box.channelIndex), named);
}

/** The other end. `onChange` is called with the buffer, or with nothing, whenever it or its setup may have changed. */
export class NamedBufferRef<Kind extends NamedBuffer> {
  name: string;
  named: Kind | undefined;
  private readonly notify = () => this.onChange(this.named);

  constructor(
    private readonly box: SignalBox,
    private readonly directory: BufferNames<Kind>,
    private readonly onChange: (named: Kind | undefined) => void,
  ) {
    this.name = symbolOf(box.args[0]);
  }

  /** Undefined if nothing has the name. */
  get width(): ChannelWidth | undefined {
    return this.box.shared(this.directory.registry).find(this.name)?.width;
  }

  attach(name = this.name): void {
    const defined = this.box.shared(this.directory.registry);
    this.detach();
    this.name = name;
    const { width } = this;
    this.named = width && defined.find(nameOfChannel(name, this.box.channelIndex % width.count));
    this.named?.followers.add(this.notify);
    if (name && !width) {
      const names = defined.names().filter((other) => !other.includes('\0'));
      this.box.warn(`there is no [${this.directory.owner} ${name}]`, suggestion(name, names));
    }
    this.notify();
  }

  detach(): void {
    this.named?.followers.delete(this.notify);
  }
}

/** For a box that writes to a buffer: it runs a copy for each channel that fits, and says so if some do not. */
export function writing(box: SignalBox, widthOf: () => ChannelWidth | undefined) {
  let sent = 1;
  return {
    channels(inlets: Readonly<Record<string, number>>): number {
      sent = inlets.in;
      return widthOf()?.admit(box, sent) ?? 1;
    },
    warnOfLoss: () => widthOf()?.warnOfLoss(box, sent),
  };
}
