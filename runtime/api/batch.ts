import { availableParallelism } from 'node:os';
import { parse } from 'node:path';
import type { Diagnostic } from '../../parser/diagnostic.ts';
import { type BatchHost, runBatch } from '../hosts/batch/batch.ts';
import { findInputs } from '../hosts/batch/inputs.ts';
import { openPool } from '../hosts/batch/pool.ts';
import { openQueue } from '../hosts/batch/queue.ts';
import { checkOutput } from '../hosts/render/render-to-file.ts';
import type { BatchOptions, BatchResult } from './file-types.ts';
import { nodePlatform, pathOf } from './node-platform.ts';
import { checkCommonOptions, checkWhole, mapValues, checkedMessage, patchSourceOf } from './options.ts';
import { settingsOf } from './render.ts';
import type { Source } from './types.ts';

export async function batch(given: Source, folder: string | URL, options: BatchOptions): Promise<BatchResult> {
  const { seeds, ext = 'wav', jobs = availableParallelism(), queue, signal, onPrint, onWarning, onProgress } = options;
  signal?.throwIfAborted();
  checkWhole('jobs', jobs, 1, 1024);
  for (const seed of seeds ?? []) checkCommonOptions({ seed });
  const settings = { ...settingsOf(options), objects: options.objects?.map(pathOf) };
  checkOutput(ext, settings);
  const source = await patchSourceOf(given, nodePlatform);
  const sweeps = new Map(mapValues(options.sweep, (values) => values.map(checkedMessage)));
  const warn = (warning: Diagnostic) => onWarning?.(warning);
  const inputs = options.inputs && (await findInputs(options.inputs, warn));
  const vary = new Map(Object.entries(options.vary ?? {}));
  const table = options.table === undefined ? undefined : pathOf(options.table);
  const plan = { name: parse(source.file).name, extension: ext, inputs, sweeps, seeds, vary, template: options.name };
  const failed = new Map<string, readonly Diagnostic[]>();
  const waiting = () => warn({ severity: 'warning', message: 'the queue has no worker yet' });
  const host: BatchHost = {
    openRunner: (tasks) => (queue ? openQueue(new URL(queue), waiting) : openPool(Math.max(1, Math.min(jobs, tasks)))),
    onOutcome(file, { made, prints, diagnostics }, tally) {
      for (const line of prints) onPrint?.(`${file}: ${line}`);
      if (!made) failed.set(file, diagnostics);
      else for (const warning of diagnostics) onWarning?.({ ...warning, message: `${file}: ${warning.message}` });
      onProgress?.((tally.kept + tally.rendered + tally.failed) / tally.total);
    },
    onWarning: warn,
    stopped: new Promise((resolve) => signal?.addEventListener('abort', () => resolve(), { once: true })),
  };
  const { total, kept, rendered } = await runBatch({ source, settings, plan, table, folder: pathOf(folder) }, host);
  return { total, kept, rendered, failed };
}
