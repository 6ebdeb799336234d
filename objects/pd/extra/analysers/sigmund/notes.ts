/** Hears where notes begin in a stream of pitches and powers. */
import { portable } from '../../../../../runtime/authoring/index.ts';

export const MOST_STABLE_FRAMES = 99;

export interface NoteRules {
  /** The greatest ratio between two frequencies of one note. */
  readonly spread: number;
  /** How many frames a pitch must hold. */
  readonly stableFrames: number;
  readonly leastPower: number;
  /** The rise, in decibels, that repeats a note. */
  readonly growth: number;
}

interface Frame {
  /** 0 for no pitch. */
  readonly hz: number;
  readonly power: number;
}

/** The frequencies that a note has reached so far. */
interface Range {
  low: number;
  high: number;
}

function isSteady(frames: readonly Frame[], spread: number): boolean {
  const frequencies = frames.map(({ hz }) => hz);
  const low = Math.min(...frequencies);
  return low > 0 && Math.max(...frequencies) <= spread * low;
}

const fits = ({ low, high }: Range, hz: number, spread: number): boolean => hz * spread >= high && hz <= low * spread;

export class NoteFinder {
  /** The newest first. */
  private readonly history = Array<Frame>(MOST_STABLE_FRAMES + 2).fill({ hz: 0, power: 0 });
  private note: Range | undefined;
  /** Frames since a note began or ended. */
  private age = 0;
  /** Whether the power has fallen since the note began. Only then can a rise repeat it. */
  private hasPeaked = false;

  /** The frequency of a note that begins with this frame, if one does. */
  next(frame: Frame, rules: NoteRules): number | undefined {
    this.history.pop();
    this.history.unshift(frame);
    this.age++;
    const hz = this.briefNote(rules) ?? this.heldNote(rules);
    if (hz !== undefined) {
      this.change({ low: hz, high: hz });
      this.hasPeaked = false;
    }
    return hz;
  }

  private change(note: Range | undefined): void {
    this.note = note;
    this.age = 0;
  }

  /** A pitch too short to be stable counts if it swelled and died away. As in Pd, `growth` is a plain ratio here. */
  private briefNote({ spread, stableFrames, leastPower, growth }: NoteRules): number | undefined {
    if (this.note || this.age <= stableFrames) return undefined;
    const frames = this.history.slice(0, stableFrames).reverse();
    const needed = Math.max(leastPower, growth * frames[0].power, growth * this.history[0].power);
    const swell = frames.findIndex(({ power }) => power > needed);
    return swell >= 0 && isSteady(frames.slice(0, swell + 1), spread) ? frames[swell].hz : undefined;
  }

  /** A new pitch that has held long enough: its mean, weighted by power. */
  private heldNote(rules: NoteRules): number | undefined {
    this.followPitch(rules);
    this.followPower(rules);
    const { note, history } = this;
    if (note && history[0].hz >= note.low && history[0].hz <= note.high) return undefined;
    const frames = history.slice(0, rules.stableFrames);
    if (!isSteady(frames, rules.spread) || !frames.some(({ power }) => power > rules.leastPower)) return undefined;
    const weighted = frames.reduce((sum, { hz, power }) => sum + hz * power, 0);
    return weighted / frames.reduce((sum, { power }) => sum + power, 0);
  }

  /** Widens the note's range for vibrato, and ends the note once half of the recent frames are outside it. */
  private followPitch({ spread, stableFrames }: NoteRules): void {
    const { note, history } = this;
    if (!note) return;
    const { hz } = history[0];
    if (fits(note, hz, spread)) {
      note.low = Math.min(note.low, hz);
      note.high = Math.max(note.high, hz);
    } else if (this.age > stableFrames) {
      const earlier = history.slice(1, stableFrames + 2);
      const strays = earlier.filter((frame) => !fits(note, frame.hz, spread));
      if (2 * strays.length >= earlier.length) this.change(undefined);
    }
  }

  /** Ends the note at a new attack, so that the same pitch can be reported again. */
  private followPower({ stableFrames, leastPower, growth }: NoteRules): void {
    const { hz, power } = this.history[0];
    const earlier = this.history[stableFrames].power;
    if (!this.hasPeaked) {
      this.hasPeaked = earlier > Math.max(leastPower, power);
    } else if (this.note && hz > 0 && power > Math.max(leastPower, earlier * portable.pow(10, growth / 10))) {
      this.change(undefined);
      this.hasPeaked = false;
    }
  }
}
