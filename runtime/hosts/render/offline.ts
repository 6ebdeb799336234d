import { once } from 'node:events';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { MessageChannel, Worker } from 'node:worker_threads';
import { PatchError } from '../../../parser/diagnostic.ts';
import type { Job, Run, Services } from './run.ts';
import {
  type EngineStatus,
  newSignal,
  type OfflineJob,
  QUANTUM,
  type Reply,
  type Request,
  BlockingPort,
} from './offline-protocol.ts';

/**
 * A context cannot be stopped early, holds all its quanta in memory, and hands each one from thread to thread, which
 * on a busy machine takes milliseconds. So a longer render computes more blocks in each quantum.
 */
const MOST_QUANTA = 128;
const CHUNK_FRAMES = 1 << 13;

/** Stands in for an engine that runs in the worklet. */
class WorkletEngine implements EngineStatus {
  channels = 0;
  inputChannels = 0;
  hasOutput = false;
  peak = 0;
  likelyControls: readonly string[] = [];
  private unread: Float32Array = new Float32Array();
  private isGone = false;

  constructor(
    private readonly blockingPort: BlockingPort<Request, Reply>,
    private readonly services: Services,
    private remaining: number,
  ) {
    process.once('exit', this.abandon);
    try {
      this.answer();
    } catch (error) {
      this.seeOff();
      throw error;
    }
  }

  render(into: Float32Array): number {
    let filled = 0;
    while (filled < into.length && (this.unread.length > 0 || this.fetch())) {
      const taken = this.unread.subarray(0, into.length - filled);
      into.set(taken, filled);
      filled += taken.length;
      this.unread = this.unread.subarray(taken.length);
    }
    return filled / this.channels;
  }

  close(succeeded: boolean): void {
    if (this.isGone) return;
    this.blockingPort.post({ kind: 'close', succeeded });
    try {
      this.answer();
    } finally {
      this.seeOff();
    }
  }

  /** Waits for the context to finish. A process that exits while node-web-audio-api renders never ends. */
  private seeOff(): void {
    this.isGone = true;
    process.off('exit', this.abandon);
    this.blockingPort.post({ kind: 'close', succeeded: false });
    while (this.blockingPort.next());
  }

  private readonly abandon = () => this.seeOff();

  private fetch(): boolean {
    const frames = Math.min(CHUNK_FRAMES, this.remaining);
    if (frames === 0) return false;
    this.blockingPort.post({ kind: 'render', frames, input: this.readInput(frames) });
    this.unread = this.answer()!;
    const hasQuit = this.unread.length < frames * this.channels;
    this.remaining = hasQuit ? 0 : this.remaining - frames;
    return this.unread.length > 0;
  }

  /** The engine reads whole blocks, even for its last few frames. */
  private readInput(frames: number): Float32Array | undefined {
    const { input } = this.services;
    const samples = input && new Float32Array(Math.ceil(frames / 64) * 64 * input.channels);
    return samples?.subarray(0, input!.read(samples) * input!.channels);
  }

  private answer(): Float32Array | undefined {
    for (;;) {
      const reply = this.blockingPort.next();
      if (reply?.kind === 'print') this.services.onPrint?.(reply.line);
      else if (reply?.kind === 'post') this.services.onPost?.(reply.line);
      else if (reply?.kind === 'file') this.services.onFile?.(reply.event);
      else if (reply?.kind === 'midi') this.services.onMidi?.(reply.sent);
      else if (reply?.kind === 'warning') this.services.onWarning?.(reply.diagnostic);
      else if (reply?.kind === 'done') {
        Object.assign(this, reply.status);
        return reply.samples;
      } else {
        this.seeOff();
        throw new PatchError(reply?.faults ?? [{ severity: 'error', message: 'the Web Audio host has stopped' }]);
      }
    }
  }
}

/** Like `startJob`, with the first `frames` frames pulled through an OfflineAudioContext. */
export async function startInWorklet(job: Job, services: Services, frames: number): Promise<Run> {
  const step = QUANTUM * Math.max(1, Math.ceil(frames / QUANTUM / MOST_QUANTA));
  const offline: OfflineJob = {
    job,
    objects: (job.settings.objects ?? []).map((file) => pathToFileURL(file).href),
    inputChannels: services.input?.channels,
    step,
    // One more, in which the patch starts.
    quanta: Math.ceil(frames / step) + 1,
    signal: newSignal(),
  };
  const { port1, port2 } = new MessageChannel();
  const entry = createRequire(import.meta.url).resolve('#offline-worker');
  const worker = new Worker(entry, { workerData: { offline, port: port2 }, transferList: [port2] });
  await once(worker, 'message');
  // From here on, a failure of the worker shows as a closed `BlockingPort`.
  worker.on('error', () => {});
  const engine = new WorkletEngine(new BlockingPort(port1, offline.signal), services, frames);
  return { engine, likelyControls: () => engine.likelyControls, close: (succeeded) => engine.close(succeeded) };
}
