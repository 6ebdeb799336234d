/** The two Web Audio libraries of Node. Both are loaded only when needed, and the native one may not load at all. */
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { importModule } from './import-module.ts';
import { addObjects, addText, keepObjects } from '../worklet/own-objects.ts';
import type { WorkletScope } from '../worklet/processor.ts';

export interface WebAudio {
  readonly BaseAudioContext: typeof BaseAudioContext;
  readonly AudioContext: new (options: object) => AudioContext;
  readonly OfflineAudioContext: typeof OfflineAudioContext;
  readonly AudioWorkletNode: typeof AudioWorkletNode;
  /** Only the native library has it. */
  readonly mediaDevices?: MediaDevices;
}

const nativeLibrary = () => importModule('node-web-audio-api') as Promise<WebAudio>;
/** Our own copy, which has no decoders. */
const pureLibrary = () => importModule('#vendor/web-audio-api.mjs') as Promise<WebAudio>;
const usersPureLibrary = () => importModule('web-audio-api') as Promise<WebAudio>;

export const loadWebAudio = (): Promise<WebAudio> => nativeLibrary().catch(pureLibrary);

const isNative = ({ audioWorklet }: BaseAudioContext) => Symbol.toStringTag in audioWorklet;

export async function nodeClassFor(context: BaseAudioContext): Promise<typeof AudioWorkletNode> {
  const library = await (isNative(context) ? loadWebAudio() : usersPureLibrary().catch(pureLibrary));
  if (context instanceof library.BaseAudioContext) return library.AudioWorkletNode;
  throw new TypeError(
    "the context is of another copy of Web Audio than tildeflow's; give its class as the option AudioWorkletNode",
  );
}

/** Loads the processors, and a user's modules of objects, into a context. It may be asked again. */
export async function loadNodeWorklet(context: BaseAudioContext, objects: readonly string[]): Promise<void> {
  const worklet = pathToFileURL(createRequire(import.meta.url).resolve('#node-worklet')).href;
  if (isNative(context)) {
    // By URL, since the library's own import of a path fails on Windows.
    await addText(context, `import ${JSON.stringify(worklet)};`);
    for (const url of objects) await addObjects(context, url);
    return;
  }
  // web-audio-api has no modules in its worklet, which runs on this thread, but takes a function in place of one.
  const { register } = (await importModule(worklet)) as { register: (scope: WorkletScope) => void };
  for (const url of objects) keepObjects(url, await importModule(url));
  await context.audioWorklet.addModule(register as never).catch((error: Error) => {
    const isLoadedAlready = error.name === 'NotSupportedError';
    if (!isLoadedAlready) throw error;
  });
}
