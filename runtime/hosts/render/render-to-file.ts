import { dirname, extname } from 'node:path';
import type { PatchSource } from '../../engine/patch/options.ts';
import { checkSettings, containerOf } from '../../sound/formats/formats.ts';
import type { Container, EncoderSettings, SoundSource } from '../../sound/formats/types.ts';
import { SoundWriter } from '../../sound/formats/writer.ts';
import { messageOf, UsageError } from '../node/errors.ts';
import { openRender, type Render, type RenderHost } from './open-render.ts';
import { checkWritable, isStream, OutputFile } from '../node/output-file.ts';
import { MOST_SAMPLES, OverlappedSink } from './overlapped-sink.ts';
import { DEFAULT_FORMAT, DEFAULT_RATE, type RenderSettings } from './settings.ts';

const FIRST_SAMPLES = 1 << 12;
const QUICK_MILLISECONDS = 20;

export interface FileHost extends RenderHost {
  /** Called once the patch has started and the output is open. From then on, `signal` is heeded. */
  readonly onStart?: () => void;
}

export interface Rendered {
  /** After an abort, `rain.wav` is `rain.partial.wav`. */
  readonly file: string;
  readonly frames: number;
  readonly rate: number;
  readonly channels: number;
  /** The largest magnitude, before any clipping. */
  readonly peak: number;
  readonly aborted: boolean;
}

export function containerFor(output: string): Container {
  const container = containerOf(output) ?? (isStream(output) ? 'wav' : undefined);
  if (container) return container;
  throw new UsageError(`cannot tell the format of ${output}: end its name with .wav, .aiff, .flac, .mp3 or .ogg`);
}

/** Refuses what the container cannot hold, as far as that is known yet. */
export function checkOutput(container: Container, known: Partial<EncoderSettings>): void {
  const { format = DEFAULT_FORMAT, rate = DEFAULT_RATE, channels = 1, frames } = known;
  try {
    checkSettings({ container, format, rate, channels, frames });
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

const partialName = (path: string) => `${path.slice(0, -extname(path).length)}.partial${extname(path)}`;

/** Returns whether the sound came to its end. */
async function pump(
  render: Render,
  sound: SoundSource,
  writer: SoundWriter,
  sink: OverlappedSink,
  stop: () => boolean,
) {
  const { channels } = render;
  // Pieces grow only while they are quick, so that even a heavy patch answers Ctrl-C.
  for (let samples = FIRST_SAMPLES; !stop();) {
    const started = Date.now();
    const frames = Math.floor(samples / channels);
    const piece = sink.room(frames * channels);
    const count = sound.read(piece);
    writer.write(piece.subarray(0, count * channels), render.knownPeak());
    if (count < frames) return true;
    if (Date.now() - started < QUICK_MILLISECONDS) samples = Math.min(4 * samples, MOST_SAMPLES);
    await sink.pass();
    await render.pause();
  }
  return false;
}

function warnOfLevel(render: Render, { frames, clippedDb }: SoundWriter, { onWarning }: FileHost): void {
  const cause = frames > 0 && render.silence();
  if (cause) onWarning?.({ severity: 'warning', message: 'the render is silent throughout', hint: cause });
  if (clippedDb > 0) {
    const message = `the sound is clipped: it peaks ${clippedDb.toFixed(clippedDb < 0.1 ? 3 : 1)} dB above full scale`;
    onWarning?.({ severity: 'warning', message, hint: 'Turn the patch down, or give --peak -1 or --format f32.' });
  }
}

/** Renders a patch in constant memory. Unless it succeeds, an earlier file of that name stays as it was. */
export async function renderToFile(
  source: PatchSource,
  output: string,
  settings: RenderSettings,
  host: FileHost,
): Promise<Rendered> {
  const container = containerFor(output);
  const outputFolder = isStream(output) ? undefined : dirname(output);
  if (outputFolder !== undefined) checkWritable(output);
  // Scratch files go beside the output, since the temporary folder is often held in memory.
  const render = await openRender({ source, settings, outputFolder }, { scratchFolder: outputFolder, ...host });
  const { rate, channels } = render;
  const shape = { container, format: settings.format ?? DEFAULT_FORMAT, rate, channels, loop: settings.loop };
  let file: OutputFile | undefined;
  let sink: OverlappedSink | undefined;
  let writer: SoundWriter | undefined;
  try {
    checkOutput(container, { ...shape, frames: render.frames });
    file = new OutputFile(output);
    host.onStart?.();
    const sound = await render.sound();
    // After an abort during a first pass, what that pass has gathered is still written.
    const wasCutShort = host.signal?.aborted ?? false;
    sink = new OverlappedSink(file);
    writer = new SoundWriter(sink, { ...shape, frames: sound.frames }, host.codecs);
    const hasEnded = await pump(render, sound, writer, sink, () => !wasCutShort && !!host.signal?.aborted);
    await sink.settle();
    writer.close();
    sink.writeNow();
    const aborted = wasCutShort || !hasEnded;
    const name = aborted && outputFolder !== undefined ? partialName(output) : undefined;
    render.close(!aborted);
    file.close(name);
    warnOfLevel(render, writer, host);
    return { file: name ?? output, frames: writer.frames, rate, channels, peak: writer.peak, aborted };
  } catch (error) {
    writer?.abandon();
    await sink?.settle().catch(() => {});
    file?.discard();
    render.close(false);
    throw error;
  }
}
