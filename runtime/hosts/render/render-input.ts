/** What a render listens to: its input and its MIDI file, fitted to its length. */
import { SoundError, type SoundSource } from '../../sound/formats/types.ts';
import type { Tags } from '../../sound/formats/tags/tags.ts';
import { introFrames, type MasterHost } from '../../sound/mastering/options.ts';
import type { MidiSong } from '../../tools/midi/play.ts';
import { UsageError } from '../node/errors.ts';
import { readNamedFile } from '../node/find-patch.ts';
import type { InputHost } from '../node/sound/input-file.ts';
import { DEFAULT_SECONDS, type RenderSettings } from './settings.ts';

export interface RenderInput extends SoundSource {
  /** The length of the render, without any intro or tail. */
  readonly frames: number;
  /** Those of the file. A mono one is heard on two. */
  readonly ownChannels: number;
  readonly tags: Tags;
}

export async function openInput(
  settings: RenderSettings,
  host: MasterHost & InputHost,
): Promise<RenderInput | undefined> {
  const { input: path, duration, intro = 0 } = settings;
  if (path === undefined) return undefined;
  const [{ openInputFile }, { prepareInput }] = await Promise.all([
    import('../node/sound/input-file.ts'),
    import('../../sound/mastering/input.ts'),
  ]);
  if (path === '-' && (await import('node:tty')).isatty(0)) throw new UsageError('--input - needs a pipe on stdin');
  // With a second to spare for the resampler.
  const seconds = duration === undefined ? undefined : intro + duration + 1;
  const sound = await openInputFile(path, path === '-' ? 'stdin' : path, { ...host, seconds });
  try {
    const rate = settings.rate ?? sound.rate;
    const frames = duration === undefined ? undefined : Math.round(duration * rate);
    const prepared = await prepareInput(sound, { rate, frames, mastering: settings }, host);
    return { ...prepared, ownChannels: sound.channels, speakers: sound.speakers, tags: sound.tags };
  } catch (error) {
    sound.close();
    throw error;
  }
}

export const readSong = async (path: string | undefined): Promise<MidiSong | undefined> =>
  path === undefined ? undefined : (await import('../../sound/formats/midi.ts')).readMidi(readNamedFile(path), path);

/** The length of a render that has no input, without any intro or tail. */
export function framesWithoutInput(settings: RenderSettings, song: MidiSong | undefined, rate: number): number {
  if (settings.duration !== undefined || !song) return Math.round((settings.duration ?? DEFAULT_SECONDS) * rate);
  const frames = Math.round(song.seconds * rate) - introFrames(settings, rate);
  if (settings.intro && frames <= 0) throw new SoundError('the intro takes all of the MIDI file, and leaves no loop');
  return frames;
}
