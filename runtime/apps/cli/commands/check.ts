import type { Command } from 'commander';
import type { Diagnostic } from '../../../../parser/diagnostic.ts';
import type { Library } from '../../../authoring/declaration.ts';
import { loadCatalogue } from '../../../hosts/node/catalogue.ts';
import { diagnosticsOf } from '../../../hosts/node/diagnostics.ts';
import { UsageError } from '../../../hosts/node/errors.ts';
import { loadJob } from '../../../hosts/render/run.ts';
import { type ControlDescription, describeControl } from '../../../tools/inspect/controls.ts';
import { type PatchFlags, patchOf, patchSettingsOf, withExamples, withLoadFlags } from '../flags.ts';
import { columns, out, plural, report } from '../terminal.ts';

interface Checked {
  file: string;
  ok: boolean;
  readonly diagnostics: Diagnostic[];
  params: { name: string; default: number | string; min?: number; max?: number }[];
  receivers: string[];
  controls: ControlDescription[];
}

type CheckFlags = PatchFlags & { json?: boolean; all?: boolean };

const LONGEST_LABEL = 50;

function checkOne(patch: string | undefined, flags: CheckFlags, catalogue: readonly Library[]): Checked {
  const checked: Checked = { file: patch ?? '-e', ok: false, diagnostics: [], params: [], receivers: [], controls: [] };
  const onWarning = (warning: Diagnostic) => checked.diagnostics.push(warning);
  try {
    const source = patchOf(patch, flags);
    checked.file = source.file;
    const { engine, close } = loadJob({ source, settings: patchSettingsOf(flags) }, { catalogue, onWarning });
    try {
      for (const { name, initial, range } of engine.params.values()) {
        checked.params.push({ name, default: initial, min: range?.[0], max: range?.[1] });
      }
      checked.receivers = engine.receivers();
      checked.controls = engine
        .controls()
        .filter(({ isVisible }) => isVisible || flags.all)
        .map(describeControl);
      checked.ok = true;
    } finally {
      close(false);
    }
  } catch (error) {
    if (error instanceof UsageError) throw error;
    checked.diagnostics.push(...diagnosticsOf(error));
  }
  return checked;
}

function rowOf({ id, label, feeds, value, min, max }: ControlDescription): string[] {
  const about = label || (feeds ? `to ${feeds}` : '');
  const short = about.length > LONGEST_LABEL ? `${about.slice(0, LONGEST_LABEL)}…` : about;
  return ['control', id, `${value ?? ''}`, min === undefined ? '' : `${min}..${max}`, short];
}

function show({ file, ok, diagnostics, params, receivers, controls }: Checked): void {
  for (const diagnostic of diagnostics) report(diagnostic);
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length > errors ? `, ${plural(diagnostics.length - errors, 'warning')}` : '';
  out.line(`${file}: ${ok ? out.paint('green', 'ok') : out.paint('red', plural(errors, 'error'))}${warnings}`);
  const rows = [
    ...params.map(({ name, min, max, ...param }) => [
      'param',
      name,
      `${param.default}`,
      min === undefined ? '' : `${min}..${max}`,
    ]),
    ...receivers.map((name) => ['receiver', name]),
    ...controls.map(rowOf),
  ];
  for (const line of columns(rows)) out.line(`  ${line}`);
}

/** Flat, and without the text of the line. */
const asJson = ({ diagnostics, ...checked }: Checked) => ({
  ...checked,
  diagnostics: diagnostics.map(({ severity, message, at, hint }) => ({ severity, ...at, message, hint })),
});

async function check(patches: string[], flags: CheckFlags): Promise<void> {
  const catalogue = await loadCatalogue(flags.objects);
  const results = (patches.length > 0 ? patches : [undefined]).map((patch) => checkOne(patch, flags, catalogue));
  if (flags.json) out.line(JSON.stringify(results.map(asJson), undefined, 2));
  else results.forEach(show);
  if (results.some(({ ok }) => !ok)) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument('[patches...]', '.patch or .pd files, or names of shipped patches')
    .option('--json', 'answer in JSON')
    .option('--all', 'list the controls inside closed subpatches too');
  withExamples(withLoadFlags(command).action(check), 'check rain', 'check --json *.pd');
}
