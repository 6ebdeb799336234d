import type { Diagnostic } from '../../../parser/diagnostic.ts';
import { BLOCK_SIZE } from '../../engine/patch/context.ts';
import { deliverAt } from './events.ts';
import type { PatchVersion } from './patch-version.ts';
import { type ParamSlot, SERIAL, SLOT_COUNTS, slotName, within } from './protocol.ts';

/** Each has one value for the whole quantum, or one for each frame. */
export type SlotValues = Readonly<Record<string, Float32Array>>;

interface Followed extends ParamSlot {
  readonly slot: number;
  readonly key: string;
  /** The quantum's values within the range, for the signal. */
  samples: Float32Array;
}

const varies = (values: Float32Array) => values.some((value) => value !== values[0]);

/** Passes the changes of a processor's AudioParams on to the patch. */
export class SlotFollower {
  /** That of the last command. */
  serial = 0;
  private followed: Followed[] = [];
  /** Each slot as it last was. */
  private readonly last = new Float32Array(Math.max(...SLOT_COUNTS)).fill(NaN);

  constructor(private readonly warn: (warning: Diagnostic) => void) {}

  assign({ version, engine }: PatchVersion): void {
    this.followed = version.params.flatMap(({ slot, ...param }) =>
      slot === undefined ? [] : [{ ...param, slot, key: slotName(slot), samples: new Float32Array() }],
    );
    for (const { name, slot, isKept, value } of this.followed) {
      if (!isKept) this.last[slot] = Number(engine.params.get(name)?.value ?? value);
    }
  }

  follow(parameters: SlotValues, running: PatchVersion): void {
    if (this.followed.length === 0 || parameters[SERIAL][0] !== this.serial) return;
    for (let index = 0; index < this.followed.length; index++) {
      const followed = this.followed[index];
      const given = parameters[followed.key];
      if (this.firstChange(given, followed.slot, 0) === given.length) continue;
      if (followed.canBeSignal && !running.signals && given.length % BLOCK_SIZE === 0 && varies(given))
        running.useSignals();
      const signal = given.length % BLOCK_SIZE === 0 ? running.signals?.get(followed.name) : undefined;
      if (signal) signal.play(this.withinRange(given, followed));
      else this.send(given, followed, running);
    }
  }

  private firstChange(given: Float32Array, slot: number, from: number): number {
    let frame = from;
    while (frame < given.length && (given[frame] === this.last[slot] || !Number.isFinite(given[frame]))) frame++;
    return Math.min(frame, given.length);
  }

  private withinRange(given: Float32Array, followed: Followed): Float32Array {
    if (followed.samples.length !== given.length) followed.samples = new Float32Array(given.length);
    const { last } = this;
    const { slot, samples, min, max } = followed;
    for (let frame = 0; frame < given.length; frame++) {
      if (Number.isFinite(given[frame])) last[slot] = given[frame];
      samples[frame] = Math.min(max, Math.max(min, last[slot]));
    }
    return samples;
  }

  /** Sends the first change in each block, at its own time. */
  private send(given: Float32Array, followed: Followed, { engine }: PatchVersion): void {
    const { name, slot } = followed;
    let held = engine.params.get(name)?.value;
    for (let frame = this.firstChange(given, slot, 0); frame < given.length;) {
      const value = within((this.last[slot] = given[frame]), followed);
      if (held !== Math.fround(value)) deliverAt(engine, engine.frames + frame, { name, message: [value] }, this.warn);
      held = Math.fround(value);
      frame = this.firstChange(given, slot, frame - (frame % BLOCK_SIZE) + BLOCK_SIZE);
    }
  }
}
