/** The entry point that an AudioWorklet in Node loads. There, a patch has real files and sockets. */
import { catalogue } from '../../../objects/index.ts';
import { nodeResources } from '../node/resources.ts';
import { registerJobProcessor } from './offline-processor.ts';
import { addedLibrary } from '../worklet/own-objects.ts';
import type { WorkletHost } from '../worklet/player.ts';
import { registerPlayers, type WorkletScope } from '../worklet/processor.ts';

export function register(scope: WorkletScope, atExit?: WorkletHost['atExit']): void {
  const host: WorkletHost = {
    catalogue: (objects) => [...catalogue, ...objects.map(addedLibrary)],
    resources: nodeResources,
    now: performance.now.bind(performance),
    atExit,
  };
  registerPlayers(scope, host);
  registerJobProcessor(scope, host);
}

// node-web-audio-api gives the worklet a thread, and ends it with its context. web-audio-api calls `register`.
if ('registerProcessor' in globalThis) {
  process.setMaxListeners(0);
  register(globalThis as unknown as WorkletScope, (close) => {
    process.once('exit', close);
    return () => process.off('exit', close);
  });
}
