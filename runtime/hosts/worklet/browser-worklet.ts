/** The entry point that a browser's AudioWorklet loads. */
import { catalogue } from '../../../objects/index.ts';
import { addedFamily } from './own-objects.ts';
import { registerPlayers, type WorkletScope } from './processor.ts';
import { NO_RESOURCES } from './config.ts';

registerPlayers(globalThis as unknown as WorkletScope, {
  catalogue: (objects) => [...catalogue, ...objects.map(addedFamily)],
  resources: () => NO_RESOURCES,
  now: Date.now,
});
