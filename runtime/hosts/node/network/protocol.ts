import type { MessagePort } from 'node:worker_threads';
import type { Endpoint } from '../../../authoring/network.ts';

/** The places in each socket's shared counters. */
export const Counter = { state: 0, unsent: 1, unread: 2 } as const;
export const State = { opening: 0, open: 1, closed: 2 } as const;

/** Beyond this many bytes in either queue, TCP waits and incoming UDP is dropped. */
export const MOST_QUEUED = 1 << 23;
/** What a message costs in a queue, however short it is. */
export const weightOf = (bytes: Uint8Array): number => bytes.length + 256;

/** Asks the worker for a socket. Bytes to send and then `close` follow on `port`, and events come back on it. */
export interface OpenSocketRequest {
  readonly endpoint: Endpoint;
  readonly port: MessagePort;
  readonly counters: Int32Array;
}
