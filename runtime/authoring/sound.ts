/** Sound files as objects reach them: through their environment, with whatever it offers. */
import { type Environment, needingFile, type SoundSink } from './environment.ts';
import { MemoryFile } from '../sound/formats/bytes.ts';
import { checkSettings } from '../sound/formats/formats.ts';
import { openSound, type ReadOptions, type SoundFile } from '../sound/formats/reader.ts';
import { type EncoderSettings, type FileSink, SoundError } from '../sound/formats/types.ts';
import { SoundWriter } from '../sound/formats/writer.ts';

export { Convolver } from '../dsp/fft/convolver.ts';
export { type Bank, Polyphase } from '../dsp/polyphase/polyphase.ts';
export { containerOf } from '../sound/formats/formats.ts';
export { BYTES_PER_SAMPLE, isBigEndian, isPcm, type PcmLayout } from '../sound/formats/layout.ts';
export { type MidiSong, type MidiTrackEvent, readMidi, readMidiTracks } from '../sound/formats/midi.ts';
export { pcmHeader } from '../sound/formats/pcm-encoder.ts';
export type { SoundFile } from '../sound/formats/reader.ts';
export { resample } from '../sound/formats/resample.ts';
export { channelOf, interleave, memorySource, peakOf, piecesOf, readAll } from '../sound/formats/samples.ts';
export { sincKernel } from '../sound/formats/sinc.ts';
export type { Container, EncoderSettings, SampleFormat } from '../sound/formats/types.ts';

function findAndOpen(environment: Environment, path: string, options: ReadOptions): SoundFile {
  const whole = environment.openFile ? undefined : environment.readFile(path);
  const bytes = whole ? new MemoryFile(whole) : environment.openFile?.(path);
  if (!bytes) throw new SoundError(`${path}: no such file`);
  return openSound(bytes, { ...options, codecs: environment.codecs });
}

export function openSoundFile(environment: Environment, path: string, options: ReadOptions): SoundFile {
  const file = needingFile(environment, () => findAndOpen(environment, path, options));
  const read = file.read.bind(file);
  // Damage in a compressed file shows only when that part is read.
  if (!file.layout) file.read = (into) => needingFile(environment, () => read(into));
  return file;
}

function collectingSink(environment: Environment, path: string): FileSink {
  const file = new MemoryFile();
  file.close = () => environment.writeFile(path, file.bytes);
  return file;
}

export function createSoundFile(environment: Environment, path: string, settings: EncoderSettings): SoundSink {
  checkSettings(settings);
  const sink = environment.createFile?.(path) ?? collectingSink(environment, path);
  let writer: SoundWriter | undefined;
  const orDiscard = (action: () => void) => {
    try {
      action();
    } catch (error) {
      writer?.abandon();
      sink.discard?.();
      throw error;
    }
  };
  orDiscard(() => (writer = new SoundWriter(sink, settings, environment.codecs)));
  return {
    write: (interleaved) => orDiscard(() => writer?.write(interleaved)),
    close() {
      orDiscard(() => writer?.close());
      sink.close();
    },
  };
}
