/** The batch's end of the queue: the same tasks, on BullMQ. */
import type { Job, Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { FileError, messageOf } from '../node/errors.ts';
import { areCurrent, fingerprintOf, hashOf } from './fingerprint.ts';
import { CLOSE_MILLISECONDS, connect, CONNECT_MILLISECONDS, nameOfQueue, QUEUE, within } from './redis.ts';
import { failure, type Outcome, type Runner, type Task } from './task.ts';

const MOST_QUEUED = 2000;
const CHECK_MILLISECONDS = 1000;
/** These count checks and not time, so that a batch that was suspended does not blame the server. */
const MOST_SILENT_CHECKS = 30;
const IDLE_CHECKS = 2;
/** Outcomes wait this long for a batch that was killed. */
const KEPT = { age: 24 * 3600 };

const outcomeOf = (job: Job<Task, Outcome>): Outcome => job.returnvalue ?? failure(job.failedReason);

/** Whether the result of an earlier run's job is still true: nothing that it read or wrote has changed since. */
const stillHolds = ({ output }: Task, { made, sources = {} }: Outcome) =>
  made?.sha256 === fingerprintOf(output) && areCurrent(sources);

class QueueRunner implements Runner {
  readonly capacity = MOST_QUEUED;
  readonly isLocal = false;
  /** By job id: wakes the task that waits for that job. */
  private readonly waiting = new Map<string, () => void>();
  private readonly rejections = new Set<(error: Error) => void>();
  private readonly timer = setInterval(() => void this.check(), CHECK_MILLISECONDS);
  private silentChecks = 0;
  private idleChecks = 0;

  constructor(
    private readonly url: URL,
    private readonly connection: Redis,
    private readonly queue: Queue<Task, Outcome>,
    private readonly events: QueueEvents,
    private onNoWorkers: (() => void) | undefined,
  ) {
    const onFinished = ({ jobId }: { jobId: string }) => {
      this.idleChecks = 0;
      this.waiting.get(jobId)?.();
    };
    events.on('completed', onFinished).on('failed', onFinished);
  }

  run(task: Task): Promise<Outcome> {
    // One job for each file, so that no job of an earlier run is left to overwrite it.
    const jobId = `file-${hashOf(task.output)}`;
    return new Promise((resolve, reject) => {
      this.rejections.add(reject);
      void this.see(jobId, task)
        .then(resolve, (error: unknown) => this.refused(error))
        .finally(() => this.rejections.delete(reject) && this.waiting.delete(jobId));
    });
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.waiting.clear();
    await within(CLOSE_MILLISECONDS, Promise.all([this.events.close(), this.queue.close()])).catch(() => {});
    this.connection.disconnect();
  }

  /** Sees a task through, from whatever state its job is in. The server may lose the job at any point. */
  private async see(jobId: string, task: Task): Promise<Outcome> {
    const { queue } = this;
    for (let hasAdded = false; ;) {
      const news = new Promise<void>((wake) => this.waiting.set(jobId, wake));
      try {
        const job = await queue.getJob(jobId);
        const isSameTask = job !== undefined && JSON.stringify(job.data) === JSON.stringify(task);
        if (!job) {
          await queue.add('render', task, { jobId, removeOnComplete: KEPT, removeOnFail: KEPT });
          hasAdded = true;
        } else if (job.finishedOn) {
          await queue.remove(jobId);
          if (isSameTask && (hasAdded || stillHolds(task, outcomeOf(job)))) return outcomeOf(job);
          continue;
        } else if (!isSameTask || (await job.getState()) === 'unknown') {
          // A job that a worker has in hand cannot be removed, and is waited for.
          if (await queue.remove(jobId)) continue;
        }
      } catch (error) {
        if (!isLoading(error)) throw error;
      }
      await news;
    }
  }

  /** Events get lost when the server restarts, so this wakes each task whose job is no longer queued or in hand. */
  private async check(): Promise<void> {
    if (++this.silentChecks > MOST_SILENT_CHECKS) {
      return this.giveUp(`lost the queue at ${nameOfQueue(this.url)}; run the batch again to resume`);
    }
    if (this.silentChecks > 1) return;
    try {
      const [ids, inHand] = await Promise.all([
        this.queue.getRanges(['wait', 'active'], 0, -1),
        this.queue.getActiveCount(),
      ]);
      const live = new Set(ids);
      for (const [jobId, wake] of this.waiting) if (!live.has(jobId)) wake();
      this.idleChecks = live.size > 0 && inHand === 0 ? this.idleChecks + 1 : 0;
      if (this.idleChecks >= IDLE_CHECKS) this.onNoWorkers = void this.onNoWorkers?.();
    } catch (error) {
      if (!isLoading(error)) this.refused(error);
    }
    this.silentChecks = 0;
  }

  private refused(error: unknown): void {
    this.giveUp(`the queue at ${nameOfQueue(this.url)} has failed: ${messageOf(error)}`);
  }

  private giveUp(message: string): void {
    for (const reject of this.rejections) reject(new FileError(message));
  }
}

/** A server that has just restarted refuses commands while it reads its data. */
const isLoading = (error: unknown) => messageOf(error).startsWith('LOADING');

export async function openQueue(url: URL, onNoWorkers: () => void): Promise<Runner> {
  const server = await connect(url);
  const { Queue, QueueEvents } = await import('bullmq');
  // They reconnect by themselves, and the runner decides when to give up.
  const queue = new Queue<Task, Outcome>(QUEUE, server).on('error', () => {});
  const events = new QueueEvents(QUEUE, server).on('error', () => {});
  // Events only make the runner quicker, so it can do without them.
  await within(CONNECT_MILLISECONDS, events.waitUntilReady()).catch(() => {});
  return new QueueRunner(url, server.connection, queue, events, onNoWorkers);
}
