import { merge } from 'rxjs';
import { PatchError } from '../../parser/diagnostic.ts';
import { addFetchedLibraries, loadLibraries, withLibraries } from '../hosts/worklet/lazy-libraries.ts';
import { catalogueOf, filesOf, patchSourceOf, configOf } from './options.ts';
import type { Platform, WorkletLoader } from './platform.ts';
import { dryRun } from './dry-run.ts';
import { recentOr } from './recent-runs.ts';
import { WorkletClient } from './worklet-client.ts';
import { slotCountFor, AudioParamPool } from './audio-param-pool.ts';
import type { NodeAccess, PatchNode, PatchNodeOptions, Source } from './types.ts';

/** Where a context does not tell its latency, it is taken to have this much. */
const LEAST_SLACK_MILLISECONDS = 40;

/**
 * Chromium has address space for some 120 WebAssembly memories in a page, and each node takes one. From this many on,
 * a new node is waited for, so that its failure is a rejection.
 */
const SURE_NODES = 48;

let liveNodes = 0;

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

async function admit({ link }: WorkletClient): Promise<void> {
  const others = liveNodes++;
  link.outlets.warnings.subscribe({ complete: () => liveNodes-- });
  const faults = others < SURE_NODES ? undefined : await link.confirm();
  if (!faults?.length) return;
  const hint = `${others} nodes are live, and Chromium has room for about 120. Close some, or play several voices in one patch.`;
  throw new PatchError(faults.map((fault) => ({ ...fault, hint })));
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
  const given = configOf(await patchSourceOf(source, platform), context.sampleRate, options);
  const { withFiles } = platform;
  const catalogue = await catalogueOf(objects, platform);
  const dryRunHost = { catalogue, withFiles, resources: () => platform.resources() };
  await loadLibraries(catalogue, options.libraries);
  const config = (await withFiles?.(given, catalogue)) ?? given;
  const run = () => dryRun(config, dryRunHost);
  const checked = await withLibraries(withFiles ? () => recentOr(config, objects, run) : run);
  const NodeClass = await loadWorklet(objects);
  await addFetchedLibraries(context);
  const slots = new AudioParamPool(slotCountFor(checked.params.size + checked.knobs.length));
  const settings = { objects, limiter: options.limiter ?? false, slack: slackOf(context) };
  const client = new WorkletClient(checked, { context, NodeClass, dryRunHost, slots, ...settings }, given.files);
  await admit(client);
  return publicNodeOf(client, platform);
}
