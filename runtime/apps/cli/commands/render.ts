import type { Command } from 'commander';
import { loadCatalogue } from '../../../hosts/node/catalogue.ts';
import { UsageError } from '../../../hosts/node/errors.ts';
import { isStdout, isStream } from '../../../hosts/node/output-file.ts';
import { type Rendered, renderToFile } from '../../../hosts/render/render-to-file.ts';
import { CodecThread } from '../../../hosts/node/sound/codec-thread.ts';
import { patchOf, type RenderFlags, renderSettingsOf, stemOf, withExamples, withRenderFlags } from '../flags.ts';
import { Interruption } from '../interruption.ts';
import { formatTime, ProgressBar } from '../progress.ts';
import { err, out, plural, report } from '../terminal.ts';

function summaryOf({ file, frames, rate, channels, peak, aborted }: Rendered, elapsed: number): string {
  const level = peak > 0 ? `peak ${Number((20 * Math.log10(peak)).toFixed(1))} dB` : 'silent';
  const sound = `${formatTime(frames / rate)}, ${plural(channels, 'channel')} at ${rate} Hz, ${level}`;
  return `${aborted ? 'Interrupted. Kept' : 'Wrote'} ${isStdout(file) ? 'to stdout' : file}: ${sound}, in ${formatTime(elapsed)}`;
}

async function render(patch: string | undefined, flags: RenderFlags & { output?: string }): Promise<void> {
  const settings = renderSettingsOf(flags);
  const source = patchOf(patch, flags);
  const output = flags.output ?? `${stemOf(source)}.wav`;
  if (isStdout(output) && out.isTerminal)
    throw new UsageError('stdout is a terminal: pipe the sound on, or name a file');
  const prints = isStdout(output) ? err : out;
  const bar = new ProgressBar();
  const signal = new Interruption();
  const rendered = await renderToFile(source, output, settings, {
    catalogue: await loadCatalogue(flags.objects),
    codecs: new CodecThread(),
    signal,
    // A pipe has no file to finish, and writing to it may block, so Ctrl-C is not deferred.
    onStart: () => isStream(output) || signal.listen(),
    onPrint: (line) => prints.line(line),
    onPost: (line) => err.line(line),
    onWarning: report,
    onProgress: ({ fraction, seconds }) => bar.update(fraction, () => formatTime(seconds)),
  });
  err.line(summaryOf(rendered, bar.elapsedSeconds));
  signal.passOn();
}

export function define(command: Command): void {
  command
    .argument('[patch]', 'a .patch or .pd file, or the name of a shipped patch')
    .option('-o, --output <file>', ".wav, .aiff, .flac, .mp3 or .ogg; - for stdout (default: the patch's name, .wav)");
  withExamples(
    withRenderFlags(command).action(render),
    'render rain --duration 1m --loop --lufs -20 -o rain.ogg',
    'render cassette --input song.mp3 -o worn.flac',
    "render -e '[noises~ pink] => [dac~]' -o pink.wav",
  );
}
