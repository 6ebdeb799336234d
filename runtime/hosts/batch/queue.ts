/** The same tasks on BullMQ. */
import type { Redis } from 'ioredis';
import { codeOf, FileError, messageOf } from '../node/errors.ts';
import { hashOf } from './plan.ts';
import { failure, type Outcome, type Runner, type Task, TASK_VERSION } from './task.ts';

/** A worker only ever sees the tasks that it can read. */
const QUEUE = `tildeflow-${TASK_VERSION}`;
const MOST_QUEUED = 2000;
const CONNECT_MILLISECONDS = 5000;
const OUTAGE_MILLISECONDS = 30_000;
/** How long after its worker's death a task is given to another. */
const LOCK_MILLISECONDS = 10_000;
/** Outcomes wait this long for a batch that was killed. */
const KEPT = { age: 24 * 3600 };

/** Without the password. */
export const nameOfQueue = ({ protocol, host, pathname }: URL): string => `${protocol}//${host}${pathname}`;

/** Fails at once if there is no server. Later, it reconnects for as long as it takes. */
async function connect(url: URL): Promise<Redis> {
  const { Redis } = await import('ioredis');
  const redis = new Redis(url.href, { maxRetriesPerRequest: null });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('it does not answer')), CONNECT_MILLISECONDS);
      redis.once('ready', resolve).on('error', reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    const reason =
      codeOf(error) === 'ECONNREFUSED' ? 'nothing listens there. Is redis-server running?' : messageOf(error);
    throw new FileError(`cannot reach the queue at ${nameOfQueue(url)}: ${reason}`);
  } finally {
    clearTimeout(timer);
  }
}

/** Rejects once the server has been away for too long. */
function outageOf(redis: Redis, url: URL): Promise<never> {
  return new Promise((_, reject) => {
    const lost = () => reject(new FileError(`lost the queue at ${nameOfQueue(url)}; run the batch again to resume`));
    let timer: NodeJS.Timeout | undefined;
    redis.on('close', () => (timer ??= setTimeout(lost, OUTAGE_MILLISECONDS).unref()));
    redis.on('ready', () => (timer = void clearTimeout(timer)));
  });
}

export async function openQueue(url: URL, onNoWorkers: () => void): Promise<Runner> {
  const connection = await connect(url);
  const { Queue, QueueEvents } = await import('bullmq');
  const queue = new Queue<Task, Outcome>(QUEUE, { connection });
  const events = new QueueEvents(QUEUE, { connection });
  // They reconnect by themselves, and `outageOf` decides when to give up.
  queue.on('error', () => {}).setMaxListeners(0);
  events.on('error', () => {}).setMaxListeners(0);
  await events.waitUntilReady();
  if ((await queue.getWorkersCount()) === 0) onNoWorkers();

  const waiting = new Set<(error: unknown) => void>();
  outageOf(connection, url).catch((error: unknown) => waiting.forEach((reject) => reject(error)));

  async function submit(task: Task): Promise<Outcome> {
    // A resumed batch finds its earlier jobs under the same ids, and adds none twice.
    const jobId = `task-${hashOf(JSON.stringify(task))}`;
    const job = await queue.add('render', task, { jobId, removeOnComplete: KEPT, removeOnFail: KEPT });
    const outcome = await job.waitUntilFinished(events).catch((error: unknown) => failure(messageOf(error)));
    await queue.remove(jobId);
    return outcome;
  }

  return {
    capacity: MOST_QUEUED,
    isLocal: false,
    run: (task) =>
      new Promise((resolve, reject) => {
        waiting.add(reject);
        void submit(task)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
    async close() {
      if (connection.status === 'ready') await Promise.all([events.close(), queue.close()]);
      connection.disconnect();
    },
  };
}

export interface WorkerOptions {
  readonly concurrency: number;
  run(task: Task): Promise<Outcome>;
  onConnection(isUp: boolean): void;
}

/** Takes tasks until the returned function is called, which lets those in hand finish. */
export async function serveQueue(url: URL, { concurrency, run, onConnection }: WorkerOptions) {
  const connection = await connect(url);
  const { Worker } = await import('bullmq');
  const worker = new Worker<Task, Outcome>(QUEUE, (job) => run(job.data), {
    connection,
    concurrency,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOCK_MILLISECONDS / 4,
    maxStalledCount: 3,
  });
  worker.on('error', () => {});
  await worker.waitUntilReady();
  let wasUp = true;
  const tell = (isUp: boolean) => isUp !== wasUp && onConnection((wasUp = isUp));
  connection.on('reconnecting', () => tell(false)).on('ready', () => tell(true));
  return async () => {
    if (wasUp) await worker.close();
    connection.disconnect();
  };
}
