/** Opens a sound file that the user has named, with its speakers and tags. */
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ByteReader, MemoryFile } from '../../../sound/formats/bytes.ts';
import { openSound } from '../../../sound/formats/reader.ts';
import {
  type ByteSource,
  type Codecs,
  SoundError,
  UnknownFormat,
  type SoundSource,
} from '../../../sound/formats/types.ts';
import type { MasterHost } from '../../../sound/mastering/options.ts';
import { readTags } from '../../../sound/formats/tags/read.ts';
import { merged, NO_TAGS, SPEAKERS_FIELD, type Tags, valueOf } from '../../../sound/formats/tags/tags.ts';
import { attempt } from '../errors.ts';
import { writeAll } from '../output-file.ts';
import { fileSource } from './files.ts';

export interface InputFile extends SoundSource {
  readonly tags: Tags;
}

export interface InputHost extends MasterHost {
  readonly codecs?: Codecs;
  /** No more than this will be read. */
  readonly seconds?: number;
  /** Without it, the tags are left out where they would take a second run of FFmpeg. */
  readonly needsTags?: boolean;
}

/** A pipe that keeps a copy of all that is read from it, until `stop`. */
function copying(pipe: ByteSource) {
  let copy: MemoryFile | undefined = new MemoryFile();
  const read = (into: Uint8Array, position: number) => {
    const count = pipe.read(into, position);
    copy?.write(into.subarray(0, count));
    return count;
  };
  const stop = () => {
    const head = copy!;
    copy = undefined;
    return head;
  };
  return { size: undefined, read, close() {}, stop };
}

async function throughFfmpeg(
  path: string,
  name: string,
  { problem }: UnknownFormat,
  host: InputHost,
): Promise<InputFile> {
  const { soundByFfmpeg, tagsByFfmpeg } = await import('./ffmpeg.ts');
  const sound = await soundByFfmpeg(path, host.seconds, host);
  if (sound.kind === 'absent') {
    throw new SoundError(`${problem}, and FFmpeg is not on the path; install it, or use WAV, AIFF, FLAC, MP3 or Ogg`);
  }
  if (sound.kind === 'failed') {
    if (sound.complaint.includes('matches no streams')) throw new SoundError(`${name}: the file holds no sound`);
    const start = problem.endsWith('cannot be read') ? `${name}: ` : `${problem}, and `;
    throw new SoundError(`${start}FFmpeg cannot read it: ${sound.complaint}`);
  }
  if (sound.complaint) host.warn(`${name}: the file may be damaged; FFmpeg says: ${sound.complaint}`);
  const opened = openSound(sound.bytes, { name });
  if (!host.needsTags) return { ...opened, tags: NO_TAGS };
  const tagged = await tagsByFfmpeg(path, host);
  if (tagged.kind !== 'done') {
    host.warn(`${name}: FFmpeg could not read its tags`);
    return { ...opened, tags: NO_TAGS };
  }
  // MP4 and Matroska give every track a language, which is mostly "undetermined".
  const tags = readTags(tagged.bytes);
  tagged.bytes.close();
  const unset = valueOf(tags, 'LANGUAGE') === 'und' ? [['LANGUAGE', ''] as const] : [];
  return { ...opened, tags: merged(tags, { fields: unset, pictures: [] }) };
}

/** FFmpeg must seek in formats such as MP4, so a pipe is first saved as a file. */
async function savingPipe<Result>(head: Uint8Array, pipe: ByteSource, use: (path: string) => Promise<Result>) {
  const folder = attempt('write', tmpdir(), () => mkdtempSync(join(tmpdir(), 'tildeflow-')));
  const path = join(folder, 'input');
  try {
    attempt('write', path, () => {
      const descriptor = openSync(path, 'w');
      const reader = new ByteReader(pipe);
      try {
        for (let bytes = head; bytes.length > 0; bytes = reader.take(1 << 20)) writeAll(descriptor, bytes);
      } finally {
        closeSync(descriptor);
      }
    });
    return await use(path);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function withTags(sound: SoundSource, tags: Tags): InputFile {
  const mask = Number(valueOf(tags, SPEAKERS_FIELD));
  const isMask = Number.isInteger(mask) && mask >= 0 && mask < 2 ** 32;
  return { ...sound, tags, speakers: sound.speakers ?? (isMask ? mask : undefined) };
}

/** `-` is stdin. Of a pipe, only the tags that come before the sound are read. */
export async function openInputFile(path: string, name: string, host: InputHost): Promise<InputFile> {
  const file = fileSource(path === '-' ? 0 : path);
  const { size } = file;
  const pipe = size === undefined ? copying(file) : undefined;
  let isKept = false;
  try {
    const sound = openSound(pipe ?? { ...file, close() {} }, { name, codecs: host.codecs, warn: host.warn });
    const close = () => {
      sound.close();
      file.close();
    };
    const input = withTags({ ...sound, close }, readTags(pipe?.stop() ?? { ...file, size: size! }));
    isKept = true;
    return input;
  } catch (error) {
    if (!(error instanceof UnknownFormat)) throw error;
    const convert = (saved: string) => throughFfmpeg(saved, name, error, host);
    if (path !== '-' && !pipe) return await convert(path);
    const head = pipe?.stop().bytes ?? new ByteReader(file).take(size!);
    return await savingPipe(head, pipe ? file : new MemoryFile(), convert);
  } finally {
    if (!isKept) file.close();
  }
}
