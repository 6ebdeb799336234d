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
export class Hub {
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

/** All hubs of one kind. `owner` is the object that defines them. */
export interface Directory<Kind extends Hub> {
  readonly owner: string;
  readonly registry: () => Registry<Kind>;
}

export const directoryOf = <Kind extends Hub>(owner: string): Directory<Kind> => ({
  owner,
  registry: () => new Registry<Kind>(),
});

/** Defines a hub under the box's first argument, and returns the function that takes it back. */
export function publish<Kind extends Hub>(box: SignalBox, { owner, registry }: Directory<Kind>, hub: Kind): () => void {
  const [hubs, name] = [box.shared(registry), symbolOf(box.args[0])];
  if (name && hubs.count(name) > 0) box.warn(`there is already a [${owner} ${name}]`);
  return hubs.define(name, hub);
}

/** The other end. `onChange` is called with the hub, or with nothing, whenever it or its setup may have changed. */
export class Follower<Kind extends Hub> {
  name: string;
  hub: Kind | undefined;
  private readonly notify = () => this.onChange(this.hub);

  constructor(
    private readonly box: SignalBox,
    private readonly directory: Directory<Kind>,
    private readonly onChange: (hub: Kind | undefined) => void,
  ) {
    this.name = symbolOf(box.args[0]);
  }

  attach(name = this.name): void {
    const hubs = this.box.shared(this.directory.registry);
    this.detach();
    this.name = name;
    this.hub = hubs.find(name);
    this.hub?.followers.add(this.notify);
    if (name && !this.hub)
      this.box.warn(`there is no [${this.directory.owner} ${name}]`, suggestion(name, hubs.names()));
    this.notify();
  }

  detach(): void {
    this.hub?.followers.delete(this.notify);
  }
}
