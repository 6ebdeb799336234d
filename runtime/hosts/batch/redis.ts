/** The connection that both ends of the queue use. */
import type { Redis } from 'ioredis';
import { codeOf, FileError, messageOf } from '../node/errors.ts';
import { TASK_VERSION } from './task.ts';

/** A worker only ever sees the tasks that it can read. */
export const QUEUE = `tildeflow-${TASK_VERSION}`;
export const CONNECT_MILLISECONDS = 5000;
/** How long a server gets to answer a goodbye. */
export const CLOSE_MILLISECONDS = 1000;

/** Without the password. */
export const nameOfQueue = ({ protocol, host, pathname }: URL): string => `${protocol}//${host}${pathname}`;

/** Rejects if the server takes too long. A frozen one keeps its connections open, so nothing else would tell. */
export async function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('it does not answer')), milliseconds);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** Hosted servers often deny INFO, which both ioredis and BullMQ would send. */
async function mayRunInfo(redis: Redis): Promise<boolean> {
  await new Promise((resolve, reject) => redis.once('ready', resolve).on('error', reject));
  return redis.info('server').then(Boolean, (error: unknown) => {
    if (/^NOPERM|unknown command/.test(messageOf(error))) return false;
    throw error;
  });
}

/** Gives BullMQ's options. It fails at once if there is no server, and later reconnects for as long as it takes. */
export async function connect(url: URL): Promise<{ connection: Redis; skipVersionCheck: boolean }> {
  const { Redis } = await import('ioredis');
  const connection = new Redis(url.href, { maxRetriesPerRequest: null, enableReadyCheck: false });
  try {
    const hasInfo = await within(CONNECT_MILLISECONDS, mayRunInfo(connection));
    connection.options.enableReadyCheck = hasInfo;
    return { connection, skipVersionCheck: !hasInfo };
  } catch (error) {
    connection.disconnect();
    const reason =
      codeOf(error) === 'ECONNREFUSED' ? 'nothing listens there. Is redis-server running?' : messageOf(error);
    throw new FileError(`cannot reach the queue at ${nameOfQueue(url)}: ${reason}`);
  }
}
