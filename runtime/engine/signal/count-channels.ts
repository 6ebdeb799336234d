/** Tells every box its channel counts without building the graph, so that the patch's output can be sized first. */
import type { LiveBox } from '../patch/live-box.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { LiveSignalBox } from '../patch/signal-box.ts';
import { cloneFlagsOf } from '../patch/structure/clone.ts';
import { portalOf } from '../patch/structure/portals.ts';
import { passSignals, type Signal, signalOf, type Signals, throughCopies } from './signals.ts';

const MONO: Signal = [[]];
const MOST_ROUNDS = 32;

// A loadbang may yet change the counts, so faults are left for the build of the graph to report.
const ignore = () => {};

/** Whether anything in the canvas gives more than one channel. Most patches have nothing, and need no sorting here. */
function hasMultichannelSource(canvas: LiveCanvas): boolean {
  const isSource = (box: LiveBox) =>
    box instanceof LiveSignalBox
      ? box.instance !== undefined && box.mayBeWide()
      : cloneFlagsOf(box).packsOutputs || box.children.some(hasMultichannelSource);
  return canvas.boxes.some(isSource) || canvas.cords.some(({ bundle }) => bundle);
}

/** Gives the channel count of each box's outlets, leaving out boxes that are known to be mono. */
export function countChannels(root: LiveCanvas): ReadonlyMap<LiveBox, readonly number[]> {
  const found = new Map<LiveBox, number[]>();

  function outputsOf(canvas: LiveCanvas, outside: Signals): Signals {
    const { inlets, outlets } = canvas.portals;
    const results: Signal[] = [];
    function visit(box: LiveBox, inputs: Signals): Signals {
      if (!(box instanceof LiveSignalBox)) return throughCopies(box, inputs, ignore, outputsOf);
      const side = portalOf(box)?.side;
      if (side === 'inlet') return [outside[inlets.indexOf(box)] ?? MONO];
      if (side === 'outlet') results[outlets.indexOf(box)] = inputs[0] ?? MONO;
      const counts = side ? [] : box.setChannels((inlet) => inputs[inlet]?.length ?? 1);
      return box.byOutlet(counts.map((count) => signalOf(count, () => [])));
    }
    passSignals(canvas, ignore, (box, inputs) => {
      const outputs = visit(box, inputs);
      found.set(
        box,
        Array.from(outputs, (signal) => signal?.length ?? 1),
      );
      return outputs;
    });
    return results;
  }

  if (!hasMultichannelSource(root)) return found;
  // A reader of a delay line may be sorted before the writer that sets its count. That writer then asks to recompile.
  const { context } = root;
  for (let round = 0; round === 0 || (context.isGraphStale && round < MOST_ROUNDS); round++) {
    context.isGraphStale = false;
    outputsOf(root, []);
  }
  context.isGraphStale = true;
  return found;
}
