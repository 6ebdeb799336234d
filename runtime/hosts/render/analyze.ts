/** Measures a sound file, or a patch's render, and draws it if asked. */
import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { isatty } from 'node:tty';
import { type Analysis, analyze } from '../../sound/analysis/analyze.ts';
import { Timeline } from '../../tools/plot/timeline.ts';
import { playback, record } from '../../sound/mastering/spool.ts';
import { isInputPath } from '../../sound/formats/index.ts';
import { temporarySpool } from '../node/sound/files.ts';
import { openInputFile } from '../node/sound/input-file.ts';
import { UsageError } from '../node/errors.ts';
import { openRender, type RenderHost } from './open-render.ts';
import { checkWritable, writeWhole } from '../node/output-file.ts';
import type { Job } from './run.ts';
import type { SoundSource } from '../../sound/formats/types.ts';

export interface AnalysisHost extends Pick<RenderHost, 'codecs' | 'onWarning'> {
  /** A `.png` file to draw. */
  readonly plot?: string;
}

/** A file without a patch's extension is read as a sound, and its format is detected from its content. */
export const isSound = (file: string): boolean =>
  file === '-' || isInputPath(file) || (existsSync(file) && !/\.(patch|pd)$/i.test(file));

const warnerOf = (host: AnalysisHost) => (message: string, hint?: string) =>
  host.onWarning?.({ severity: 'warning', message, hint });

export function checkPlot(plot: string | undefined): void {
  if (plot === undefined) return;
  if (extname(plot).toLowerCase() !== '.png') throw new UsageError(`--plot draws a .png file, not ${plot}`);
  checkWritable(plot);
}

/** `frames` is the sound's length, if that is certain. */
async function measure(name: string, sound: SoundSource, frames: number | undefined, host: AnalysisHost) {
  if (host.plot === undefined) return analyze(sound);
  const spooling = { spool: temporarySpool, warn: warnerOf(host) };
  const known = frames === undefined ? playback(await record(sound, spooling)) : sound;
  const timeline = new Timeline(known.rate, known.channels, known.frames ?? 0);
  const analysis = analyze(known, (piece) => timeline.add(piece));
  const drawing = await import('../../tools/plot/plot.ts');
  const { systemFontsFor } = await import('../node/system-fonts.ts');
  const { fonts, missing } = systemFontsFor(drawing.otherLetters(basename(name)));
  if (missing.length > 0) {
    warnerOf(host)(
      `no installed font has ${missing.join(' ')}, so the plot's title shows boxes`,
      'Install one, such as Noto Sans.',
    );
  }
  writeWhole(host.plot, await drawing.plot(basename(name), analysis, timeline, fonts));
  return analysis;
}

export async function analyzeSound(name: string, file: string, host: AnalysisHost): Promise<Analysis> {
  if (file === '-' && isatty(0)) throw new UsageError('- needs a pipe on stdin');
  const sound = await openInputFile(file, name, { spool: temporarySpool, warn: warnerOf(host), codecs: host.codecs });
  try {
    return await measure(name, sound, sound.frames, host);
  } finally {
    sound.close();
  }
}

export async function analyzePatch(name: string, job: Job, host: AnalysisHost & RenderHost): Promise<Analysis> {
  const render = await openRender(job, host);
  let analysis: Analysis | undefined;
  try {
    analysis = await measure(name, await render.sound(), undefined, host);
    const cause = render.silence();
    if (cause) warnerOf(host)('the render is silent throughout', cause);
    return analysis;
  } finally {
    render.close(analysis !== undefined);
  }
}
