/** Readies a finished sound for a lossy format: its rate, the join of its loop, and the loudness that encoding loses. */
import { openSound } from '../formats/reader.ts';
import { resample } from '../formats/resample.ts';
import { joinSamples, piecesOf, sourceOf } from '../formats/samples.ts';
import { type Codecs, type EncoderSettings, type LoopWrap, WRAP_FRAMES } from '../formats/types.ts';
import { SoundWriter } from '../formats/writer.ts';
import { LevelMeter, missedLoudness, type Targets } from './normalize.ts';
import type { MasterHost } from './options.ts';
import { amplified, record, type Recording } from './spool.ts';

/** A longer sound is tried by excerpts, which add up to this. */
const LONGEST_TRIAL_SECONDS = 600;
const EXCERPT_SECONDS = 3;
const MOST_TRIALS = 5;
/** In dB. After a correction up to this, the loudness is sure to be right without another trial. */
const SMALL_CORRECTION = 1.5;
const CLOSE_ENOUGH = 0.1;

export interface LossyHost extends MasterHost {
  readonly codecs?: Codecs | undefined;
}

/** `count` frames of the loop that runs from `start` to the recording's end, from `offset` frames into it. */
function* circling(recording: Recording, start: number, offset: number, count: number): Generator<Float32Array> {
  const length = recording.frames - start;
  for (let from = ((offset % length) + length) % length, left = count; left > 0; left -= length - from, from = 0) {
    yield* recording.pieces(start + from, start + from + left);
  }
}

export function wrapOf(recording: Recording, { loop, loopStart = 0 }: EncoderSettings): LoopWrap | undefined {
  if (!loop || recording.frames <= loopStart) return undefined;
  const around = (offset: number) =>
    joinSamples(Array.from(circling(recording, loopStart, offset, WRAP_FRAMES), (piece) => piece.slice()));
  return { before: loopStart === 0 ? around(-WRAP_FRAMES) : undefined, after: around(0) };
}

/**
 * The recording at another rate. A loop, from the frame `loopStart` on, is resampled as a circle: by the ratio of its
 * old length to its new one, both of which are whole numbers.
 */
export function resampled(recording: Recording, rate: number, loopStart: number | undefined, host: MasterHost) {
  const scaled = (frames: number) => Math.round((frames * rate) / recording.rate);
  const start = loopStart ?? recording.frames;
  const length = recording.frames - start;
  if (scaled(length) <= 0) return record(resample(sourceOf(recording, recording.pieces()), rate), host);
  const before = start === 0 ? WRAP_FRAMES : 0;

  function* wrapped(): Generator<Float32Array> {
    yield* circling(recording, start, -before, before);
    yield* recording.pieces();
    // An intro, stretched by the same ratio, may end a little off its mark.
    yield* circling(recording, start, 0, WRAP_FRAMES + Math.ceil(start / scaled(length)));
  }
  const sound = resample(sourceOf({ ...recording, rate: length, frames: undefined }, wrapped()), scaled(length));
  sound.read(new Float32Array(scaled(before) * recording.channels));
  return record({ ...sound, rate }, host, scaled(start) + scaled(length));
}

function* excerptsOf(recording: Recording): Generator<Float32Array> {
  const count = LONGEST_TRIAL_SECONDS / EXCERPT_SECONDS;
  for (let index = 0; index < count; index++) {
    const from = Math.floor((index * recording.frames) / count);
    yield* recording.pieces(from, from + EXCERPT_SECONDS * recording.rate);
  }
}

async function measured(recording: Recording, pieces: Iterable<Float32Array>, targets: Targets, host: MasterHost) {
  const meter = new LevelMeter(recording, targets);
  for (const piece of pieces) {
    meter.add(piece);
    await host.pause?.();
  }
  return meter.finish();
}

/** The pieces as they sound once they have been encoded and decoded. */
async function measuredAfterEncoding(
  recording: Recording,
  pieces: Iterable<Float32Array>,
  settings: EncoderSettings,
  targets: Targets,
  host: LossyHost,
) {
  const spool = host.spool();
  let size = 0;
  const write = (bytes: Uint8Array) => {
    spool.writeAt(bytes, size);
    size += bytes.length;
  };
  const sink = { write, writeAt: (bytes: Uint8Array, position: number) => spool.writeAt(bytes, position) };
  let writer: SoundWriter | undefined;
  try {
    writer = new SoundWriter(sink, { ...settings, tags: undefined, wrap: wrapOf(recording, settings) }, host.codecs);
    for (const piece of pieces) {
      writer.write(piece);
      await host.pause?.();
    }
    writer.close();
    const sound = openSound(
      { size, read: (into, position) => spool.read(into, position), close() {} },
      { codecs: host.codecs },
    );
    return await measured(recording, piecesOf(sound), targets, host).finally(() => sound.close());
  } finally {
    writer?.abandon();
    spool.close();
  }
}

/** The recording with the gain that makes it meet the targets after encoding, which is found by trials. */
export async function compensated(recording: Recording, settings: EncoderSettings, targets: Targets, host: LossyHost) {
  const whole = await measured(recording, recording.pieces(), targets, host);
  if (!Number.isFinite(whole.forLoudness)) return recording;
  const isLong = recording.frames > LONGEST_TRIAL_SECONDS * recording.rate;
  const excerpts = isLong ? await measured(recording, excerptsOf(recording), targets, host) : undefined;
  // Excerpts that are not as loud as the whole have missed what matters in it.
  const tried = excerpts && Math.abs(excerpts.forLoudness - whole.forLoudness) < 1 ? excerpts : whole;

  let gainDb = 0;
  let shortfall = 0;
  for (let trial = 1; trial <= MOST_TRIALS; trial++) {
    const sound = amplified(recording, gainDb);
    const got = await measuredAfterEncoding(
      sound,
      tried === whole ? sound.pieces() : excerptsOf(sound),
      settings,
      targets,
      host,
    );
    const forLoudness = got.forLoudness + whole.forLoudness - tried.forLoudness;
    const forPeak = targets.peak === undefined ? Infinity : got.forPeak + whole.forPeak - tried.forPeak;
    if (!Number.isFinite(forLoudness)) break;
    // Each encoding has other peaks, so a ceiling is only known to hold for the very gain that was tried.
    const step = Math.min(forLoudness, forPeak - (trial * CLOSE_ENOUGH) / 2);
    const isMet = forPeak >= 0 && Math.abs(step) < trial * CLOSE_ENOUGH;
    gainDb += isMet ? 0 : step;
    shortfall = forLoudness - (isMet ? 0 : step);
    if (isMet || (forPeak === Infinity && Math.abs(step) < SMALL_CORRECTION)) break;
  }
  const foretold = whole.forLoudness - Math.min(whole.forLoudness, whole.forPeak);
  if (shortfall > foretold + 3 * CLOSE_ENOUGH) {
    host.warn(`as .${settings.container}, ${missedLoudness((targets.lufs ?? 0) - shortfall, targets)}`);
  }
  return amplified(recording, gainDb);
}
