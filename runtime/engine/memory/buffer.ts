import type { SampleBuffer } from '../../authoring/box.ts';
import { giveUpIfTracing } from '../../dsp/control/trace.ts';
import type { ErrorSource } from '../messages/budget.ts';
import { hintToRaise } from '../messages/limits.ts';
import type { Arena } from './arena.ts';
import type { StoredCell } from './cell.ts';

/** The two cells through which one kernel finds a buffer. */
export interface Binding {
  readonly address: StoredCell;
  readonly length: StoredCell;
  buffer?: StoredBuffer;
}

export function allocateOrRefuse(arena: Arena, bytes: number, errorSource: ErrorSource): number {
  const wanted = `${Math.ceil(bytes / 2 ** 20)} MB`;
  return (
    arena.allocate(bytes) ?? errorSource.refuse(`${wanted} more would pass the memory limit`, hintToRaise('memory'))
  );
}

export class StoredBuffer implements SampleBuffer {
  address = 0;
  length = 0;
  /** Whether a signal box writes to it, which is when the order of the boxes that use it matters. */
  isWrittenBySignal = false;
  private view = new Float32Array(0);
  private doubleView: Float64Array | undefined = undefined;
  private readonly bindings = new Set<Binding>();

  constructor(
    private readonly arena: Arena,
    private readonly errorSource: ErrorSource,
    length: number,
  ) {
    this.resize(length);
  }

  get samples(): Float32Array {
    giveUpIfTracing();
    // A view that the memory's growth has detached is empty.
    if (this.view.length !== this.length)
      this.view = this.arena.f32.subarray(this.address / 4).subarray(0, this.length);
    return this.view;
  }

  get doubles(): Float64Array {
    giveUpIfTracing();
    if (this.doubleView?.length !== this.length >> 1)
      this.doubleView = this.arena.f64.subarray(this.address / 8).subarray(0, this.length >> 1);
    return this.doubleView;
  }

  resize(wanted: number): void {
    const length = wanted >= 1 ? Math.floor(wanted) : 0;
    if (length === this.length) return;
    const address = length > 0 ? allocateOrRefuse(this.arena, 4 * length, this.errorSource) : 0;
    const from = this.address / 4;
    this.arena.f32.copyWithin(address / 4, from, from + Math.min(length, this.length));
    if (this.length > 0) this.arena.free(this.address, 4 * this.length);
    this.address = address;
    this.length = length;
    this.view = new Float32Array(0);
    this.doubleView = undefined;
    for (const binding of this.bindings) rebind(binding, this);
  }

  track(binding: Binding, isBound: boolean): void {
    if (isBound) this.bindings.add(binding);
    else this.bindings.delete(binding);
  }
}

export function rebind(binding: Binding, buffer: StoredBuffer | undefined): void {
  if (binding.buffer !== buffer) {
    binding.buffer?.track(binding, false);
    buffer?.track(binding, true);
    binding.buffer = buffer;
  }
  binding.address.set(buffer?.address ?? 0);
  binding.length.set(buffer?.length ?? 0);
}
