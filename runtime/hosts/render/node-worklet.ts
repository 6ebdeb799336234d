/** The entry point that an AudioWorklet in Node loads. There, a patch has real files and sockets. */
import { catalogue } from '../../../objects/index.ts';
import { nodeOutside } from '../node/resources.ts';
import { registerJobProcessor } from './offline-processor.ts';
import { addedFamily } from '../worklet/own-objects.ts';
import type { Stage } from '../worklet/player.ts';
import { registerPlayers, type WorkletScope } from '../worklet/processor.ts';

export function register(scope: WorkletScope, atExit?: Stage['atExit']): void {
  const stage: Stage = {
    catalogue: (objects) => [...catalogue, ...objects.map(addedFamily)],
    outside: nodeOutside,
    now: performance.now.bind(performance),
    atExit,
  };
  registerPlayers(scope, stage);
  registerJobProcessor(scope, stage);
}

// node-web-audio-api gives the worklet a thread, and ends it with its context. web-audio-api calls `register`.
if ('registerProcessor' in globalThis) {
  process.setMaxListeners(0);
  register(globalThis as unknown as WorkletScope, (close) => {
    process.once('exit', close);
    return () => process.off('exit', close);
  });
}
