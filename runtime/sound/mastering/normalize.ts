import { LoudnessMeter } from '../analysis/loudness.ts';
import { TruePeakMeter } from '../analysis/true-peak.ts';
import { piecesOf, stage } from '../formats/samples.ts';
import type { MasterHost, MasterOptions } from './options.ts';
import { record } from './spool.ts';
import type { SoundSource } from '../formats/types.ts';

function* amplified(source: SoundSource, gain: number): Generator<Float32Array> {
  for (const piece of piecesOf(source)) {
    for (let at = 0; at < piece.length; at++) piece[at] *= gain;
    yield piece;
  }
}

/** One gain for the whole sound, which is measured while it is spooled. Nothing is compressed or limited. */
export async function normalize(source: SoundSource, { lufs, peak }: MasterOptions, host: MasterHost) {
  const loudness = lufs === undefined ? undefined : new LoudnessMeter(source.rate, source.channels);
  const truePeak = peak === undefined ? undefined : new TruePeakMeter(source.channels);
  const recording = await record(source, host, Infinity, (piece) => {
    loudness?.add(piece);
    truePeak?.add(piece);
  });

  const forLoudness = loudness && lufs !== undefined ? loudness.gainFor(lufs) : Infinity;
  const forPeak = truePeak && peak !== undefined ? peak - 20 * Math.log10(truePeak.finish()) : Infinity;
  const gainDb = Math.min(forLoudness, forPeak);
  const sound = recording.play();
  if (gainDb === Infinity) {
    host.warn('the sound is silent, so its level was left as it is');
    return sound;
  }
  if (loudness && forPeak < forLoudness - 0.05) {
    const reached = loudness.integrated(gainDb).toFixed(1);
    host.warn(`the loudness is ${reached} LUFS, not ${lufs}: any louder, and the true peak would pass ${peak} dB`);
  }
  return stage(sound, amplified(sound, 10 ** (gainDb / 20)));
}
