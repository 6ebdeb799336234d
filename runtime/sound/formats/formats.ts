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
  ['opus', 'opus'],
]);

/** What FFmpeg is asked to read: other formats of sound, then those of video. */
const FFMPEG_EXTENSIONS =
  /^(m4[abrv]|aac|alac|wma|ac3|eac3|dts|ape|wv|tta|tak|mpc|mka|weba|amr|spx|dsf|dff|voc|gsm|mp[124]|mov|mkv|webm|avi|wmv|asf|flv|3g[p2]|mpe?g|m2?ts|ogv|mxf|vob)$/;

export const OPUS_RATE = 48_000;

const MP3_RATES = [8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000];
/** In kbit/s: MPEG-1's from 32 kHz up, and MPEG-2's below. Under 16 kHz, LAME goes no higher than 64. */
const MPEG_1_BITRATES = [32, 40, 48, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG_2_BITRATES = [8, 16, 24, 32, 40, 48, 64, 80, 96, 112, 128, 160];
const [LEAST_OPUS_BITRATE, MOST_OPUS_BITRATE_PER_CHANNEL] = [6, 256];
const MOST_CHANNELS: Record<Container, number> = {
  wav: 1024,
  aiff: 1024,
  au: 1024,
  caf: 1024,
  flac: 8,
  mp3: 2,
  ogg: 2,
  opus: 2,
};

const extensionOf = (path: string): string => /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';

/** The container that a file's extension names, in any case. */
export const containerOf = (path: string): Container | undefined => CONTAINERS.get(extensionOf(path));

/** Whether the extension is that of a format that can be read. */
export const isSoundPath = (path: string): boolean =>
  containerOf(path) !== undefined || ['rf64', 'bwf', 'w64'].includes(extensionOf(path));

/** Whether the extension is that of a file that `--input` takes, with FFmpeg's help if need be. */
export const isInputPath = (path: string): boolean => isSoundPath(path) || FFMPEG_EXTENSIONS.test(extensionOf(path));

export const isLossy = (container: Container): boolean => ['mp3', 'ogg', 'opus'].includes(container);

/** The rate at which the container holds a sound of `rate`: that rate if it can, else the nearest that suits. */
export function rateFor(container: Container, rate: number, bitrate?: number): number {
  const lowered = rate % 44_100 === 0 ? 44_100 : 48_000;
  // libvorbis has nominal bitrates only for the usual rates.
  if (container === 'ogg' && bitrate !== undefined && rate > 48_000) return lowered;
  if (container === 'opus') return OPUS_RATE;
  if (container === 'ogg') return Math.min(Math.max(rate, 8000), 192_000);
  if (container !== 'mp3') return rate;
  return MP3_RATES.find((other) => other >= rate) ?? lowered;
}

/** What is wrong with the bitrate, if anything. Vorbis's range is known only to its encoder. */
function bitrateProblem({ container, rate, channels, bitrate }: EncoderSettings): string | undefined {
  if (bitrate === undefined) return undefined;
  if (container === 'mp3') {
    const bitrates = rate >= 32_000 ? MPEG_1_BITRATES : MPEG_2_BITRATES.filter((one) => rate >= 16_000 || one <= 64);
    if (!bitrates.includes(bitrate))
      return `at ${rate} Hz has a bitrate of ${bitrates.join(', ')} kbit/s, not ${bitrate}`;
  }
  const most = MOST_OPUS_BITRATE_PER_CHANNEL * channels;
  if (container !== 'opus' || (bitrate >= LEAST_OPUS_BITRATE && bitrate <= most)) return undefined;
  return `in ${channels === 1 ? 'mono' : 'stereo'} has a bitrate of ${LEAST_OPUS_BITRATE} to ${most} kbit/s, not ${bitrate}`;
}

/** Throws if the container cannot hold such a sound. */
export function checkSettings(settings: EncoderSettings): void {
  const { container, format, rate, channels, frames = 0 } = settings;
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
  if (container === 'opus' && rate !== OPUS_RATE) refuse(`has a rate of ${OPUS_RATE} Hz, not ${rate}`);
  const problem = bitrateProblem(settings);
  if (problem) refuse(problem);
}
