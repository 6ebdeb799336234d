/** The most that a second thread could give one render. */
import { fileURLToPath } from 'node:url';
import type { Pd } from '../pd/pd.ts';
import { best, report, sketched, timed } from './timing.ts';
import { voices } from './workloads.ts';

const SCRIPT = fileURLToPath(new URL('split-render.mjs', import.meta.url));

export async function threads(pd: Pd): Promise<void> {
  for (const [count, seconds] of [
    [64, 240],
    [1024, 60],
  ]) {
    const patchOf = (part: number) => sketched(pd, 'threads', (sketch) => voices(sketch, part)).patch;
    const half = patchOf(count / 2);
    const [two, one] = await best([
      timed(process.execPath, SCRIPT, seconds, half, half),
      timed(process.execPath, SCRIPT, seconds, patchOf(count)),
    ]);
    report(`${count} voices on two threads`, one / two, "one thread's speed", two, one);
  }
}
