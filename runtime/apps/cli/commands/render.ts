import type { Command } from 'commander';
import { loadCatalogue } from '../../../hosts/node/catalogue.ts';
import { UsageError } from '../../../hosts/node/errors.ts';
import { isStdout, isStream } from '../../../hosts/node/output-file.ts';
import { type Rendered, renderToFiles } from '../../../hosts/render/render-to-file.ts';
import { CodecThread } from '../../../hosts/node/sound/codec-thread.ts';
import { DefaultOutput } from '../default-output.ts';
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
import { OptimiserPause } from '../optimiser.ts';
import { formatTime, ProgressBar } from '../progress.ts';
import { err, out, plural, report } from '../terminal.ts';
import { repeated } from '../values.ts';

function summaryOf({ file, frames, rate, channels, peak, aborted }: Rendered, elapsed: number): string {
  const level = peak > 0 ? `peak ${Number((20 * Math.log10(peak)).toFixed(1))} dB` : 'silent';
  const sound = `${formatTime(frames / rate)}, ${plural(channels, 'channel')} at ${rate} Hz, ${level}`;
  return `${aborted ? 'Interrupted. Kept' : 'Wrote'} ${isStdout(file) ? 'to stdout' : file}: ${sound}, in ${formatTime(elapsed)}`;
}

type Flags = RenderFlags & { readonly output?: string[]; readonly midiOut?: string };

async function openMidiOutput(path: string | undefined) {
  if (path === undefined) return undefined;
  return (await import('../../../hosts/render/midi-out.ts')).midiOutput(path, { onWarning: report });
}

async function render(patch: string | undefined, flags: Flags): Promise<void> {
  const settings = renderSettingsOf(flags);
  const source = patchOf(patch, flags);
  const outputs = flags.output ?? [`${stemOf(source)}.wav`];
  const usesStdout = outputs.some(isStdout);
  if (usesStdout && out.isTerminal) throw new UsageError('stdout is a terminal: pipe the sound on, or name a file');
  const unnamed = flags.output ? undefined : new DefaultOutput(outputs[0]);
  for (const path of [settings.input, settings.midi]) if (path !== undefined) unnamed?.onFile({ kind: 'read', path });
  unnamed?.check();

  const midi = await openMidiOutput(flags.midiOut);
  const prints = usesStdout ? err : out;
  const bar = new ProgressBar();
  const signal = new Interruption();
  const catalogue = await loadCatalogue(flags.objects);
  const pause = new OptimiserPause(source.content.length);
  const rendered = await renderToFiles(source, outputs, settings, {
    catalogue,
    codecs: new CodecThread(),
    signal,
    onPoll: pause.onPoll,
    onStart() {
      pause.noteLoaded();
      // A pipe has no file to finish, and writing to it may block, so Ctrl-C is not deferred.
      if (!outputs.every(isStream)) signal.listen();
    },
    onFile: unnamed?.onFile,
    onPrint: (line) => prints.line(line),
    onPost: (line) => err.line(line),
    onWarning: report,
    onMidi: midi?.onMidi,
    onProgress({ fraction, seconds }) {
      unnamed?.check();
      bar.update(fraction, () => formatTime(seconds));
    },
  });
  pause.finish();
  for (const one of rendered) err.line(summaryOf(one, bar.elapsedSeconds));
  for (const output of outputs.slice(rendered.length)) err.line(`Did not write ${output}`);
  if (midi) err.line(midi.finish(rendered[0]));
  signal.passOn();
  // Left to itself, Node would first free every object of the patch.
  process.once('beforeExit', () => process.exit());
}

export function define(command: Command): void {
  command
    .argument('[patch]', 'a .patch or .pd file, or the name of a shipped patch')
    .option(
      '-o, --output <file>',
      ".wav, .aiff, .flac, .mp3, .ogg or .opus; - for stdout (repeatable; default: the patch's name, .wav)",
      repeated,
    )
    .option('--midi-out <file>', 'keep what [noteout] and its kin send, in a .mid file');
  withExamples(
    withRenderFlags(withFileFlags(command)).action(render),
    'render rain --duration 1m --loop --lufs -20 -o rain.ogg -o rain.opus',
    'render cassette --input song.mp3 -o worn.flac',
    "render -e '[noises~ pink] => [dac~]' -o pink.wav",
  );
}
