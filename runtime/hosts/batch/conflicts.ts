/** Parts of a batch that contradict one another, or that nothing would use. */
import { join } from 'node:path';
import { UsageError } from '../node/errors.ts';
import { realPath } from '../node/real-path.ts';
import type { RenderSettings } from '../render/settings.ts';
import { fieldsIn } from './names.ts';
import type { Item, Plan } from './plan.ts';

export function checkConflicts({ rows = [], inputs, sweeps, seeds, vary }: Plan): void {
  const refuse = (what: string, first: string, second: string) => {
    throw new UsageError(`both ${first} and ${second} give ${what}; leave one out`);
  };
  if (seeds && rows.some(({ seed }) => seed !== undefined)) refuse('seeds', 'the table', '--seeds');
  if (inputs && rows.some(({ input }) => input !== undefined)) refuse('inputs', 'the table', '--inputs');
  for (const name of vary?.keys() ?? []) if (sweeps.has(name)) refuse(`"${name}"`, '--sweep', '--vary');
  for (const name of new Set(rows.flatMap(({ set }) => Object.keys(set)))) {
    if (sweeps.has(name)) refuse(`"${name}"`, 'the table', '--sweep');
    if (vary?.has(name)) refuse(`"${name}"`, 'the table', '--vary');
  }
}

export function checkInputsAreSafe(items: readonly Item[], settings: RenderSettings, folder: string): void {
  const inputs = new Set(items.flatMap(({ input = settings.input }) => input ?? []));
  const real = new Map([...inputs].map((input) => [realPath(input), input]));
  if (real.size === 0) return;
  const realFolder = realPath(folder);
  for (const { file } of items) {
    const input = real.get(join(realFolder, file));
    if (input !== undefined) throw new UsageError(`${file} would replace the input ${input}; choose another --out-dir`);
  }
}

/** A warning for each thing that was given, and that no file uses. */
export function unusedIn({ rows, vary, template }: Plan, items: readonly Item[], settings: RenderSettings): string[] {
  const replaced = [
    ...(['input', 'seed', 'duration'] as const)
      .filter((name) => settings[name] !== undefined && items.every((item) => item[name] !== undefined))
      .map((name) => `--${name}`),
    ...Object.keys(settings.set ?? {})
      .filter((name) => items.every(({ set }) => Object.hasOwn(set, name)))
      .map((name) => `--set ${name}`),
  ];
  const warnings = replaced.map((flag) => `${flag} has no effect, since every file has a value of its own`);
  if (vary?.size && settings.seed === undefined && items.some(({ seed }) => seed === undefined)) {
    warnings.push('--vary draws once for each seed, so files without a seed share one value; give --seeds');
  }
  if (template !== undefined && !fieldsIn(template).includes('name') && rows?.some(({ name }) => name !== undefined)) {
    warnings.push("the table's names are not used, since --name has no {name}");
  }
  return warnings;
}
