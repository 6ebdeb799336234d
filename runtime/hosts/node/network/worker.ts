/** The thread that keeps a patch's sockets going while the engine's own thread never yields. */
import { parentPort } from 'node:worker_threads';
import type { SocketEvent } from '../../../authoring/network.ts';
import { Counter, MOST_QUEUED, type OpenSocketRequest, State, weightOf } from './protocol.ts';
import { openTransport, reasonOf } from './sockets.ts';

async function serve({ endpoint, port, counters }: OpenSocketRequest): Promise<void> {
  const enter = (state: number) => {
    Atomics.store(counters, Counter.state, state);
    Atomics.notify(counters, Counter.state);
  };
  const take = (event: SocketEvent) => {
    if (event.kind === 'data') Atomics.add(counters, Counter.unread, weightOf(event.bytes));
    port.postMessage(event);
  };
  try {
    const isFull = () => Atomics.load(counters, Counter.unread) > MOST_QUEUED;
    const transport = await openTransport(endpoint, { take, isFull });
    let lastSend: Promise<unknown> = Promise.resolve();
    port.on('message', (bytes: Uint8Array | 'close') => {
      if (bytes === 'close') return void lastSend.then(() => transport.close()).then(() => enter(State.closed));
      lastSend = transport.send(bytes).then(() => {
        Atomics.sub(counters, Counter.unsent, weightOf(bytes));
        Atomics.notify(counters, Counter.unsent);
      });
    });
    enter(State.open);
  } catch (error) {
    take({ kind: 'error', message: reasonOf(error) });
    enter(State.closed);
  }
}

parentPort?.on('message', (opening: OpenSocketRequest) => void serve(opening));
