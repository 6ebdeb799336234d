import { LoudnessMeter } from '../analysis/loudness.ts';
import { TruePeakMeter } from '../analysis/true-peak.ts';
import type { SoundShape } from '../formats/samples.ts';
import type { SoundSource } from '../formats/types.ts';
import type { MasterHost, MasterOptions } from './options.ts';
import { amplified, playback, record } from './spool.ts';

export type Targets = Pick<MasterOptions, 'lufs' | 'peak'>;

/** Measures only what there is a target for. */
export class LevelMeter {
  private readonly loudness: LoudnessMeter | undefined;
  private readonly truePeak: TruePeakMeter | undefined;

  constructor(
    { rate, channels, speakers }: SoundShape,
    private readonly targets: Targets,
  ) {
    this.loudness = targets.lufs === undefined ? undefined : new LoudnessMeter(rate, channels, speakers);
    this.truePeak = targets.peak === undefined ? undefined : new TruePeakMeter(channels);
  }

  readonly add = (piece: Float32Array): void => {
    this.loudness?.add(piece);
    this.truePeak?.add(piece);
  };

  /** The gain in dB that would meet each target. It is Infinity where there is none, and for silence. */
  finish(): { forLoudness: number; forPeak: number } {
    const { lufs = 0, peak = 0 } = this.targets;
    return {
      forLoudness: this.loudness?.gainFor(lufs) ?? Infinity,
      forPeak: this.truePeak ? peak - 20 * Math.log10(this.truePeak.finish()) : Infinity,
    };
  }

  lufsAfter(gainDb: number): number {
    return this.loudness?.integrated(gainDb) ?? NaN;
  }
}

export const missedLoudness = (reached: number, { lufs, peak }: Targets): string =>
  `the loudness is ${reached.toFixed(1)} LUFS, not ${lufs}: any louder, and the true peak would pass ${peak} dB`;

/** One gain for the whole sound, which is measured while it is spooled. Nothing is compressed or limited. */
export async function normalize(source: SoundSource, targets: Targets, host: MasterHost) {
  const meter = new LevelMeter(source, targets);
  const recording = await record(source, host, Infinity, meter.add);
  const { forLoudness, forPeak } = meter.finish();
  const gainDb = Math.min(forLoudness, forPeak);
  if (gainDb === Infinity) {
    host.warn('the sound is silent, so its level was left as it is');
    return playback(recording);
  }
  if (targets.lufs !== undefined && forPeak < forLoudness - 0.05)
    host.warn(missedLoudness(meter.lufsAfter(gainDb), targets));
  return playback(amplified(recording, gainDb));
}
