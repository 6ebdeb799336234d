import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { formatDiagnostic } from '../../../../parser/diagnostic.ts';
import { type BatchHost, runBatch } from '../../../hosts/batch/batch.ts';
import { findInputs } from '../../../hosts/batch/inputs.ts';
import { openPool } from '../../../hosts/batch/pool.ts';
import { openQueue } from '../../../hosts/batch/queue.ts';
import { nameOfQueue } from '../../../hosts/batch/redis.ts';
import type { Span } from '../../../hosts/batch/vary.ts';
import { UsageError } from '../../../hosts/node/errors.ts';
import { checkOutput } from '../../../hosts/render/render-to-file.ts';
import type { Values } from '../../../hosts/render/settings.ts';
import { jobsOption, queueOption, seeds, sweep, vary } from '../batch-flags.ts';
import {
  patchOf,
  type RenderFlags,
  renderSettingsOf,
  stemOf,
  withExamples,
  withFileFlags,
  withRenderFlags,
} from '../flags.ts';
import { Interruption } from '../interruption.ts';
import { formatTime, ProgressBar } from '../progress.ts';
import { err, out, plural, report } from '../terminal.ts';
import type { Container } from '../../../sound/formats/types.ts';

interface BatchFlags extends RenderFlags {
  readonly outDir: string;
  readonly sweep?: Map<string, Values[]>;
  readonly table?: string;
  readonly vary?: Map<string, Span>;
  readonly name?: string;
  readonly seeds?: number[];
  readonly inputs?: string[];
  readonly ext: Container;
  readonly jobs: number;
  readonly queue?: URL;
}

/** Every error names its file. A warning is shown once, with the first file that gave it. */
function outcomeReporter(bar: ProgressBar): BatchHost['onOutcome'] {
  const seen = new Set<string>();
  return (file, { prints, diagnostics }, { total, kept, rendered, failed }) => {
    for (const line of prints) out.line(`${file}: ${line}`);
    for (const diagnostic of diagnostics) {
      const text = formatDiagnostic(diagnostic);
      if (diagnostic.severity === 'warning' && seen.has(text)) continue;
      seen.add(text);
      report({ ...diagnostic, message: `${file}: ${diagnostic.message}` });
    }
    bar.update((rendered + failed) / (total - kept), () => `${kept + rendered + failed} of ${total}`);
  };
}

async function batch(patch: string | undefined, flags: BatchFlags): Promise<void> {
  const { outDir, queue, jobs } = flags;
  const settings = renderSettingsOf(flags);
  if (settings.input === '-') throw new UsageError('a batch cannot read stdin once for each file; name a file');
  checkOutput(flags.ext, settings);
  const source = patchOf(patch, flags);
  const inputs = flags.inputs && (await findInputs(flags.inputs, report));
  const plan = {
    name: stemOf(source),
    extension: flags.ext,
    inputs,
    sweeps: flags.sweep ?? new Map(),
    seeds: flags.seeds,
    vary: flags.vary,
    template: flags.name,
  };
  const bar = new ProgressBar();
  const interruption = new Interruption();
  const waitForWorkers = () => err.line(`Waiting for a worker: tildeflow worker --queue ${nameOfQueue(queue!)}`);
  const { total, kept, rendered, failed } = await runBatch(
    { source, settings, plan, table: flags.table, folder: outDir },
    {
      openRunner(tasks) {
        interruption.listen();
        return queue ? openQueue(queue, waitForWorkers) : openPool(Math.max(1, Math.min(jobs, tasks)));
      },
      onOutcome: outcomeReporter(bar),
      onWarning: report,
      stopped: interruption.happened,
    },
  );
  const left = total - kept - rendered - failed;
  const counts = [
    `Rendered ${plural(rendered, 'file')} in ${formatTime(bar.elapsedSeconds)}`,
    kept > 0 && `${kept} already there`,
    failed > 0 && `${failed} failed`,
    left > 0 && `${left} left for when this command is run again`,
  ];
  err.line(`${counts.filter(Boolean).join(', ')}. They are listed in ${join(outDir, 'manifest.jsonl')}.`);
  if (failed > 0) process.exitCode = 1;
  interruption.passOn();
}

export function define(command: Command): void {
  command
    .argument('[patch]', 'a .patch or .pd file, or the name of a shipped patch')
    .requiredOption('--out-dir <dir>', 'where the files and manifest.jsonl go')
    .option('--sweep <name=values>', 'values of a param or receiver: a,b,c or 0..1:0.25 (repeatable)', sweep)
    .option('--table <file>', 'a CSV or TSV file with a row for each sound')
    .option('--vary <name=low..high>', 'draw a value for each seed (repeatable)', vary)
    .option('--name <template>', "the files' names, such as step_{seed}")
    .addOption(new Option('--seeds <seeds>', '1..100 or 3,5,8').argParser(seeds).conflicts('seed'))
    .addOption(new Option('--inputs <places...>', 'sounds for [adc~]: files, folders or globs').conflicts('input'))
    .addOption(
      new Option('--ext <type>', 'the kind of file')
        .choices(['wav', 'aiff', 'flac', 'mp3', 'ogg', 'opus'])
        .default('wav'),
    )
    .addOption(jobsOption().conflicts('queue'))
    .addOption(queueOption('hand the files to the workers of this Redis server'));
  withExamples(
    withFileFlags(withRenderFlags(command)).action(batch),
    'batch rain --sweep density=100,900,4000 --seeds 1..10 --duration 5s --out-dir clips',
    "batch rain --seeds 1..20 --vary density=200..2000 --name 'rain_{seed:2}' --out-dir clips",
    'batch cassette --inputs songs --ext flac --out-dir worn',
  );
}
