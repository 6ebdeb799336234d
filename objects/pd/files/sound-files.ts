/** What the three file objects share: finding, opening and creating files by Pd's rules. */
import {
  type Atoms,
  type Box,
  floatOf,
  joinPath,
  needingFile,
  portable,
  sound,
  type SoundSink,
} from '../../../runtime/authoring/index.ts';
import { spendOnReading, spendOnWriting } from './costs.ts';
import { countOf, type Flags, type FlagSyntax, TYPE_FLAGS } from './flags.ts';

export const MOST_CHANNELS = 64;

export const channelCount = (args: Atoms): number =>
  Math.min(Math.max(Math.floor(floatOf(args[0])) || 1, 1), MOST_CHANNELS);

const writtenPaths = () => new Set<string>();

export function outputPath(box: Box, name: string): string {
  const path = joinPath(box.environment.outputFolder, name);
  box.shared(writtenPaths).add(path);
  return path;
}

/** A patch reads back what it has written, although that went to the output's folder and not its own. */
export function inputPath(box: Box, name: string): string {
  const written = joinPath(box.environment.outputFolder, name);
  if (box.shared(writtenPaths).has(written)) return written;
  return needingFile(box.environment, () => {
    const path = box.findFile(name);
    if (path === undefined) throw new Error(`cannot find the file ${name}`);
    return path;
  });
}

/** Bare samples, as `header channels bytes endianness` describe them. */
export function rawLayout(box: Box, [header, channels, bytes, endianness]: Atoms): sound.PcmLayout {
  const bytesPerSample = Math.floor(floatOf(bytes));
  if (![2, 3, 4, 8].includes(bytesPerSample)) throw new Error('a raw file has 2, 3, 4 or 8 bytes a sample');
  return {
    rate: box.rate,
    channels: Math.floor(floatOf(channels)),
    coding: bytesPerSample >= 4 ? 'float' : 'signed',
    bytesPerSample,
    bigEndian: typeof endianness === 'string' && endianness.startsWith('b'),
    headerBytes: Math.max(Math.floor(floatOf(header)), 0),
    dataBytes: undefined,
  };
}

export function openFile(box: Box, name: string, skip: number, raw: sound.PcmLayout | undefined): sound.SoundFile {
  const warn = (message: string) => box.warn(message);
  spendOnReading(box);
  return sound.openSoundFile(box.environment, inputPath(box, name), { name, skip, raw, warn });
}

/** As in Pd, nothing is resampled, so a file of another rate than `rate` is played out of tune. */
export function warnOfRate(box: Box, name: string, fileRate: number, rate: number): void {
  const semitones = (12 * portable.log(rate / fileRate)) / Math.LN2;
  if (Math.abs(semitones) < 0.005) return;
  const amount = `${Number(Math.abs(semitones).toPrecision(2))} semitones ${semitones > 0 ? 'sharp' : 'flat'}`;
  const hint = `Give --rate ${Math.round((fileRate * box.rate) / rate)}, or save the file at ${rate} Hz.`;
  box.warn(`${name} has a rate of ${fileRate} Hz: played sample for sample at ${rate} Hz, it sounds ${amount}`, hint);
}

export const WRITE_FLAGS: FlagSyntax = { ...TYPE_FLAGS, big: '', little: '', bytes: 'n', rate: 'n', r: 'n' };

const FLAGGED_CONTAINERS = { wave: 'wav', aiff: 'aiff', caf: 'caf', next: 'au', nextstep: 'au' } as const;
const EXTENSIONS: Partial<Record<sound.Container, string>> = { aiff: 'aif', au: 'snd' };
const FORMATS = new Map<number, sound.SampleFormat>([
  [2, 's16'],
  [3, 's24'],
  [4, 'f32'],
  // Samples have single precision, so eight bytes would hold no more.
  [8, 'f32'],
]);

export const rateOf = (flags: Flags, fallback: number): number =>
  countOf(flags, 'rate') || countOf(flags, 'r') || Math.round(fallback);

/** A flag decides the container, or else the extension. A name that does not match gets another extension. */
export function planFile(name: string, flags: Flags, shape: { rate: number; channels: number; frames?: number }) {
  const named = sound.containerOf(name);
  const container = Object.entries(FLAGGED_CONTAINERS).find(([flag]) => flags.has(flag))?.[1] ?? named ?? 'wav';
  const format = FORMATS.get(countOf(flags, 'bytes') ?? 2);
  if (!format) throw new Error('-bytes takes 2, 3, 4 or 8');
  const settings: sound.EncoderSettings = {
    ...shape,
    rate: rateOf(flags, shape.rate),
    container,
    format,
    dither: false,
    bigEndian: flags.has('big') || (!flags.has('little') && container !== 'au'),
    extensible: format === 'f32',
  };
  return { name: named === container ? name : `${name}.${EXTENSIONS[container] ?? container}`, settings };
}

/** As in Pd, integers are rounded down and clipped alike on both sides. The samples given to `write` are changed. */
export function createFile(box: Box, name: string, settings: sound.EncoderSettings): SoundSink {
  spendOnWriting(box);
  const file = sound.createSoundFile(box.environment, outputPath(box, name), settings);
  if (settings.format === 'f32') return file;
  const full = 2 ** (8 * sound.BYTES_PER_SAMPLE[settings.format] - 1);
  return {
    write(samples) {
      for (let at = 0; at < samples.length; at++) {
        samples[at] = Math.min(Math.max(Math.floor(samples[at] * full), 1 - full), full - 1) / full;
      }
      file.write(samples);
    },
    close: () => file.close(),
  };
}
