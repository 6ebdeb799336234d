import type { MessagePort } from 'node:worker_threads';
import { diagnosticsOf } from '../node/diagnostics.ts';
import { startJob } from './run.ts';
import { CodecThread } from '../node/sound/codec-thread.ts';
import { JOB_PROCESSOR, type OfflineJob, QUANTUM, type Reply, type Request, BlockingPort } from './offline-protocol.ts';
import type { WorkletHost } from '../worklet/player.ts';
import type { WorkletScope } from '../worklet/processor.ts';

/** Runs a job. It yields after each step, to wait for the context's next quantum. */
function* serve(
  { job, objects, inputChannels, step }: OfflineJob,
  blockingPort: BlockingPort<Reply, Request>,
  host: WorkletHost,
) {
  const codecs = new CodecThread();
  let unread: Float32Array = new Float32Array();
  const read = (into: Float32Array) => {
    const taken = unread.subarray(0, into.length);
    into.set(taken);
    unread = unread.subarray(taken.length);
    return taken.length / inputChannels!;
  };
  let run: ReturnType<typeof startJob> | undefined;
  try {
    run = startJob(job, {
      catalogue: host.catalogue(objects),
      codecs,
      input: inputChannels === undefined ? undefined : { channels: inputChannels, read },
      onPrint: (line) => blockingPort.post({ kind: 'print', line }),
      onPost: (line) => blockingPort.post({ kind: 'post', line }),
      onFile: (event) => blockingPort.post({ kind: 'file', event }),
      onMidi: (sent) => blockingPort.post({ kind: 'midi', sent }),
      onWarning: (diagnostic) => blockingPort.post({ kind: 'warning', diagnostic }),
    });
    const { engine } = run;
    const [{ channels }, likelyControls] = [engine, run.likelyControls()];
    for (let samples: Float32Array | undefined; ;) {
      const { inputChannels, hasOutput, peak } = engine;
      blockingPort.post({
        kind: 'done',
        status: { channels, inputChannels, hasOutput, peak, likelyControls },
        samples,
      });
      const request = blockingPort.next();
      if (request?.kind !== 'render') {
        run.close(request?.succeeded ?? false);
        return blockingPort.post({ kind: 'done' });
      }
      unread = request.input ?? unread;
      samples = new Float32Array(request.frames * channels);
      let frames = 0;
      for (let at = 0; at < request.frames && frames === at; at += QUANTUM) {
        if (engine.frames % step === 0) yield;
        frames += engine.render(samples.subarray(at * channels, (at + QUANTUM) * channels));
      }
      samples = samples.subarray(0, frames * channels);
    }
  } catch (error) {
    run?.close(false);
    blockingPort.post({ kind: 'failed', faults: diagnosticsOf(error) });
  } finally {
    codecs.close();
  }
}

/** The blocks leave by a port: the context's own output has at most 32 channels, and is held whole in memory. */
export function registerJobProcessor(scope: WorkletScope, host: WorkletHost): void {
  class JobProcessor extends scope.AudioWorkletProcessor {
    private steps: Generator<undefined, void> | undefined;

    constructor({ processorOptions: job }: { processorOptions: OfflineJob }) {
      super();
      this.port.onmessage = ({ data }: MessageEvent<{ port: MessagePort }>) => {
        this.steps = serve(job, new BlockingPort(data.port, job.signal), host);
        this.port.postMessage({ isConnected: true });
      };
    }

    process(): boolean {
      return !this.steps?.next().done;
    }
  }
  scope.registerProcessor(JOB_PROCESSOR, JobProcessor);
}
