import { MOST_AIFF_DATA } from './aiff.ts';
import { BYTES_PER_SAMPLE } from './layout.ts';
import { type Container, type EncoderSettings, SoundError } from './types.ts';

const CONTAINERS = new Map<string, Container>([
  ['wav', 'wav'],
  ['wave', 'wav'],
  ['aif', 'aiff'],
  ['aiff', 'aiff'],
  ['aifc', 'aiff'],
  ['au', 'au'],
  ['snd', 'au'],
  ['caf', 'caf'],
  ['flac', 'flac'],
  ['mp3', 'mp3'],
  ['ogg', 'ogg'],
  ['oga', 'ogg'],
]);

const MP3_RATES = [8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000];
const MOST_CHANNELS: Record<Container, number> = {
  wav: 1024,
  aiff: 1024,
  au: 1024,
  caf: 1024,
  flac: 8,
  mp3: 2,
  ogg: 2,
};

const extensionOf = (path: string): string => /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';

/** The container that a file's extension names, in any case. */
export const containerOf = (path: string): Container | undefined => CONTAINERS.get(extensionOf(path));

/** Whether the extension is that of a format that can be read. */
export const isSoundPath = (path: string): boolean =>
  containerOf(path) !== undefined || ['opus', 'rf64', 'bwf'].includes(extensionOf(path));

/** Throws if the container cannot hold such a sound. */
export function checkSettings({ container, format, rate, channels, frames = 0 }: EncoderSettings): void {
  const refuse = (problem: string) => {
    throw new SoundError(`a .${container} file ${problem}`);
  };
  if (!Number.isInteger(rate) || rate < 1 || rate >= 2 ** 31) refuse(`cannot have a rate of ${rate} Hz`);
  const most = MOST_CHANNELS[container];
  if (!(channels >= 1 && channels <= most)) refuse(`holds 1 to ${most} channels, not ${channels}`);
  if (container === 'aiff' && frames * channels * BYTES_PER_SAMPLE[format] > MOST_AIFF_DATA) {
    refuse('holds at most 4 GB; write .wav or .flac');
  }
  if (container === 'flac' && format === 'f32') refuse('holds integers; use the format s24 or s16, or write .wav');
  if (container === 'flac' && rate > 655_350) refuse(`has a rate of at most 655350 Hz, not ${rate}`);
  if (container === 'mp3' && !MP3_RATES.includes(rate)) refuse(`has a rate of ${MP3_RATES.join(', ')} Hz, not ${rate}`);
  if (container === 'ogg' && (rate < 8000 || rate > 192_000)) refuse(`has a rate of 8000 to 192000 Hz, not ${rate}`);
}
