import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../node/errors.ts';
import { failure, type Outcome, type Runner } from './task.ts';

/** Renders on this machine's threads. One that dies fails its own task, and is replaced. */
export async function openPool(threads: number): Promise<Runner> {
  const { Piscina } = await import('piscina');
  const pool = new Piscina({
    filename: pathToFileURL(createRequire(import.meta.url).resolve('#batch-worker')).href,
    minThreads: threads,
    maxThreads: threads,
    execArgv: [],
    recordTiming: false,
  });
  // An idle thread's death concerns no task.
  pool.on('error', () => {});
  return {
    // With a second task waiting for each, no thread idles while the manifest is written.
    capacity: 2 * threads,
    isLocal: true,
    run: (task) => (pool.run(task) as Promise<Outcome>).catch((error: unknown) => failure(messageOf(error))),
    close: () => pool.destroy(),
  };
}
