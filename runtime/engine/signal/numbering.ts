/** Replaces the cells, routines and buffers of the parts with numbers, which is all that the compiler sees. */
import { PatchError } from '../../../parser/diagnostic.ts';
import type { Routine } from '../../authoring/box.ts';
import type { GraphNode } from '../../dsp/compiler/graph.ts';
import type { Access, Template } from '../../dsp/kernel/ir.ts';
import { combinedAccess } from '../../dsp/kernel/trace.ts';
import type { StoredBuffer } from '../memory/buffer.ts';
import type { StoredCell } from '../memory/cell.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { LiveSignalBox } from '../patch/signal-box.ts';
import { IS_ON, WAIT } from '../patch/structure/block.ts';
import type { Leaf, Part, Section } from './part.ts';

export class Numbering {
  readonly cells: StoredCell[] = [];
  readonly routines: Routine[] = [];
  readonly sections: LiveCanvas[] = [];
  longestBlock = 0;
  private readonly buffers = new Map<StoredBuffer, number>();

  nodesOf(parts: readonly Part[]): GraphNode[] {
    return parts.map((part) => ('parts' in part ? this.section(part) : this.leaf(part)));
  }

  private bufferNumber(buffer: StoredBuffer): number {
    if (!this.buffers.has(buffer)) this.buffers.set(buffer, this.buffers.size);
    return this.buffers.get(buffer)!;
  }

  private leaf({ box, state, inputs, outputs, work, isCrossing }: Leaf): GraphNode {
    const accessesOf = () =>
      Array.from(state.accesses, ([buffer, access]) => [this.bufferNumber(buffer), access] as const);
    if ('routine' in work) {
      return {
        kind: 'routine',
        routine: this.routines.push(work.routine) - 1,
        whenCell: work.when && this.cells.lastIndexOf(work.when),
        inputs,
        outputs,
        accesses: accessesOf(),
      };
    }
    let template: Template;
    try {
      template = work.template();
    } catch (error) {
      if (error instanceof PatchError || !(error instanceof Error)) throw error;
      return box.refuse(error.message);
    }
    if (template.storage?.size) state.bindStorage(template, (length) => box.allocate(length));
    const firstCell = this.cells.length;
    const startOf = (name: string) => (box instanceof LiveSignalBox ? box.startOf(name) : 0);
    for (const cell of state.cellsFor(template, startOf)) this.cells.push(cell);
    return {
      kind: 'kernel',
      template,
      firstCell,
      isCrossing,
      inputs,
      outputs,
      accesses: state.accesses.size > 0 ? accessesOf() : [],
    };
  }

  private section({ canvas, reblocking: { box, blockSize, period, repeats, isSwitch }, parts }: Section): GraphNode {
    const nodes = this.nodesOf(parts);
    const accesses = new Map<number, Access>();
    for (const [buffer, access] of nodes.flatMap((node) => node.accesses)) {
      accesses.set(buffer, combinedAccess(accesses.get(buffer), access));
    }
    this.longestBlock = Math.max(this.longestBlock, blockSize);
    const [onCell, waitCell] = [IS_ON, WAIT].map(({ name, type }) => this.cells.push(box.state.cell(name, type)) - 1);
    const section = this.sections.push(canvas) - 1;
    return {
      kind: 'section',
      section,
      nodes,
      blockSize,
      period,
      repeats,
      isSwitched: isSwitch,
      onCell,
      waitCell,
      inputs: [],
      outputs: [],
      accesses: [...accesses],
    };
  }
}
