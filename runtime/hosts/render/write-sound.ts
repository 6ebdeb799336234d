import type { Codecs, EncoderSettings, SoundSource } from '../../sound/formats/types.ts';
import { SoundWriter } from '../../sound/formats/writer.ts';
import type { OutputFile } from '../node/output-file.ts';
import { MOST_SAMPLES, OverlappedSink } from './overlapped-sink.ts';

const FIRST_SAMPLES = 1 << 12;
const QUICK_MILLISECONDS = 20;

export interface WriteHost {
  readonly codecs: Codecs | undefined;
  pause(): Promise<void>;
  /** Whether to end the file where it is. */
  shouldStop(): boolean;
  /** The peak of all that was read, where that is known. */
  knownPeak(): number | undefined;
}

export interface Written extends Pick<SoundWriter, 'frames' | 'peak' | 'clippedDb'> {
  /** Whether the sound came to its end. */
  readonly isWhole: boolean;
}

async function pump(sound: SoundSource, writer: SoundWriter, sink: OverlappedSink, host: WriteHost): Promise<boolean> {
  const { channels } = sound;
  // Pieces grow only while they are quick, so that even a heavy patch answers Ctrl-C.
  for (let samples = FIRST_SAMPLES; !host.shouldStop();) {
    const started = Date.now();
    const frames = Math.floor(samples / channels);
    const piece = sink.room(frames * channels);
    const count = sound.read(piece);
    writer.write(piece.subarray(0, count * channels), host.knownPeak());
    if (count < frames) return true;
    if (Date.now() - started < QUICK_MILLISECONDS) samples = Math.min(4 * samples, MOST_SAMPLES);
    await sink.pass();
    await host.pause();
  }
  return false;
}

/** Encodes a sound into a file, which the caller then closes or discards. */
export async function writeSound(
  sound: SoundSource,
  file: OutputFile,
  settings: EncoderSettings,
  host: WriteHost,
): Promise<Written> {
  const sink = new OverlappedSink(file);
  const writer = new SoundWriter(sink, { ...settings, frames: sound.frames }, host.codecs);
  try {
    const isWhole = await pump(sound, writer, sink, host);
    await sink.settle();
    writer.close();
    sink.writeNow();
    return { isWhole, frames: writer.frames, peak: writer.peak, clippedDb: writer.clippedDb };
  } catch (error) {
    writer.abandon();
    await sink.settle().catch(() => {});
    throw error;
  }
}
