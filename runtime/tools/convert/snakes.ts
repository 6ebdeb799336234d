/** Pd has no `=>`, so where that deals or gathers channels, `[snake~]` boxes do it. */
import type { Position } from '../../../parser/tree.ts';
import { dealt } from '../../engine/signal/signals.ts';
import type { Wire } from '../inspect/inspection.ts';
import type { PdCanvas } from './pd-canvas.ts';

type Source = Pick<Wire, 'from' | 'outlet'>;

/** Call it once the canvas has the boxes that the wires count. */
export function connectWires(pd: PdCanvas, wires: readonly Wire[], at: Position): void {
  const snake = (way: string, count: number) =>
    pd.add({ kind: 'object', words: ['snake~', way, count], attributes: [], at });
  const splitters = new Map<string, number>();

  function channelsOf({ from, outlet, channels }: Wire): Source[] {
    if (channels === 1) return [{ from, outlet }];
    const key = `${from} ${outlet}`;
    if (!splitters.has(key)) {
      splitters.set(key, snake('out', channels));
      pd.connect({ from, outlet, to: splitters.get(key)!, inlet: 0 });
    }
    return Array.from({ length: channels }, (_, index) => ({ from: splitters.get(key)!, outlet: index }));
  }

  function gather(sources: readonly Source[], { to, inlet }: Wire): void {
    if (sources.length === 1) return pd.connect({ ...sources[0], to, inlet });
    const joiner = snake('in', sources.length);
    sources.forEach((source, index) => pd.connect({ ...source, to: joiner, inlet: index }));
    pd.connect({ from: joiner, outlet: 0, to, inlet });
  }

  for (const wire of wires) {
    const { share, bundle } = wire;
    if (share) gather(dealt(channelsOf(wire), share), wire);
    else if (!bundle) pd.connect(wire);
    else if (wire.outlet === bundle[0]) {
      gather(wires.filter((other) => other.bundle === bundle).flatMap(channelsOf), wire);
    }
  }
}
