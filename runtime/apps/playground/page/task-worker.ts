import { PatchError } from '../../../../parser/diagnostic.ts';
import type { Reply, Request } from '../worker.ts';

/** A worker that does one task at a time. */
export class TaskWorker<Result> {
  private worker: Worker | undefined;
  private abandon: (() => void) | undefined;

  get isBusy(): boolean {
    return this.abandon !== undefined;
  }

  /** Gives undefined if the task is cancelled, as it is by the next one. */
  run(request: Request, onProgress?: (fraction: number) => void): Promise<Result | undefined> {
    this.cancel();
    const worker = (this.worker ??= new Worker(new URL('worker.js', import.meta.url), { type: 'module' }));
    return new Promise((resolve, reject) => {
      this.abandon = () => resolve(undefined);
      worker.onerror = () => {
        reject(new Error('the worker could not run. Is the server still there?'));
        this.cancel();
      };
      worker.onmessage = ({ data }: MessageEvent<Reply<Result>>) => {
        if ('progress' in data) return onProgress?.(data.progress);
        this.abandon = undefined;
        if ('result' in data) resolve(data.result);
        else reject(new PatchError(data.faults));
      };
      worker.postMessage(request);
    });
  }

  cancel(): void {
    if (!this.abandon) return;
    this.abandon();
    this.worker?.terminate();
    this.worker = this.abandon = undefined;
  }
}
