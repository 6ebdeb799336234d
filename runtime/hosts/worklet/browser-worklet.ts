/** The entry point that a browser's AudioWorklet loads. */
import { catalogue } from '../../../objects/index.ts';
import { addedLibrary } from './own-objects.ts';
import { registerPlayers, type WorkletScope } from './processor.ts';
import { NO_RESOURCES } from './config.ts';

registerPlayers(globalThis as unknown as WorkletScope, {
  catalogue: (objects) => [...catalogue, ...objects.map(addedLibrary)],
  resources: () => NO_RESOURCES,
  now: Date.now,
});
