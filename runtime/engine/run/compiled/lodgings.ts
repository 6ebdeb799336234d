import { Stored } from '../../../dsp/control/state.ts';
import type { Slot } from '../../../dsp/control/trace.ts';
import type { Arena } from '../../memory/arena.ts';
import { type Binding, rebind } from '../../memory/buffer.ts';
import { StoredCell } from '../../memory/cell.ts';
import type { MessageTracer } from './tracer.ts';

/** Moves the numbers that compiled messages use into their memory. Cells that a kernel uses stay where they are. */
export class Lodgings {
  private readonly addresses = new Map<Slot, number>();
  private readonly bindings: Binding[];

  constructor(arena: Arena, { slots, bindings }: MessageTracer, firstAddress: number) {
    for (const [buffer, binding] of bindings) rebind(binding, buffer);
    this.bindings = [...bindings.values()];
    for (const slot of slots) {
      const address = firstAddress + 8 * this.addresses.size;
      if (slot instanceof Stored) slot.moveTo(arena, address);
      else if (slot instanceof StoredCell && slot.address === 0) slot.moveTo(address);
      else continue;
      this.addresses.set(slot, address);
    }
  }

  addressOf(slot: Slot): number {
    return this.addresses.get(slot) ?? (slot as StoredCell).address;
  }

  staleFlagOf(slot: Slot): number {
    return slot instanceof StoredCell ? slot.staleFlag : 0;
  }

  release(): void {
    for (const binding of this.bindings) rebind(binding, undefined);
    for (const [slot, address] of this.addresses) {
      if (slot instanceof Stored) slot.moveTo(undefined);
      // A newer signal module may have taken the cell meanwhile.
      else if (slot instanceof StoredCell && slot.address === address) slot.moveTo(0);
    }
  }
}
