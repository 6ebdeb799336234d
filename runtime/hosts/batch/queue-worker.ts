/** The worker's end of the queue. */
import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { Manifest } from './manifest.ts';
import { CLOSE_MILLISECONDS, connect, QUEUE, within } from './redis.ts';
import { failure, type Outcome, type Task } from './task.ts';

/** How long after its worker's death a task is given to another. */
const LOCK_MILLISECONDS = 10_000;

export interface WorkerOptions {
  readonly concurrency: number;
  run(task: Task): Promise<Outcome>;
  onConnection(isUp: boolean): void;
  /** The server has refused a command, for want of rights or of memory. Each refusal is told once. */
  onRefusal(message: string): void;
}

/** A batch drops a file's line before it queues the job. If the line is back, a later batch has made the file. */
function isSuperseded({ output }: Task, queuedAt: number): boolean {
  try {
    // The time is checked first only to spare reading the manifest for every job.
    return statSync(output).mtimeMs > queuedAt && new Manifest(dirname(output)).entries.has(basename(output));
  } catch {
    return false;
  }
}

/** Takes tasks until the returned function is called, which lets those in hand finish. */
export async function serveQueue(url: URL, { concurrency, run, onConnection, onRefusal }: WorkerOptions) {
  const server = await connect(url);
  const { connection } = server;
  const { Worker } = await import('bullmq');
  const inHand = new Set<Promise<Outcome>>();
  const take = async ({ data, timestamp }: { data: Task; timestamp: number }) => {
    if (isSuperseded(data, timestamp)) return failure('a later batch has made this file');
    const outcome = run(data).finally(() => inHand.delete(outcome));
    inHand.add(outcome);
    return outcome;
  };
  const worker = new Worker<Task, Outcome>(QUEUE, take, {
    ...server,
    concurrency,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOCK_MILLISECONDS / 4,
    maxStalledCount: 3,
  });
  const refusals = new Set<string>();
  worker.on('error', ({ message }) => {
    const kind = /\b(NOPERM|OOM|READONLY|MISCONF)\b/.exec(message)?.[1];
    if (kind === undefined || refusals.has(kind)) return;
    refusals.add(kind);
    onRefusal(message);
  });
  await worker.waitUntilReady();
  let wasUp = true;
  const tell = (isUp: boolean) => isUp !== wasUp && onConnection((wasUp = isUp));
  connection.on('reconnecting', () => tell(false)).on('ready', () => tell(true));
  return async () => {
    const closed = worker.close().catch(() => {});
    await Promise.allSettled(inHand);
    await within(CLOSE_MILLISECONDS, closed).catch(() => {});
    await Promise.allSettled(inHand);
    connection.disconnect();
  };
}
