import { SERIAL, SLOT_COUNTS, slotName } from '../hosts/worklet/protocol.ts';
import type { Param } from './types.ts';

/** For the params that later versions of a patch may add. */
const SPARE_SLOTS = 8;
/** Whole numbers up to here are exact in an AudioParam. */
const SERIALS = 2 ** 24;
const LARGEST = 3.4028234663852886e38;

export const slotCountFor = (params: number): number =>
  SLOT_COUNTS.find((count) => count >= params + SPARE_SLOTS) ?? SLOT_COUNTS[SLOT_COUNTS.length - 1];

/** Hands out a processor's nameless AudioParams to a patch's params. */
export class AudioParamPool {
  readonly parameters = new Map<string, AudioParam>();
  private readonly numbers = new Map<string, number>();
  private nameless: AudioParamMap | undefined;
  private serial = 0;

  constructor(readonly count: number) {}

  /** A name keeps its AudioParam in every later version, since it may be connected or automated. */
  numberOf({ name, default: initial }: Param): number | undefined {
    if (typeof initial !== 'number') return undefined;
    if (!this.numbers.has(name) && this.numbers.size < this.count) this.numbers.set(name, this.numbers.size);
    return this.numbers.get(name);
  }

  /** For the node's `parameterData`. */
  startingValues(params: Iterable<Param>): Record<string, number> {
    const slotted = [...params].filter((param) => this.numberOf(param) !== undefined);
    return Object.fromEntries(slotted.map((param) => [slotName(this.numberOf(param)!), Number(param.value)]));
  }

  /** Makes `parameters` show these params. */
  show(params: Iterable<Param>, nameless = this.nameless): void {
    this.nameless = nameless;
    this.parameters.clear();
    for (const param of params) {
      const number = this.numberOf(param);
      const audioParam = number === undefined ? undefined : nameless?.get(slotName(number));
      if (!audioParam) continue;
      const [minValue, maxValue] = [Math.max(param.min, -LARGEST), Math.min(param.max, LARGEST)];
      for (const [key, value] of Object.entries({ defaultValue: param.default, minValue, maxValue })) {
        Object.defineProperty(audioParam, key, { value, configurable: true });
      }
      this.parameters.set(param.name, audioParam);
    }
  }

  /** Moves the slots of params that a command is about to change, and returns the count for that command. */
  move(params: readonly Param[]): number {
    const moved = params.filter(({ name }) => this.parameters.has(name));
    if (moved.length > 0) this.nameless!.get(SERIAL)!.value = this.serial = (this.serial + 1) % SERIALS;
    for (const { name, value } of moved) {
      try {
        this.parameters.get(name)!.value = Number(value);
      } catch {
        // Web Audio throws if a value is set during an automation curve, so the curve is left to run.
      }
    }
    return this.serial;
  }
}
