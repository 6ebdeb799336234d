import { pathToFileURL } from 'node:url';
import type { Piscina } from 'piscina';
import { threadLimits } from '../node/address-space.ts';
import { diagnosticsOf } from '../node/diagnostics.ts';
import { filesOfModules, threadEntry } from './code.ts';
import { fingerprintsOf } from './fingerprint.ts';
import type { Outcome, Runner, Task } from './task.ts';

/** Threads, and the code of the `--objects` modules that they have loaded. */
interface Threads {
  readonly pool: Piscina;
  readonly loaded: Record<string, string>;
  tasks: number;
}

/** Renders on this machine's threads. One that dies fails its own task, and is replaced. */
export async function openPool(count: number): Promise<Runner> {
  const { Piscina } = await import('piscina');
  const filename = pathToFileURL(threadEntry()).href;
  const alive = new Set<Threads>();

  function startThreads(): Threads {
    const pool = new Piscina({
      filename,
      minThreads: count,
      maxThreads: count,
      execArgv: [],
      recordTiming: false,
      resourceLimits: threadLimits(),
    });
    // Ignored, because the error of an idle thread belongs to no task.
    pool.on('error', () => {});
    const threads = { pool, loaded: {}, tasks: 0 };
    alive.add(threads);
    return threads;
  }

  let newest = startThreads();

  async function run(task: Task): Promise<Outcome> {
    const modules = fingerprintsOf(filesOfModules(task.settings.objects));
    // Node cannot unload a module, so changed code needs new threads.
    if (Object.entries(modules).some(([path, now]) => (newest.loaded[path] ?? now) !== now)) newest = startThreads();
    const threads = newest;
    Object.assign(threads.loaded, modules);
    threads.tasks++;
    try {
      const outcome = (await threads.pool.run(task)) as Outcome;
      return { ...outcome, sources: { ...outcome.sources, ...modules } };
    } catch (error) {
      return { prints: [], diagnostics: diagnosticsOf(error) };
    } finally {
      threads.tasks--;
      for (const old of alive) if (old !== newest && old.tasks === 0 && alive.delete(old)) void old.pool.destroy();
    }
  }

  return {
    // With a second task waiting for each, no thread idles while the manifest is written.
    capacity: 2 * count,
    isLocal: true,
    run,
    close: async () => void (await Promise.all([...alive].map(({ pool }) => pool.destroy()))),
  };
}
