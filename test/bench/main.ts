/** `npm run bench -- [NAME|FOLDER…]`. It needs Pd, SoX, FFmpeg and GNU time; docs/performance.md has the method. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Pd } from '../pd/pd.ts';
import { accuracy } from './accuracy.ts';
import { examples, workload } from './against-pd.ts';
import { memory, noise, scale, startup } from './commands.ts';
import { convolve } from './convolution.ts';
import { folder } from './folder.ts';
import { drift, realtime } from './real-time.ts';
import { threads } from './threads.ts';
import { WORKLOADS } from './workloads.ts';

const workloads = Object.keys(WORKLOADS).map((name) => [
  name,
  (pd: Pd) => workload(pd, name as keyof typeof WORKLOADS),
]);
const QUICK = { ...Object.fromEntries(workloads), startup, scale, noise, convolve, realtime };
const ALL = new Map<string, (pd: Pd) => Promise<void>>(
  Object.entries({ ...QUICK, memory, drift, threads, examples, accuracy }),
);

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(QUICK);
// npm runs scripts in the package's folder, and says where it was called from.
const pathOf = (name: string) => resolve(process.env.INIT_CWD ?? '.', name);
const unknown = asked.find((name) => !ALL.has(name) && !existsSync(pathOf(name)));
if (unknown) {
  console.error(`there is no benchmark or folder "${unknown}"; there are ${[...ALL.keys()].join(', ')}`);
  process.exit(2);
}
const pd = new Pd();
try {
  for (const name of asked) await (ALL.get(name)?.(pd) ?? folder(pd, pathOf(name)));
} finally {
  pd.close();
}
