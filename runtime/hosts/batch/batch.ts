import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import { attempt, UsageError } from '../node/errors.ts';
import { targetOfTemporary } from '../node/output-file.ts';
import type { RenderSettings } from '../render/settings.ts';
import { productVersion } from './code.ts';
import { checkConflicts, checkInputsAreSafe, unusedIn } from './conflicts.ts';
import { Keys } from './keys.ts';
import { Manifest, MANIFEST_VERSION } from './manifest.ts';
import { type Item, itemsOf, MOST_ITEMS, sizeOf } from './plan.ts';
import { type Batch, preflight } from './preflight.ts';
import { failure, type Outcome, type Runner, TASK_VERSION } from './task.ts';

export interface BatchCounts {
  readonly total: number;
  /** Left by an earlier run. */
  readonly kept: number;
  rendered: number;
  failed: number;
}

export interface BatchHost {
  openRunner(tasks: number): Promise<Runner>;
  onOutcome(file: string, outcome: Outcome, counts: BatchCounts): void;
  onWarning(warning: Diagnostic): void;
  /** Ends the batch early, as it stands. */
  readonly stopped: Promise<void>;
}

/** So that a worker in another folder finds the same files. */
function withAbsolutePaths(settings: RenderSettings): RenderSettings {
  const all = (paths?: readonly string[]) => paths?.map((path) => resolve(path));
  const { paths, allowRead, allowWrite, objects, input, midi } = settings;
  const lists = { paths: all(paths), allowRead: all(allowRead), allowWrite: all(allowWrite), objects: all(objects) };
  return { ...settings, ...lists, input: input && resolve(input), midi: midi && resolve(midi) };
}

const settingsFor = (settings: RenderSettings, { input, seed, duration, set }: Item): RenderSettings => ({
  ...settings,
  input: input ?? settings.input,
  seed: seed ?? settings.seed,
  duration: duration ?? settings.duration,
  set: { ...settings.set, ...set },
});

function labelsOf({ file, row }: Item, { seed, set = {}, input }: RenderSettings) {
  const params = Object.entries(set).map(([name, value]) => [name, value.length === 1 ? value[0] : value] as const);
  return { version: MANIFEST_VERSION, file, seed: seed ?? null, params: Object.fromEntries(params), input, row };
}

/** Drops the lines of files that are gone, and of this batch's files that are changed or out of date. */
function dropStale(manifest: Manifest, items: readonly Item[], settings: RenderSettings, keys: Keys): void {
  for (const [file, entry] of manifest.entries) if (!manifest.isOnDisk(entry)) manifest.entries.delete(file);
  for (const item of items) {
    const entry = manifest.entries.get(item.file);
    if (!entry) continue;
    const own = settingsFor(settings, item);
    const holds = entry.key === keys.current(own, entry.reads) && manifest.isIntact(entry);
    // An input or a row may have moved, since they count by their content.
    if (holds) manifest.entries.set(item.file, { ...entry, ...labelsOf(item, own) });
    else manifest.entries.delete(item.file);
  }
}

function removeLeftovers(folder: string, files: ReadonlySet<string>): void {
  for (const name of readdirSync(folder)) {
    if (files.has(targetOfTemporary(name) ?? '')) rmSync(join(folder, name), { force: true });
  }
}

/** Renders every combination that the folder does not hold yet. */
export async function runBatch(batch: Batch, host: BatchHost): Promise<BatchCounts> {
  const { source, settings, folder } = batch;
  const warn = (message: string) => host.onWarning({ severity: 'warning', message });
  const { text, patchKey, rows } = await preflight(batch, warn);
  const manifest = new Manifest(folder);
  // Where the inputs' folder is also the output's, what an earlier run made is no input.
  const inputs = batch.plan.inputs?.filter((input) => !manifest.entries.has(relative(folder, input)));
  const plan = { ...batch.plan, rows, inputs };
  checkConflicts(plan);
  if (sizeOf(plan) > MOST_ITEMS) throw new UsageError(`a batch makes at most ${MOST_ITEMS} files, not ${sizeOf(plan)}`);
  if (inputs?.length === 0)
    throw new UsageError(`the only inputs are files that a batch made in ${folder}; choose another --out-dir`);
  const items = itemsOf(plan, settings);
  checkInputsAreSafe(items, settings, folder);
  for (const warning of unusedIn(plan, items, settings)) warn(warning);
  const files = new Set(items.map(({ file }) => file));
  const product = productVersion();
  const keys = new Keys(`${product} ${patchKey}`, source.file, settings.objects);
  dropStale(manifest, items, settings, keys);
  const missing = items.filter(({ file }) => !manifest.entries.has(file));
  const counts = { total: items.length, kept: items.length - missing.length, rendered: 0, failed: 0 };

  const runner = await host.openRunner(missing.length);
  const patch = { file: resolve(source.file), text, isShipped: source.isShipped };
  const queue = missing.values();
  let isOver = false;
  async function work(): Promise<void> {
    for (const item of queue) {
      const own = settingsFor(settings, item);
      const output = resolve(folder, item.file);
      let outcome = await runner.run({
        version: TASK_VERSION,
        product,
        patch,
        patchKey,
        output,
        settings: withAbsolutePaths(own),
      });
      if (isOver) return;
      const { made, sources = {} } = outcome;
      const entry = made && { ...labelsOf(item, own), ...made, ...keys.record(own, sources) };
      if (entry && (runner.isLocal || manifest.isIntact(entry))) manifest.add(entry);
      else if (entry)
        outcome = failure('it was rendered, but is not here', `Every worker must share ${resolve(folder)}.`);
      counts[outcome.made ? 'rendered' : 'failed']++;
      host.onOutcome(item.file, outcome, counts);
    }
  }

  try {
    attempt('create', folder, () => mkdirSync(folder, { recursive: true }));
    manifest.save(files);
    await Promise.race([Promise.all(Array.from({ length: runner.capacity }, work)), host.stopped]);
  } finally {
    isOver = true;
    await runner.close();
  }
  manifest.save(files);
  // After an early stop, a queue's workers may still be writing.
  if (counts.rendered + counts.failed === missing.length || runner.isLocal) removeLeftovers(folder, files);
  return counts;
}
