/** Reading sound files into tables. */
import { type Box, type SampleBuffer, sound } from '../../../runtime/authoring/index.ts';
import { openFile } from '../../pd/files/sound-files.ts';

export const MOST_FILE_CHANNELS = 64;
export const USUAL_BITS = 16;

export interface Loaded {
  readonly frames: number;
  readonly rate: number;
  readonly channels: number;
  readonly bits: number;
}

/** What a file's header says. Undefined, with no warning, if it cannot be read. */
export function channelsOfFile(box: Box, name: string): number | undefined {
  try {
    const path = box.findFile(name);
    const file =
      path === undefined ? undefined : sound.openSoundFile(box.environment, path, { name, skip: 0, warn: () => {} });
    file?.close();
    return file?.channels;
  } catch {
    // Opening it to play reports the fault.
    return undefined;
  }
}

/**
 * Reads `length` milliseconds of a file from `start` on, or all of it, into the tables that `tablesFor` gives for its
 * channels. They grow as it is decoded, so that the limit on memory stops a file that is too long.
 */
export function loadFile(
  box: Box,
  name: string,
  tablesFor: (channels: number) => (SampleBuffer | undefined)[],
  length = 0,
  start = 0,
): Loaded {
  const file = openFile(box, name, 0, undefined);
  const { rate, channels } = file;
  const [skip, most] = [
    Math.round((Math.max(start, 0) * rate) / 1000),
    length > 0 ? Math.round((length * rate) / 1000) : Infinity,
  ];
  const tables = tablesFor(channels);
  let read = 0;
  try {
    for (const piece of sound.piecesOf(file, skip + most)) {
      const [first, end] = [Math.max(read, skip), read + piece.length / channels];
      tables.forEach((target, channel) => {
        if (!target || channel >= channels) return;
        if (target.length < end - skip)
          target.resize(Math.max(2 * (end - skip), Math.min((file.frames ?? 0) - skip, most)));
        const { samples } = target;
        for (let at = first; at < end; at++) samples[at - skip] = piece[(at - read) * channels + channel];
      });
      read = end;
    }
  } finally {
    file.close();
    for (const target of tables) target?.resize(Math.max(read - skip, 1));
  }
  return {
    frames: Math.max(read - skip, 0),
    rate,
    channels,
    bits: file.layout ? 8 * file.layout.bytesPerSample : USUAL_BITS,
  };
}

export const SOUND_EXAMPLE = 'loop.wav';
