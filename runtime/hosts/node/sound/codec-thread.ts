import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { concat } from '../../../sound/formats/bytes.ts';
import type {
  Codecs,
  Compression,
  Decoded,
  Decoder,
  Encoder,
  EncoderSettings,
  Ending,
} from '../../../sound/formats/types.ts';
import { SoundError } from '../../../sound/formats/types.ts';
import { threadLimits } from '../address-space.ts';
import { type OpenCodecRequest, type Reply, type Request, Signal } from './protocol.ts';

/** An encoder always gets blocks of this size, so its bytes cannot depend on how the render was cut up. */
const BLOCK_FRAMES = 1 << 14;
/** How far synthesis may run ahead of the encoder. */
const MOST_BLOCKS_AHEAD = 32;
const PATIENCE_MS = 60_000;

/** A thread that waits synchronously gets no events, so the worker reports its own death through shared memory. */
const BOOTSTRAP = `
  import('node:worker_threads').then(({ workerData: { signal, entry } }) => {
    process.on('exit', () => {
      Atomics.store(signal, ${Signal.failed}, 1);
      Atomics.add(signal, ${Signal.replies}, 1);
      Atomics.notify(signal, ${Signal.replies});
    });
    return import(entry);
  });`;

/** One file's requests and replies. */
class CodecChannel {
  unanswered = 0;

  constructor(
    private readonly port: MessagePort,
    private readonly signal: Int32Array,
  ) {}

  /** An array is handed over, not copied. */
  ask(request: Request): void {
    this.port.postMessage(request, request === 'finish' ? [] : [request.buffer as ArrayBuffer]);
    this.unanswered++;
  }

  answer<Value>(): Value {
    for (;;) {
      const seen = Atomics.load(this.signal, Signal.replies);
      const reply = receiveMessageOnPort(this.port)?.message as Reply | undefined;
      if (reply) {
        this.unanswered--;
        if ('error' in reply) throw new SoundError(reply.error);
        return reply.value as Value;
      }
      if (Atomics.load(this.signal, Signal.failed)) throw new SoundError('the codec thread has stopped');
      if (Atomics.wait(this.signal, Signal.replies, seen, PATIENCE_MS) === 'timed-out') {
        throw new SoundError('the codec does not answer');
      }
    }
  }

  /** Closing the port would tell the worker only at the next turn of this thread's event loop. */
  close(): void {
    this.port.postMessage('close');
    this.port.close();
  }
}

class ThreadEncoder implements Encoder {
  private readonly blockSize: number;
  private block: Float32Array;
  private filled = 0;

  constructor(
    private readonly worker: CodecChannel,
    channels: number,
  ) {
    this.blockSize = BLOCK_FRAMES * channels;
    this.block = new Float32Array(this.blockSize);
  }

  encode(samples: Float32Array): Uint8Array {
    const encoded: Uint8Array[] = [];
    for (let at = 0; at < samples.length;) {
      const part = samples.subarray(at, at + this.blockSize - this.filled);
      this.block.set(part, this.filled);
      at += part.length;
      this.filled += part.length;
      if (this.filled < this.blockSize) break;
      this.worker.ask(this.block);
      this.block = new Float32Array(this.blockSize);
      this.filled = 0;
      if (this.worker.unanswered > MOST_BLOCKS_AHEAD) encoded.push(this.worker.answer());
    }
    return concat(encoded);
  }

  finish(): Ending {
    if (this.filled > 0) this.worker.ask(this.block.subarray(0, this.filled));
    this.worker.ask('finish');
    try {
      const encoded: Uint8Array[] = [];
      while (this.worker.unanswered > 1) encoded.push(this.worker.answer());
      const { bytes, header } = this.worker.answer<Ending>();
      return { bytes: concat([...encoded, bytes]), header };
    } finally {
      this.worker.close();
    }
  }

  abandon(): void {
    this.worker.close();
  }
}

/**
 * The compressed formats behind synchronous calls. The libraries run on one worker, so encoding overlaps synthesis.
 * The worker starts on first use, serves any number of files, and does not keep the process alive.
 */
export class CodecThread implements Codecs {
  private running: { worker: Worker; signal: Int32Array } | undefined;

  encoder(settings: EncoderSettings): Encoder {
    return new ThreadEncoder(this.open({ encode: settings }), settings.channels);
  }

  decoder(compression: Compression): Decoder {
    const codecChannel = this.open({ decode: compression });
    return {
      decode(bytes) {
        codecChannel.ask(bytes.slice());
        return codecChannel.answer<Decoded>();
      },
      close: () => codecChannel.close(),
    };
  }

  close(): void {
    if (this.running) Atomics.store(this.running.signal, Signal.failed, 1);
    void this.running?.worker.terminate();
    this.running = undefined;
  }

  private open(job: OpenCodecRequest['job']): CodecChannel {
    if (!this.running || Atomics.load(this.running.signal, Signal.failed)) this.running = this.start();
    const { port1, port2 } = new MessageChannel();
    this.running.worker.postMessage({ port: port2, job } satisfies OpenCodecRequest, [port2]);
    return new CodecChannel(port1, this.running.signal);
  }

  private start() {
    const signal = new Int32Array(new SharedArrayBuffer(8));
    const entry = pathToFileURL(createRequire(import.meta.url).resolve('#sound-worker')).href;
    const worker = new Worker(BOOTSTRAP, {
      eval: true,
      execArgv: [],
      resourceLimits: threadLimits(),
      workerData: { signal, entry },
    });
    // Ignored: the worker has already reported its failure through shared memory.
    worker.on('error', () => {});
    worker.unref();
    return { worker, signal };
  }
}
