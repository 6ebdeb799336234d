import { LiveSignalBox } from '../patch/signal-box.ts';
import { leavesOf, type Part } from './part.ts';

/** Tells each box whether its signal reaches an inlet that `steers`. */
export function markSteering(parts: readonly Part[]): void {
  const leaves = leavesOf(parts);
  const wires = new Set<number>();
  for (const { box } of leaves) if (box instanceof LiveSignalBox) box.isSteering = false;
  for (const { box, inputs, outputs, steered = [] } of leaves.reverse()) {
    // The two halves of a reblock buffer have no wire between them, but they have one box.
    const isSteering = box instanceof LiveSignalBox && (box.isSteering ||= outputs.some((wire) => wires.has(wire)));
    for (const feed of isSteering ? inputs : steered) for (const wire of feed) wires.add(wire);
  }
}
