import type { Engine } from '../../engine/run/engine.ts';
import { SERIAL, SLOT_COUNTS, slotName, type Version, within } from './protocol.ts';

export type SlotValues = Readonly<Record<string, Float32Array>>;

interface Followed {
  readonly name: string;
  readonly slot: number;
  readonly key: string;
  readonly min: number;
  readonly max: number;
}

/** Passes the changes of a processor's AudioParams on to the patch. */
export class SlotFollower {
  /** That of the last command. */
  serial = 0;
  private followed: Followed[] = [];
  /** Each slot as it last was. */
  private readonly last = new Float32Array(Math.max(...SLOT_COUNTS)).fill(NaN);

  assign({ params }: Version, engine: Engine): void {
    this.followed = params.flatMap(({ slot, ...param }) =>
      slot === undefined ? [] : [{ ...param, slot, key: slotName(slot) }],
    );
    for (const { name, slot, isKept } of params) {
      if (slot !== undefined && !isKept) this.last[slot] = Number(engine.params.get(name)?.value);
    }
  }

  follow(parameters: SlotValues, engine: Engine): void {
    if (this.followed.length === 0 || parameters[SERIAL][0] !== this.serial) return;
    for (let index = 0; index < this.followed.length; index++) {
      const followed = this.followed[index];
      const given = parameters[followed.key][0];
      if (given === this.last[followed.slot] || Number.isNaN(given)) continue;
      this.last[followed.slot] = given;
      const value = within(given, followed);
      const param = engine.params.get(followed.name);
      if (param && param.value !== Math.fround(value)) engine.set(followed.name, [value]);
    }
  }
}
