/** `npm run bench -- [NAME…]`. It needs Pd, SoX, FFmpeg and GNU time; docs/performance.md has the method. */
import { Pd } from '../pd/pd.ts';
import { accuracy } from './accuracy.ts';
import { examples, workload } from './against-pd.ts';
import { memory, noise, scale, startup } from './commands.ts';
import { convolve } from './convolution.ts';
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
const unknown = asked.find((name) => !ALL.has(name));
if (unknown) {
  console.error(`there is no benchmark "${unknown}"; there are ${[...ALL.keys()].join(', ')}`);
  process.exit(2);
}
const pd = new Pd();
try {
  for (const name of asked) await ALL.get(name)!(pd);
} finally {
  pd.close();
}
