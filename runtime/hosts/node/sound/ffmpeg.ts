/** Has FFmpeg decode what we cannot. Only files that the user names come here: a patch cannot start a program. */
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import type { ByteSource, Spool } from '../../../sound/formats/types.ts';
import type { MasterHost } from '../../../sound/mastering/options.ts';
import { codeOf } from '../errors.ts';

const WATCH_MILLISECONDS = 100;

export type Conversion =
  | { readonly kind: 'absent' }
  | { readonly kind: 'failed'; readonly complaint: string }
  | { readonly kind: 'done'; readonly complaint: string; readonly bytes: ByteSource & { readonly size: number } };

/** FFmpeg's first complaint, without the name of the part that made it. */
const firstLine = (text: string, url: string) =>
  text
    .trim()
    .split(/\r?\n/)[0]
    .replace(/^\[.*? @ \w+\] /, '')
    .replace(`${url}: `, '');

async function run(file: string, flags: readonly string[], spool: Spool, host: MasterHost): Promise<Conversion> {
  // As a URL, no name is taken for a flag or a protocol. A playlist that names addresses cannot fetch them.
  const url = `file:${resolve(file)}`;
  const args = ['-nostdin', '-v', 'error', '-protocol_whitelist', 'file', '-i', url, ...flags, 'pipe:1'];
  const child = spawn('ffmpeg', args, { stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
  const ended = new Promise<number | null | Error>((done) => child.on('error', done).on('close', done));
  let errors = '';
  child.stderr.on('data', (text: Buffer) => (errors ||= text.toString()));
  // The host's time limit holds even while FFmpeg gives nothing.
  const watch = setInterval(
    () => void host.pause?.().catch((error: Error) => child.stdout.destroy(error)),
    WATCH_MILLISECONDS,
  );
  let size = 0;
  try {
    for await (const bytes of child.stdout as AsyncIterable<Buffer>) {
      spool.writeAt(bytes, size);
      size += bytes.length;
    }
    const status = await ended;
    if (codeOf(status) === 'ENOENT') return { kind: 'absent' };
    const complaint = status instanceof Error ? status.message : firstLine(errors, url);
    if (status !== 0) return { kind: 'failed', complaint: complaint || 'it stopped without a word' };
    const read = (into: Uint8Array, position: number) => spool.read(into, position);
    return { kind: 'done', complaint, bytes: { size, read, close: () => spool.close() } };
  } finally {
    clearInterval(watch);
    child.kill('SIGKILL');
  }
}

/** The result lies in scratch space until its bytes are closed. */
async function convert(file: string, flags: readonly string[], host: MasterHost): Promise<Conversion> {
  const spool = host.spool();
  let conversion: Conversion | undefined;
  try {
    return (conversion = await run(file, flags, spool, host));
  } finally {
    if (conversion?.kind !== 'done') spool.close();
  }
}

/** The file's first sound, or its first `seconds`, as a WAV file of floats. */
export function soundByFfmpeg(file: string, seconds: number | undefined, host: MasterHost): Promise<Conversion> {
  const limit = seconds === undefined ? [] : ['-t', seconds.toFixed(3)];
  return convert(file, ['-map', '0:a:0', ...limit, '-map_metadata', '-1', '-c:a', 'pcm_f32le', '-f', 'wav'], host);
}

/** The file's tags and cover, in a FLAC file with a moment of sound. */
export function tagsByFfmpeg(file: string, host: MasterHost): Promise<Conversion> {
  // "v" is all pictures and films, and "V" only the films.
  const cover = ['-map', '0:v?', '-map', '-0:V?', '-c:v', 'copy'];
  const tags = ['-map_metadata', '0', '-map_metadata', '0:s:a:0'];
  return convert(
    file,
    ['-map', '0:a:0', ...cover, ...tags, '-t', '0.1', '-ac', '1', '-ar', '8000', '-f', 'flac'],
    host,
  );
}
