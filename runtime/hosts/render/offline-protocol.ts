/** What `--host webaudio` and its worklet tell each other. Neither thread yields, so each waits on shared memory. */
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import type { FileEvent } from '../node/environment.ts';
import type { Job, SentMidi } from './run.ts';

export const JOB_PROCESSOR = 'tildeflow-job';
export const QUANTUM = 128;

export interface OfflineJob {
  readonly job: Job;
  readonly objects: readonly string[];
  readonly inputChannels: number | undefined;
  /** Frames for each of the context's quanta. */
  readonly step: number;
  readonly quanta: number;
  readonly signal: Int32Array;
}

export type Request =
  | { readonly kind: 'render'; readonly frames: number; readonly input?: Float32Array }
  | { readonly kind: 'close'; readonly succeeded: boolean };

export interface EngineStatus {
  readonly channels: number;
  readonly inputChannels: number;
  readonly hasOutput: boolean;
  readonly peak: number;
  /** As they were when the patch started. */
  readonly likelyControls: readonly string[];
}

export type Reply =
  | { readonly kind: 'print'; readonly line: string }
  | { readonly kind: 'post'; readonly line: string }
  | { readonly kind: 'file'; readonly event: FileEvent }
  | { readonly kind: 'midi'; readonly sent: SentMidi }
  | { readonly kind: 'warning'; readonly diagnostic: Diagnostic }
  | { readonly kind: 'done'; readonly status?: EngineStatus; readonly samples?: Float32Array }
  | { readonly kind: 'failed'; readonly faults: readonly Diagnostic[] };

const [POSTS, BROKEN] = [0, 1];

export const newSignal = (): Int32Array => new Int32Array(new SharedArrayBuffer(8));

function wake(signal: Int32Array): void {
  Atomics.add(signal, POSTS, 1);
  Atomics.notify(signal, POSTS);
}

/** Wakes the waiting thread, and tells it that no more messages will come. */
export function breakOff(signal: Int32Array): void {
  Atomics.store(signal, BROKEN, 1);
  wake(signal);
}

export class BlockingPort<Out, In> {
  constructor(
    private readonly port: MessagePort,
    private readonly signal: Int32Array,
  ) {}

  post(message: Out): void {
    this.port.postMessage(message);
    wake(this.signal);
  }

  /** Undefined once the other side is gone. */
  next(): In | undefined {
    for (;;) {
      const seen = Atomics.load(this.signal, POSTS);
      const isBroken = Atomics.load(this.signal, BROKEN);
      const received = receiveMessageOnPort(this.port);
      if (received || isBroken) return received?.message as In | undefined;
      Atomics.wait(this.signal, POSTS, seen);
    }
  }
}
