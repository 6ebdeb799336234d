import { readFileSync } from 'node:fs';
import { type Diagnostic, PatchError } from '../../parser/diagnostic.ts';
import { decodeText } from '../../parser/encoding.ts';
import { suggestion } from '../../parser/nearest.ts';
import type { Engine } from '../engine/engine.ts';
import type { PatchSource } from '../engine/options.ts';
import { loadCatalogue } from '../node/catalogue.ts';
import { attempt } from '../node/errors.ts';
import { loadJob } from '../node/run.ts';
import type { RenderSettings, Values } from '../node/settings.ts';
import { hashOf, type Plan } from './plan.ts';

function faultsOf(engine: Engine, name: string, values: readonly Values[]): Diagnostic[] {
  const param = engine.params.get(name);
  if (param) {
    const objections = values.flatMap(([value]) => param.objection(value) ?? []);
    return objections.slice(0, 1).map((message) => ({ severity: 'error', message }));
  }
  const names = [...engine.params.keys(), ...engine.receivers()];
  if (names.includes(name)) return [];
  const hint = suggestion(name, names) ?? 'tildeflow check lists the names that it has.';
  return [{ severity: 'error', message: `the patch has no param or receiver "${name}"`, hint }];
}

/** Refuses a batch that could only fail, before any file is touched. Returns the patch's text and its hash. */
export async function preflight(source: PatchSource, settings: RenderSettings, { sweeps }: Plan) {
  const catalogue = await loadCatalogue(settings.objects);
  const { engine, close } = loadJob({ source, settings }, { catalogue });
  try {
    engine.check();
    const fixed = Object.entries(settings.set ?? {}).map(([name, value]) => [name, [value]] as const);
    const faults = [...fixed, ...sweeps].flatMap(([name, values]) => faultsOf(engine, name, values));
    if (faults.length > 0) throw new PatchError(faults);
    const text = typeof source.content === 'string' ? source.content : decodeText(source.content);
    const others = [...engine.files.slice(1), ...(settings.objects ?? []), ...(settings.midi ? [settings.midi] : [])];
    const hashes = others.map((path) => hashOf(attempt('read', path, () => readFileSync(path))));
    return { text, patchKey: hashOf(JSON.stringify([text, hashes])) };
  } finally {
    close(false);
  }
}
