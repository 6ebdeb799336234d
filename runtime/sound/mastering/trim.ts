import { stage } from '../formats/samples.ts';
import type { SoundSource } from '../formats/types.ts';
import { smoothStep } from './fades.ts';
import { LevelMeter } from './normalize.ts';
import { DEFAULT_TRIM_DB, type MasterHost, type MasterOptions } from './options.ts';
import { playback, record, type Recording } from './spool.ts';

/** This much of the silence is kept at each end, and faded, so that the fades touch nothing that is heard. */
const [SECONDS_BEFORE, SECONDS_AFTER] = [0.002, 0.005];

/** From the first frame with a sample above `threshold` to just after the last. */
async function loudPart(recording: Recording, threshold: number, host: MasterHost) {
  let [first, last, done] = [-1, -1, 0];
  for (const piece of recording.pieces()) {
    for (let at = 0; at < piece.length; at++) {
      if (Math.abs(piece[at]) <= threshold) continue;
      last = done + at;
      if (first < 0) first = last;
    }
    done += piece.length;
    await host.pause?.();
  }
  const { channels } = recording;
  return first < 0 ? undefined : { start: Math.floor(first / channels), end: Math.floor(last / channels) + 1 };
}

/** `gainAt` takes how far a frame is from `from` to `to`, from 0 to 1. */
function* faded(recording: Recording, from: number, to: number, gainAt: (part: number) => number) {
  let done = 0;
  for (const piece of recording.pieces(from, to)) {
    yield piece.map(
      (sample, at) => sample * gainAt((Math.floor((done + at) / recording.channels) + 0.5) / (to - from)),
    );
    done += piece.length;
  }
}

/** Cuts the silence from both ends. The threshold is a level in the finished sound, after any loudness or peak is set. */
export async function trim(source: SoundSource, options: MasterOptions, host: MasterHost): Promise<SoundSource> {
  const thresholdDb = typeof options.trim === 'number' ? options.trim : DEFAULT_TRIM_DB;
  const meter = new LevelMeter(source, options);
  const recording = await record(source, host, Infinity, meter.add);
  const gainDb = Math.min(...Object.values(meter.finish()));
  const threshold = 10 ** ((thresholdDb - (Number.isFinite(gainDb) ? gainDb : 0)) / 20);
  const loud = await loudPart(recording, threshold, host).catch((error: unknown) => {
    recording.close();
    throw error;
  });
  if (!loud) {
    host.warn(`the sound never rises above ${thresholdDb} dB, so nothing was trimmed`);
    return playback(recording);
  }
  const { start, end } = loud;
  const from = Math.max(start - Math.round(SECONDS_BEFORE * source.rate), 0);
  const to = Math.min(end + Math.round(SECONDS_AFTER * source.rate), recording.frames);

  // An end from which nothing is cut is left as it is.
  function* pieces(): Generator<Float32Array> {
    yield* faded(recording, from, start, (part) => (from > 0 ? smoothStep(part) : 1));
    yield* recording.pieces(start, end);
    yield* faded(recording, end, to, (part) => (to < recording.frames ? smoothStep(1 - part) : 1));
  }
  return stage(playback(recording), pieces(), { frames: to - from });
}
