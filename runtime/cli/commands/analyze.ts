import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { type Analysis, analyze } from '../../analysis/analyze.ts';
import { Timeline } from '../../analysis/plot/timeline.ts';
import { formatJson, formatReport } from '../../analysis/report.ts';
import type { SoundSource } from '../../authoring/environment.ts';
import { record } from '../../mastering/spool.ts';
import { loadCatalogue } from '../../node/catalogue.ts';
import { UsageError } from '../../node/errors.ts';
import { openRender } from '../../node/open-render.ts';
import { checkWritable, writeWhole } from '../../node/output-file.ts';
import { isSoundPath, openSound } from '../../sound/index.ts';
import { CodecThread, fileSource, temporarySpool } from '../../sound/node/index.ts';
import { patchOf, type RenderFlags, renderSettingsOf, withExamples, withRenderFlags } from '../flags.ts';
import { err, out, report, warn } from '../terminal.ts';

interface OwnFlags {
  readonly json?: boolean;
  readonly plot?: string;
}

/** Whatever exists and is not named like a patch is taken for a sound, and told by its content. */
const isSound = (file: string): boolean =>
  file === '-' || isSoundPath(file) || (existsSync(file) && !/\.(patch|pd)$/i.test(file));

/** `frames` is the sound's length, if that is certain. */
async function measure(
  name: string,
  sound: SoundSource,
  frames: number | undefined,
  { plot }: OwnFlags,
): Promise<Analysis> {
  if (plot === undefined) return analyze(sound);
  const known = frames === undefined ? (await record(sound, { spool: temporarySpool, warn })).play() : sound;
  const timeline = new Timeline(known.rate, known.channels, known.frames ?? 0);
  const analysis = analyze(known, (piece) => timeline.add(piece));
  const drawing = await import('../../analysis/plot/plot.ts');
  writeWhole(plot, await drawing.plot(basename(name), analysis, timeline));
  return analysis;
}

async function ofSound(file: string, flags: OwnFlags): Promise<[name: string, Analysis]> {
  if (file === '-' && isatty(0)) throw new UsageError('- needs a pipe on stdin');
  const name = file === '-' ? 'stdin' : file;
  const sound = openSound(fileSource(file === '-' ? 0 : file), { name, warn, codecs: new CodecThread() });
  return [name, await measure(name, sound, sound.frames, flags)];
}

async function ofPatch(patch: string | undefined, flags: RenderFlags & OwnFlags): Promise<[name: string, Analysis]> {
  const settings = renderSettingsOf(flags);
  const source = patchOf(patch, flags);
  const name = patch ?? 'patch';
  const catalogue = await loadCatalogue(flags.objects);
  const host = { catalogue, codecs: new CodecThread(), onPrint: (line: string) => err.line(line), onWarning: report };
  const render = await openRender({ source, settings }, host);
  let analysis: Analysis | undefined;
  try {
    analysis = await measure(name, await render.sound(), undefined, flags);
    const cause = render.silence();
    if (cause) warn('the render is silent throughout', cause);
    return [name, analysis];
  } finally {
    render.close(analysis !== undefined);
  }
}

async function run(file: string | undefined, flags: RenderFlags & OwnFlags, command: Command): Promise<void> {
  if (file === undefined && flags.eval === undefined) throw new UsageError('name a sound file or a patch');
  if (flags.plot !== undefined) {
    if (extname(flags.plot).toLowerCase() !== '.png')
      throw new UsageError(`--plot draws a .png file, not ${flags.plot}`);
    checkWritable(flags.plot);
  }
  const sound = file !== undefined && isSound(file);
  const given = command.options.filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
  const forPatches = given.find(({ long }) => long !== '--json' && long !== '--plot');
  if (sound && forPatches)
    throw new UsageError(`${forPatches.long} is for patches, and ${file} is taken for a sound file`);

  const [name, analysis] = await (sound ? ofSound(file, flags) : ofPatch(file, flags));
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
