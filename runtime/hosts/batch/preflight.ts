import { extname } from 'node:path';
import { PatchError } from '../../../parser/diagnostic.ts';
import { decodeText } from '../../../parser/encoding.ts';
import type { Engine } from '../../engine/run/engine.ts';
import type { PatchSource } from '../../engine/patch/options.ts';
import { loadCatalogue } from '../node/catalogue.ts';
import { readNamedFile } from '../node/find-patch.ts';
import { loadJob } from '../render/run.ts';
import type { RenderSettings, Values } from '../render/settings.ts';
import { filesOfModules } from './code.ts';
import { fingerprintOf, hashOf } from './fingerprint.ts';
import type { Plan } from './plan.ts';
import { readTable } from './table/table.ts';
import { checkSpan } from './vary.ts';

export interface Batch {
  readonly source: PatchSource;
  readonly settings: RenderSettings;
  readonly plan: Omit<Plan, 'rows'>;
  /** A CSV or TSV file, which gives the plan its rows. */
  readonly table?: string;
  readonly folder: string;
}

function checkValues(engine: Engine, name: string, values: readonly Values[]): void {
  const param = engine.params.get(name);
  // For an unknown name, let the engine throw: its error lists the names that there are.
  if (!param) return engine.check(name, []);
  for (const value of values) {
    const message = param.refusal(value.length === 1 ? value[0] : value.join(' '));
    if (message) throw new PatchError([{ severity: 'error', message }]);
  }
}

/** Refuses a batch that could only fail, before any file is touched. Gives the patch's text, its hash and the table's rows. */
export async function preflight({ source, settings, plan, table }: Batch, warn: (message: string) => void) {
  const catalogue = await loadCatalogue(settings.objects);
  const { engine, close } = loadJob({ source, settings }, { catalogue });
  try {
    for (const [name, value] of Object.entries(settings.set ?? {})) checkValues(engine, name, [value]);
    for (const [name, values] of plan.sweeps) checkValues(engine, name, values);
    for (const [name, span] of plan.vary ?? []) {
      checkSpan(name, span);
      checkValues(engine, name, [[span[0]], [span[1]]]);
    }
    const controls = { params: engine.params, receivers: engine.receivers() };
    const rows = table === undefined ? undefined : await readTable(table, controls, warn);
    const text = typeof source.content === 'string' ? source.content : decodeText(source.content);
    if (settings.midi !== undefined) readNamedFile(settings.midi);
    const parts = [...engine.files.slice(1), ...filesOfModules(settings.objects)].map(fingerprintOf);
    return { text, rows, patchKey: hashOf(JSON.stringify([text, extname(source.file), source.isShipped, parts])) };
  } finally {
    close(false);
  }
}
