import type { Command } from 'commander';
import type { Analysis } from '../../../sound/analysis/analyze.ts';
import { formatJson, formatReport } from '../../../sound/analysis/report.ts';
import { type AnalysisHost, analyzePatch, analyzeSound, checkPlot, isSound } from '../../../hosts/render/analyze.ts';
import { loadCatalogue } from '../../../hosts/node/catalogue.ts';
import { UsageError } from '../../../hosts/node/errors.ts';
import { CodecThread } from '../../../hosts/node/sound/index.ts';
import { patchOf, type RenderFlags, renderSettingsOf, withExamples, withRenderFlags } from '../flags.ts';
import { err, out, report } from '../terminal.ts';

interface OwnFlags {
  readonly json?: boolean;
  readonly plot?: string;
}

async function ofPatch(
  name: string,
  patch: string | undefined,
  flags: RenderFlags,
  host: AnalysisHost,
): Promise<Analysis> {
  const job = { settings: renderSettingsOf(flags), source: patchOf(patch, flags) };
  const catalogue = await loadCatalogue(flags.objects);
  return analyzePatch(name, job, { ...host, catalogue, onPrint: (line) => err.line(line) });
}

async function run(file: string | undefined, flags: RenderFlags & OwnFlags, command: Command): Promise<void> {
  if (file === undefined && flags.eval === undefined) throw new UsageError('name a sound file or a patch');
  checkPlot(flags.plot);
  const sound = file !== undefined && isSound(file);
  const given = command.options.filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
  const forPatches = given.find(({ long }) => long !== '--json' && long !== '--plot');
  if (sound && forPatches)
    throw new UsageError(`${forPatches.long} is for patches, and ${file} is taken for a sound file`);

  const name = file === '-' ? 'stdin' : (file ?? 'patch');
  const host = { plot: flags.plot, codecs: new CodecThread(), onWarning: report };
  const analysis = await (sound ? analyzeSound(name, file, host) : ofPatch(name, file, flags, host));
  out.line(flags.json ? formatJson(analysis) : formatReport(name, analysis).trimEnd());
  if (flags.plot !== undefined) err.line(`Wrote ${flags.plot}`);
}

export function define(command: Command): void {
  command
    .argument('[file]', 'a sound file, - for stdin, or a patch, which is rendered first')
    .option('--json', 'give the figures as JSON')
    .option('--plot <file.png>', 'draw the spectrum, spectrogram and waveform');
  withExamples(
    withRenderFlags(command).action(run),
    'analyze song.mp3 --plot song.png',
    "analyze -e '[noises~ pink] => [dac~]' --duration 1m --json",
  );
}
