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

export const nameArgument = (help: string): Argument => ({ name: 'name', type: 'symbol', help });

/** What the box that defines a name holds. */
export class NamedBuffer {
  readonly samples: SampleBuffer;
  /** Unknown until the owner has been prepared. */
  setup: Setup | undefined;
  /** The signal graph in which the owner was last prepared. */
  build = -1;
  readonly followers = new Set<() => void>();

  constructor(box: SignalBox) {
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
  if (name && defined.count(name) > 0) box.warn(`there is already a [${owner} ${name}]`);
  return defined.define(name, named);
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

  attach(name = this.name): void {
    const defined = this.box.shared(this.directory.registry);
    this.detach();
    this.name = name;
    this.named = defined.find(name);
    this.named?.followers.add(this.notify);
    if (name && !this.named)
      this.box.warn(`there is no [${this.directory.owner} ${name}]`, suggestion(name, defined.names()));
    this.notify();
  }

  detach(): void {
    this.named?.followers.delete(this.notify);
  }
}
