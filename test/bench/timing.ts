/** Times whole commands, start-up included. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { randomSource } from '../pd/autoplay.ts';
import { type Pd, run } from '../pd/pd.ts';
import { Sketch } from './workloads.ts';

export const COMMAND = fileURLToPath(new URL('../../dist/tildeflow.cjs', import.meta.url));

export type Timed = () => Promise<number>;

export const timed =
  (program: string, ...args: (string | number)[]): Timed =>
  async () => {
    const { status, stderr, seconds } = await run(program, args.map(String), { discard: true, timeout: 3000 });
    if (status !== 0) throw new Error(`${program} ${args.join(' ')}: ${stderr}`);
    return seconds;
  };

export const renderArguments = (patch: string, seconds: number, ...flags: string[]) => [
  COMMAND,
  'render',
  patch,
  '--duration',
  `${seconds}`,
  '--format',
  'f32',
  '-o',
  '-',
  ...flags,
];

export const ours = (patch: string, seconds: number, ...flags: string[]): Timed =>
  timed(process.execPath, ...renderArguments(patch, seconds, ...flags));

export const theirs =
  (pd: Pd, patch: string, seconds: number, paths: string[] = []): Timed =>
  async () => {
    const rendering = await pd.render(patch, { seconds, paths, discard: true, timeout: 300 });
    if (rendering.problem) throw new Error(rendering.problem);
    return rendering.seconds!;
  };

/** Runs the commands in turn, so that they share the machine's moods, and gives each one's best time in seconds. */
export async function best(commands: readonly Timed[], rounds = 3): Promise<number[]> {
  const times = commands.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [index, command] of commands.entries()) times[index] = Math.min(times[index], await command());
  }
  return times;
}

export const geometricMean = (ratios: readonly number[]): number =>
  Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

export function saved(pd: Pd, extension: string, text: string): string {
  const file = pd.scratchFile(extension);
  writeFileSync(file, text);
  return file;
}

/** TAKE varies the frequencies and the wiring. */
export function sketched(pd: Pd, name: string, build: (sketch: Sketch) => void): { patch: string; pd: string } {
  const sketch = new Sketch(randomSource(`${process.env.TAKE ?? 1}/${name}`));
  build(sketch);
  return { patch: saved(pd, 'patch', sketch.toPatch()), pd: saved(pd, 'pd', sketch.toPd()) };
}

export const report = (name: string, ratio: number, peer: string, ourTime: number, theirTime: number): void =>
  console.log(`${name}: ${ratio.toFixed(2)}× ${peer} (${ourTime.toFixed(3)} s against ${theirTime.toFixed(3)} s)`);
