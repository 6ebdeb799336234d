/** Renders patches with Pure Data, offline, through the scheduler plug-in in host.c. */
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Installation, installationOf, INSTALLED } from './installations.ts';

export const PD_DOCS = '/usr/share/puredata/doc';
export const PD_EXTRA = '/usr/lib/puredata/extra';
const REACHED_OUTSIDE = 3;
const MOST_CAPTURED = 4 << 20;

export interface Settings {
  readonly seconds: number;
  readonly rate?: number;
  readonly channels?: number;
  readonly paths?: readonly string[];
  /** Interleaved, for [adc~]. */
  readonly input?: Float32Array;
  /** Throws the audio away, where only the time is of use. */
  readonly discard?: boolean;
  /** In seconds. */
  readonly timeout?: number;
}

export interface Rendering {
  /** Interleaved. */
  readonly samples: Float32Array;
  readonly prints: readonly string[];
  /** Why it gave no result. */
  readonly problem?: string;
  readonly console?: string;
  /** How long the whole command took. */
  readonly seconds?: number;
}

interface Ran {
  /** Null if it was stopped. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
  readonly seconds: number;
}

export function run(
  program: string,
  args: readonly string[],
  {
    timeout = 30,
    discard = false,
    cwd,
    env,
  }: Pick<Settings, 'timeout' | 'discard'> & { cwd?: string; env?: NodeJS.ProcessEnv },
): Promise<Ran> {
  return new Promise((done, fail) => {
    const start = performance.now();
    const text = { stdout: '', stderr: '' };
    const child = spawn(program, args, {
      cwd,
      env,
      stdio: ['ignore', discard ? 'ignore' : 'pipe', 'pipe'],
      timeout: timeout * 1000,
      killSignal: 'SIGKILL',
    });
    for (const name of ['stdout', 'stderr'] as const) {
      child[name]?.setEncoding('utf8').on('data', (chunk: string) => {
        if (text[name].length < MOST_CAPTURED) text[name] += chunk;
      });
    }
    child.on('error', fail);
    child.on('close', (status) => done({ status, ...text, seconds: (performance.now() - start) / 1000 }));
  });
}

export const linesOf = (text: string): string[] => text.split('\n').filter((line) => line.trim() !== '');

function problemOf({ status, stderr }: Ran): string | undefined {
  if (status === REACHED_OUTSIDE) return 'uses the network, files, dialogs or the wall clock';
  if (status !== 0) return 'Pd did not finish';
  return stderr.includes("couldn't create") ? 'Pd lacks one of its objects' : undefined;
}

export class Pd {
  /** A scratch folder, which `close` removes. */
  readonly folder: string;
  private readonly host: string;
  private files = 0;

  constructor(readonly installation: Installation = installationOf(INSTALLED)) {
    this.folder = mkdtempSync(join(tmpdir(), 'tildeflow-pd-'));
    this.host = join(this.folder, 'host');
    const source = fileURLToPath(new URL('host.c', import.meta.url));
    execFileSync('gcc', [
      '-O2',
      '-shared',
      '-fPIC',
      `-I${installation.headers}`,
      source,
      '-o',
      `${this.host}.pd_linux`,
    ]);
  }

  /** A new name in the scratch folder. */
  scratchFile(extension: string): string {
    return join(this.folder, `${this.files++}.${extension}`);
  }

  async render(patch: string, settings: Settings): Promise<Rendering> {
    const { seconds, rate = 48000, channels = 2, paths = [], input, discard, timeout } = settings;
    const [inFile, outFile] = [this.scratchFile('f32'), this.scratchFile('f32')];
    const frames = Math.round(seconds * rate);
    if (input) writeFileSync(inFile, input);
    const env = {
      PATH: process.env.PATH,
      HOME: this.folder,
      PD_DIR: dirname(resolve(patch)),
      PD_FILE: basename(patch),
      PD_RATE: `${rate}`,
      PD_CHANNELS: `${channels}`,
      PD_BLOCKS: `${Math.ceil(frames / 64)}`,
      PD_OUT: discard ? '/dev/null' : outFile,
      ...(input && { PD_IN: inFile }),
    };
    const flags = ['-nogui', '-noprefs', '-nrt', '-noaudio', '-nomidi', '-r', `${rate}`, '-schedlib', this.host];
    const ran = await run(this.installation.program, [...flags, ...paths.flatMap((path) => ['-path', path])], {
      env,
      cwd: this.folder,
      timeout,
    });
    const problem = problemOf(ran);
    const bytes = new Uint8Array(problem || discard ? [] : readFileSync(outFile));
    for (const file of [inFile, outFile]) rmSync(file, { force: true });
    const samples = new Float32Array(bytes.buffer).subarray(0, frames * channels);
    return { samples, prints: linesOf(ran.stdout), problem, console: ran.stderr, seconds: ran.seconds };
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
