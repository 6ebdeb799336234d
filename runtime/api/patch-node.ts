import { merge } from 'rxjs';
import { addFetchedLibraries, loadLibraries, withLibraries } from '../hosts/worklet/lazy-libraries.ts';
import { catalogueOf, filesOf, patchSourceOf, configOf } from './options.ts';
import type { Platform, WorkletLoader } from './platform.ts';
import { dryRun } from './dry-run.ts';
import { WorkletClient } from './worklet-client.ts';
import { slotCountFor, AudioParamPool } from './audio-param-pool.ts';
import type { NodeAccess, PatchNode, PatchNodeOptions, Source } from './types.ts';

/** Where a context does not tell its latency, it is taken to have this much. */
const LEAST_SLACK_MILLISECONDS = 40;

const PROPERTIES = [
  'channels',
  'inputChannels',
  'params',
  'parameters',
  'receivers',
  'controls',
  'warnings',
  'meters',
  'midiOut',
  'ended',
] as const;
const METHODS = [
  'sends',
  'timedSends',
  'set',
  'send',
  'sendAt',
  'midi',
  'writeTable',
  'readTable',
  'drive',
  'flush',
  'close',
] as const;

function slackOf(context: BaseAudioContext): number {
  if ('startRendering' in context) return Infinity;
  const { baseLatency = 0, outputLatency = 0 } = context as Partial<AudioContext>;
  return Math.max(LEAST_SLACK_MILLISECONDS, 1000 * (2 * baseLatency + outputLatency));
}

/** The context's own kind of node, so that others can connect to it, with the patch's controls added. */
function publicNodeOf(client: WorkletClient, platform: Platform): PatchNode {
  const { node } = client;
  for (const key of PROPERTIES) Object.defineProperty(node, key, { get: () => client[key] });
  for (const key of METHODS) Object.defineProperty(node, key, { value: client[key].bind(client) });
  Object.defineProperty(node, 'prints', { value: merge(client.prints, client.posts) });
  let latest: Promise<unknown> = Promise.resolve();
  // In turn, so that the version given last wins even if an earlier one is slow to fetch.
  const update: PatchNode['update'] = (source, { files } = {}) => {
    const done = latest.then(async () => client.update(await patchSourceOf(source, platform), files && filesOf(files)));
    latest = done.catch(() => {});
    return done;
  };
  return Object.assign(node, { update }) as PatchNode;
}

export async function createPatchNodeOn(
  platform: Platform,
  loadWorklet: WorkletLoader,
  context: BaseAudioContext,
  source: Source,
  options: PatchNodeOptions & NodeAccess,
): Promise<PatchNode> {
  if (!context?.audioWorklet) throw new TypeError('give an audio context; in a browser, it needs https or localhost');
  const objects = (options.objects ?? []).map((module) => {
    if (typeof module === 'string' || module instanceof URL) return platform.urlOf(module);
    throw new TypeError('the audio thread imports your objects itself, so give their module by its path or URL');
  });
  const config = configOf(await patchSourceOf(source, platform), context.sampleRate, options);
  const dryRunHost = { catalogue: await catalogueOf(objects, platform), resources: () => platform.resources() };
  await loadLibraries(dryRunHost.catalogue, options.libraries);
  const checked = await withLibraries(() => dryRun(config, dryRunHost));
  const NodeClass = await loadWorklet(objects);
  await addFetchedLibraries(context);
  const slots = new AudioParamPool(slotCountFor(checked.params.size + checked.knobs.length));
  const settings = { objects, limiter: options.limiter ?? false, slack: slackOf(context) };
  return publicNodeOf(new WorkletClient(checked, { context, NodeClass, dryRunHost, slots, ...settings }), platform);
}
