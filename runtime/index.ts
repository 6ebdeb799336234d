/** The library in Node. docs/library.md describes it. Whatever works on files is loaded when it is first used. */
import type { Analysis } from './sound/analysis/analyze.ts';
import type * as files from './api/file-types.ts';
import { nodePlatform } from './api/node-platform.ts';
import { loadPatchOn } from './api/patch.ts';
import { createPatchNodeOn } from './api/patch-node.ts';
import type * as api from './api/types.ts';
import { loadNodeWorklet, nodeClassFor } from './hosts/node/web-audio.ts';

export type { Analysis };
export * from './api/exports.ts';
export type {
  AnalyzeOptions,
  BatchOptions,
  BatchResult,
  Converted,
  ReadOptions,
  Rendered,
  RenderOptions,
} from './api/file-types.ts';

export interface PatchOptions extends api.PatchOptions, api.NodeAccess {}

export interface PatchNodeOptions extends api.PatchNodeOptions, api.NodeAccess {
  /** Needed only if your context is of another copy of its library than the one that tildeflow depends on. */
  readonly AudioWorkletNode?: typeof AudioWorkletNode;
}

/** Loads a patch that computes sound on the calling thread. Rejects with a `PatchError` that lists all its faults. */
export const loadPatch = (source: api.Source, options: PatchOptions = {}): Promise<api.Patch> =>
  loadPatchOn(nodePlatform, source, options);

/** Makes a patch into a node of your own context, of node-web-audio-api or web-audio-api. */
export function createPatchNode(
  context: BaseAudioContext,
  source: api.Source,
  options: PatchNodeOptions = {},
): Promise<api.PatchNode> {
  const loadWorklet = async (objects: readonly string[]) => {
    const NodeClass = options.AudioWorkletNode ?? (await nodeClassFor(context));
    await loadNodeWorklet(context, objects);
    return NodeClass;
  };
  return createPatchNodeOn(nodePlatform, loadWorklet, context, source, options);
}

/** Does what `tildeflow render` does, and gives the same bytes. Several outputs come from one render. */
export function renderFile(
  source: api.Source,
  output: string | URL,
  options?: files.RenderOptions,
): Promise<files.Rendered>;
export function renderFile(
  source: api.Source,
  outputs: readonly (string | URL)[],
  options?: files.RenderOptions,
): Promise<files.Rendered[]>;
export async function renderFile(
  source: api.Source,
  output: string | URL | readonly (string | URL)[],
  options: files.RenderOptions = {},
): Promise<files.Rendered | files.Rendered[]> {
  const rendered = await (await import('./api/render.ts')).renderFiles(source, [output].flat(), options);
  return Array.isArray(output) ? rendered : rendered[0];
}

/** Measures a sound file, or a render of a patch. */
export const analyze = async (soundOrPatch: api.Source, options: files.AnalyzeOptions = {}): Promise<Analysis> =>
  (await import('./api/analyze.ts')).analyze(soundOrPatch, options);

/** Draws a patch, as the text of an SVG file. */
export const graph = async (source: api.Source, options: files.ReadOptions = {}): Promise<string> =>
  (await import('./api/inspect.ts')).graph(source, options);

/** Rewrites a patch in the patch language or in Pd's format. */
export const convert = async (
  source: api.Source,
  format: 'patch' | 'pd',
  options: files.ReadOptions = {},
): Promise<files.Converted> => (await import('./api/inspect.ts')).convert(source, format, options);

/** Renders a file for each combination of values into `folder`, with a manifest. It resumes an earlier run. */
export const batch = async (
  source: api.Source,
  folder: string | URL,
  options: files.BatchOptions = {},
): Promise<files.BatchResult> => (await import('./api/batch.ts')).batch(source, folder, options);
