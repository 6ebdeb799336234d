/** The signal graph while it still points at its boxes. */
import type { Routine } from '../../authoring/box.ts';
import type { Template } from '../../dsp/kernel/ir.ts';
import type { StoredCell } from '../memory/cell.ts';
import type { LiveBox } from '../patch/live-box.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import type { SignalState } from '../patch/signal-state.ts';
import type { Reblocking } from '../patch/structure/block.ts';

/** The wires that add up in one inlet. */
export type Feed = readonly number[];

export interface Leaf {
  readonly box: LiveBox;
  readonly state: SignalState;
  readonly inputs: readonly Feed[];
  /** Those of the inputs whose inlets steer. */
  readonly steered?: readonly Feed[];
  readonly outputs: readonly number[];
  /** See `KernelNode`. */
  readonly isCrossing?: boolean;
  /** A template is asked for only after every box has been prepared. */
  readonly work: { readonly template: () => Template } | { readonly routine: Routine; readonly when?: StoredCell };
}

export interface Section {
  readonly canvas: LiveCanvas;
  readonly reblocking: Reblocking;
  readonly parts: Part[];
}

export type Part = Leaf | Section;

export const leavesOf = (parts: readonly Part[]): Leaf[] =>
  parts.flatMap((part) => ('parts' in part ? leavesOf(part.parts) : part));
