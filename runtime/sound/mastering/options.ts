import { SoundError, type Spool, type Warn } from '../formats/types.ts';

export interface MasterOptions {
  /** Makes the end run into the start. */
  readonly loop?: boolean | undefined;
  /** Seconds from the patch's start, which come once before the loop. */
  readonly intro?: number | undefined;
  /** Cuts from both ends what is under this level in dB. `true` is -60. */
  readonly trim?: boolean | number | undefined;
  /** Integrated loudness in LUFS. */
  readonly lufs?: number | undefined;
  /** True peak in dB: a ceiling together with `lufs`, and a target without. */
  readonly peak?: number | undefined;
  /** In seconds. */
  readonly fadeIn?: number | undefined;
  readonly fadeOut?: number | undefined;
  /** Seconds added to the end, in which the input is silent. */
  readonly tail?: number | undefined;
}

export interface MasterHost {
  spool(): Spool;
  readonly warn: Warn;
  /** Awaited between the pieces of a long first pass, so that the host can handle signals. */
  pause?(): Promise<void>;
}

export const DEFAULT_TRIM_DB = -60;

export const isTrimmed = ({ trim }: MasterOptions): boolean => trim !== undefined && trim !== false;

export const introFrames = ({ intro = 0 }: MasterOptions, rate: number): number => Math.round(intro * rate);

/** Whether `master` must have all of the sound before it gives any. */
export const needsTwoPasses = (options: MasterOptions): boolean =>
  isTrimmed(options) || options.lufs !== undefined || options.peak !== undefined;

/** Whether `master` would change the samples. */
export const needsMastering = (options: MasterOptions): boolean =>
  Boolean(options.loop || options.fadeIn || options.fadeOut) || needsTwoPasses(options);

export function checkMastering(options: MasterOptions): void {
  const { loop, intro = 0, trim = false, lufs, peak, fadeIn = 0, fadeOut = 0, tail = 0 } = options;
  if (typeof trim !== 'boolean' && !(typeof trim === 'number' && trim >= -200 && trim < 0)) {
    throw new SoundError(`the level to trim at must be from -200 dB to under 0, such as -60, not ${trim}`);
  }
  if (lufs !== undefined && !(lufs > -70 && lufs <= 0)) {
    throw new SoundError(`the loudness must be above -70 and at most 0 LUFS, such as -16, not ${lufs}`);
  }
  if (peak !== undefined && !(peak >= -120 && peak <= 0)) {
    throw new SoundError(`the peak must be from -120 to 0 dB, such as -1, not ${peak}`);
  }
  if (![intro, fadeIn, fadeOut, tail].every((seconds) => seconds >= 0 && seconds < Infinity)) {
    throw new SoundError('an intro, a fade or a tail must be 0 seconds or more');
  }
  if (intro > 0 && !loop) throw new SoundError('an intro leads into a loop, so --intro needs --loop');
  if (intro > 0 && fadeIn > intro) throw new SoundError('a loop takes no fade, so the fade-in must fit in the intro');
  if (loop && (fadeIn > intro || fadeOut + tail > 0))
    throw new SoundError('a loop has no ends, so it takes no fade and no tail');
  if (loop && isTrimmed(options)) throw new SoundError('a loop has no ends, so it cannot be trimmed');
}
