/** The entry point of the codec thread. The build makes it `#sound-worker`. */
import { parentPort, workerData } from 'node:worker_threads';
import { loadDecoder, loadEncoder } from '../codecs/index.ts';
import { type OpenCodecRequest, type Reply, type Request, Signal } from './protocol.ts';

const { signal } = workerData as { signal: Int32Array };

// Where there is a fetch, libflac tries to fetch its own file instead of reading it.
Reflect.deleteProperty(globalThis, 'fetch');
// The decoders return their errors as well as logging them.
console.error = console.warn = () => {};

interface Handler {
  answer(request: Request): unknown;
  close(): void;
}

async function handlerFor(job: OpenCodecRequest['job']): Promise<Handler> {
  if ('decode' in job) {
    const decoder = await loadDecoder(job.decode);
    return { answer: (bytes) => decoder.decode(bytes as Uint8Array), close: () => decoder.close() };
  }
  const encoder = await loadEncoder(job.encode);
  let finished = false;
  return {
    // A copy, or the whole of the library's memory would be sent along with the view.
    async answer(request) {
      if (request !== 'finish') return encoder.encode(request as Float32Array).slice();
      finished = true;
      const { bytes, header } = await encoder.finish();
      return { bytes: bytes.slice(), header };
    },
    close: () => (finished ? undefined : encoder.abandon?.()),
  };
}

parentPort?.on('message', ({ port, job }: OpenCodecRequest) => {
  const handler = handlerFor(job);
  let queue: Promise<unknown> = handler.catch(() => {});
  const reply = (message: Reply) => {
    port.postMessage(message);
    Atomics.add(signal, Signal.replies, 1);
    Atomics.notify(signal, Signal.replies);
  };
  port.on('message', (request: Request | 'close') => {
    if (request === 'close') {
      port.close();
      queue.then(async () => (await handler).close()).catch(() => {});
      return;
    }
    queue = queue
      .then(async () => (await handler).answer(request))
      .then(
        (value) => reply({ value }),
        (error: unknown) => reply({ error: error instanceof Error ? error.message : String(error) }),
      );
  });
});
