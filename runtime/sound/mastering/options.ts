import { SoundError, type Spool, type Warn } from '../formats/types.ts';

export interface MasterOptions {
  /** Makes the end run into the start. */
  readonly loop?: boolean | undefined;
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

/** Whether `master` would change the samples. */
export const needsMastering = ({ loop, lufs, peak, fadeIn, fadeOut }: MasterOptions): boolean =>
  Boolean(loop || fadeIn || fadeOut) || lufs !== undefined || peak !== undefined;

export function checkMastering({ loop, lufs, peak, fadeIn = 0, fadeOut = 0, tail = 0 }: MasterOptions): void {
  if (lufs !== undefined && !(lufs > -70 && lufs <= 0)) {
    throw new SoundError(`the loudness must be above -70 and at most 0 LUFS, such as -16, not ${lufs}`);
  }
  if (peak !== undefined && !(peak >= -120 && peak <= 0)) {
    throw new SoundError(`the peak must be from -120 to 0 dB, such as -1, not ${peak}`);
  }
  if (![fadeIn, fadeOut, tail].every((seconds) => seconds >= 0 && seconds < Infinity)) {
    throw new SoundError('a fade or a tail must be 0 seconds or more');
  }
  if (loop && fadeIn + fadeOut + tail > 0) throw new SoundError('a loop has no ends, so it takes no fade and no tail');
}
