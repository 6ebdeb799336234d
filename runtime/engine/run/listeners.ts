import type { Atoms } from '../../authoring/messages.ts';
import type { EngineContext } from '../patch/context.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { LiveSignalBox } from '../patch/signal-box.ts';

/** What in a patch listens to the outside, so that a host can tell when it feeds the patch in vain. */
export class Listeners {
  constructor(
    private readonly context: EngineContext,
    private readonly root: LiveCanvas,
  ) {}

  /** Whether any box listens to this name. */
  hear(name: string): boolean {
    return this.context.channels.get(name)?.isHeard ?? false;
  }

  /** The arguments of each box of one object. */
  argumentsOf(object: string): Atoms[] {
    return [...this.root.descendants()]
      .filter(({ declaration }) => declaration?.name === object)
      .map(({ args }) => args);
  }

  /** The channels of the input that are read, apart from those that only reach outlets with no cord. */
  inputChannels(): Set<number> {
    const channelOf = new Map([...this.context.buses.in].map(([channel, bus]) => [bus, channel]));
    const connected = new Set<number>();
    const heard = new Set(channelOf.values());
    for (const box of this.root.descendants()) {
      if (!(box instanceof LiveSignalBox)) continue;
      // A box binds its buses in the order of its outlets, or has all of them on its first.
      const channels = box.state.boundBuffers().map((buffer) => buffer && channelOf.get(buffer));
      const hasOutletEach = channels.length === box.outletPorts.length;
      channels.forEach((channel, index) => {
        if (channel === undefined) return;
        const outlet = hasOutletEach ? index : 0;
        if (box.canvas.cords.some((cord) => cord.from === box && cord.outlet === outlet)) connected.add(channel);
        else heard.delete(channel);
      });
    }
    return new Set([...heard, ...connected]);
  }
}
