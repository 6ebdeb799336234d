import { createRequire } from 'node:module';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Endpoint, Network, Socket, SocketEvent } from '../../../authoring/network.ts';
import { Counter, MOST_QUEUED, type OpenSocketRequest, State, weightOf } from './protocol.ts';

const PATIENCE_MS = 10_000;

/** This thread's end of one socket in the worker. */
class Line implements Socket {
  readonly key: string;
  private readonly port: MessagePort;
  private readonly counters = new Int32Array(new SharedArrayBuffer(12));

  constructor(worker: Worker, endpoint: Endpoint) {
    const { port1, port2 } = new MessageChannel();
    this.key = JSON.stringify(endpoint);
    this.port = port1;
    worker.postMessage({ endpoint, port: port2, counters: this.counters } satisfies OpenSocketRequest, [port2]);
    Atomics.wait(this.counters, Counter.state, State.opening, (endpoint.timeout ?? 0) + PATIENCE_MS);
    if (Atomics.load(this.counters, Counter.state) === State.open) return;
    const event = this.receive();
    this.port.close();
    throw new Error(event?.kind === 'error' ? event.message : `there was no answer from ${endpoint.host}`);
  }

  send(bytes: Uint8Array): void {
    for (let unsent; (unsent = Atomics.load(this.counters, Counter.unsent)) > MOST_QUEUED;) {
      if (Atomics.wait(this.counters, Counter.unsent, unsent, PATIENCE_MS) === 'timed-out') {
        throw new Error('the other end has stopped reading');
      }
    }
    Atomics.add(this.counters, Counter.unsent, weightOf(bytes));
    this.port.postMessage(bytes);
  }

  receive(): SocketEvent | undefined {
    const event = receiveMessageOnPort(this.port)?.message as SocketEvent | undefined;
    if (event?.kind === 'data') Atomics.sub(this.counters, Counter.unread, weightOf(event.bytes));
    return event;
  }

  /** Waits, so that the port is free again and the last bytes are out before the process ends. */
  close(): void {
    this.port.postMessage('close');
    Atomics.wait(this.counters, Counter.state, State.open, PATIENCE_MS);
    this.port.close();
  }
}

/** Sockets behind synchronous calls. Their worker starts on first use and does not keep the process alive. */
export class NetworkThread implements Network {
  private worker: Worker | undefined;
  private lines = new Set<Line>();
  private unclaimed: Line[] = [];

  open(endpoint: Endpoint): Socket {
    const { lines } = this;
    const line = this.claim(endpoint) ?? new Line((this.worker ??= startWorker()), endpoint);
    lines.add(line);
    return {
      send: (bytes) => void (lines.has(line) && line.send(bytes)),
      receive: () => (lines.has(line) ? line.receive() : undefined),
      close: () => void (lines.delete(line) && line.close()),
    };
  }

  /** Takes every socket from its owner. Those that `start` opens again keep their peers, and the rest are closed. */
  handOver(start: () => void): void {
    this.unclaimed = [...this.lines];
    this.lines.clear();
    this.lines = new Set();
    try {
      start();
    } finally {
      for (const line of this.unclaimed.splice(0)) line.close();
    }
  }

  close(): void {
    this.handOver(() => {});
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private claim(endpoint: Endpoint): Line | undefined {
    const index = this.unclaimed.findIndex(({ key }) => key === JSON.stringify(endpoint));
    return index < 0 ? undefined : this.unclaimed.splice(index, 1)[0];
  }
}

function startWorker(): Worker {
  const worker = new Worker(createRequire(import.meta.url).resolve('#network-worker'), { execArgv: [] });
  // Ignored: a call that waits for the worker has its own time-out.
  worker.on('error', () => {}).unref();
  return worker;
}
