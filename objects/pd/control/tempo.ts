import {
  type Atoms,
  type Box,
  type Clock,
  floatOf,
  flow,
  symbolOf,
  TICKS_PER_MILLISECOND,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';

const { fround } = Math;

export const TEMPO_ARGUMENTS = [
  argument('tempo', 'float', 'How many of the unit make one step of time. Default: 1.'),
  argument('unit', 'symbol', 'msec, sec, min or samp, or one of these after "per". Default: msec.'),
];

export const TEMPO_MESSAGE = { 'tempo N UNIT': 'Sets the unit of time, as in "tempo 120 permin" or "tempo 1 samp".' };

const MILLISECONDS = new Map([
  ['msec', 1],
  ['millisecond', 1],
  ['sec', 1000],
  ['min', 60000],
  ['sam', 1],
]);

/** A unit of logical time. */
export class Tempo {
  readonly ticks = flow.stored(TICKS_PER_MILLISECOND);
  countsSamples = false;

  constructor(private readonly box: Box) {}

  set([amountAtom, unitAtom]: Atoms): void {
    const amount = floatOf(amountAtom) > 0 ? floatOf(amountAtom) : 1;
    const [, per, unit] = /^(per)?(msec$|millisecond$|sec|min|sam)/.exec(symbolOf(unitAtom)) ?? [];
    const size = MILLISECONDS.get(unit);
    if (size === undefined)
      this.box.warn(
        `"${symbolOf(unitAtom)}" is no unit of time`,
        'Write msec, sec, min, samp, or permin and the like.',
      );
    const length = size === undefined ? 1 : fround(per ? size / amount : size * amount);
    this.countsSamples = unit === 'sam';
    const ticksPerSample = (1000 * TICKS_PER_MILLISECOND) / this.box.rate;
    this.ticks.set(this.countsSamples ? length * ticksPerSample : fround(length * TICKS_PER_MILLISECOND));
  }

  /** As `set`, for creation arguments, which may be left out. */
  start([amount, unit]: Atoms): this {
    if (floatOf(amount) !== 0) this.set([amount, unit]);
    return this;
  }
}

/** A clock that counts in a `Tempo`. */
export class TempoClock {
  private readonly clock: Clock;
  private readonly tempo: Tempo;

  constructor(
    private readonly box: Box,
    tempo: Atoms,
    callback: () => void,
  ) {
    this.clock = box.clock(callback);
    this.tempo = new Tempo(box).start(tempo);
  }

  delay(units: Value): void {
    this.clock.after(flow.mul(this.tempo.ticks.get(), units));
  }

  unset(): void {
    this.clock.unset();
  }

  /** What is left of a running delay goes on in the new unit. As in Pd, a delay in samples keeps its time. */
  setTempo(atoms: Atoms): void {
    const { due } = this.clock;
    const { countsSamples } = this.tempo;
    const ticks = this.tempo.ticks.value;
    this.tempo.set(atoms);
    if (due !== undefined && !countsSamples && ticks !== this.tempo.ticks.value)
      this.delay((due - this.box.now()) / ticks);
  }
}
