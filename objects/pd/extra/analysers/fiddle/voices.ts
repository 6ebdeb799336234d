/** Follows pitches and the level from frame to frame, and hears notes and attacks in them. */

/** The most frames that a rule can look back. */
export const MOST_FRAMES = 19;
/** The semitones that a voice may move in a frame. */
const MOST_GLIDE = 0.7;

export interface Tone {
  /** A MIDI note. */
  readonly pitch: number;
  /** In decibels. */
  readonly level: number;
}

export class Voice {
  tone: Tone | undefined;
  /** The pitch of a note that began with the latest frame. */
  newNote: number | undefined;
  private note: number | undefined;
  /** Since the voice last began; the newest first. */
  private pitches: number[] = [];

  /** Of these tones, the one that carries this voice on. */
  sequel(tones: readonly Tone[]): Tone | undefined {
    const { tone } = this;
    return tone && tones.filter(({ pitch }) => Math.abs(pitch - tone.pitch) < MOST_GLIDE).at(-1);
  }

  stop(): void {
    this.tone = this.note = this.newNote = undefined;
    this.pitches = [];
  }

  /** A note begins once `frames` pitches lie within `depth` of their mean, and ends when one strays from that. */
  sing(tone: Tone, frames: number, depth: number): void {
    this.tone = tone;
    this.newNote = undefined;
    if (this.pitches.unshift(tone.pitch) > MOST_FRAMES) this.pitches.pop();
    if (this.note !== undefined) {
      if (Math.abs(tone.pitch - this.note) > depth) this.note = undefined;
    } else if (this.pitches.length >= frames) {
      const recent = this.pitches.slice(0, frames);
      const mean = recent.reduce((sum, pitch) => sum + pitch) / frames;
      if (recent.every((pitch) => Math.abs(pitch - mean) <= depth)) this.note = this.newNote = mean;
    }
  }
}

/** Each voice keeps the tone that is near its last. Other tones go to the first voices that are free. */
export function assignTones(voices: readonly Voice[], tones: readonly Tone[], frames: number, depth: number): void {
  const sequels = voices.map((voice) => voice.sequel(tones));
  const newcomers = tones.filter((tone) => !sequels.includes(tone));
  voices.forEach((voice, i) => {
    if (!sequels[i]) voice.stop();
    const tone = sequels[i] ?? newcomers.shift();
    if (tone) voice.sing(tone, frames, depth);
  });
}

export interface AttackRules {
  /** Below this level, there is silence. */
  readonly floor: number;
  /** An attack must pass this level, and have risen by `rise` within `frames`. */
  readonly threshold: number;
  readonly rise: number;
  readonly frames: number;
}

export class AttackFinder {
  /** The newest first. */
  private readonly levels = Array<number>(MOST_FRAMES + 1).fill(0);
  /** Whether the level has fallen since the last attack. */
  private isArmed = false;

  /** Whether this frame's level is an attack. */
  next(level: number, { floor, threshold, rise, frames }: AttackRules): boolean {
    this.levels.pop();
    this.levels.unshift(level);
    const earlier = this.levels[frames];
    const isAttack = this.isArmed && level > Math.max(threshold, earlier + rise);
    if (isAttack) this.isArmed = false;
    else if (level < floor || earlier > Math.max(threshold, level)) this.isArmed = true;
    return isAttack;
  }
}
