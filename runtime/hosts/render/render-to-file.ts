import { dirname, extname } from 'node:path';
import type { PatchSource } from '../../engine/patch/options.ts';
import { isLossy } from '../../sound/formats/formats.ts';
import { sourceOf } from '../../sound/formats/samples.ts';
import type { EncoderSettings } from '../../sound/formats/types.ts';
import { SoundWriter } from '../../sound/formats/writer.ts';
import { introFrames } from '../../sound/mastering/options.ts';
import { isStream, OutputFile } from '../node/output-file.ts';
import { openRender, type Render, type RenderHost } from './open-render.ts';
import { checkOutputs, encodingOf, tagsOf } from './outputs.ts';
import { reported } from './progress.ts';
import type { RenderSettings } from './settings.ts';
import { type WriteHost, writeSound, type Written } from './write-sound.ts';

export { checkOutput, containerFor } from './outputs.ts';

export interface FileHost extends RenderHost {
  /** Called once the patch has started and the outputs are open. From then on, `signal` is heeded. */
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

interface Output {
  readonly file: OutputFile;
  readonly encoding: EncoderSettings;
}

const partialName = (path: string) => `${path.slice(0, -extname(path).length)}.partial${extname(path)}`;

/** To be made once the first pass is over. After an abort during that pass, what it has gathered is still written. */
function writeHostOf(render: Render, { codecs, signal }: FileHost): WriteHost & { readonly wasCutShort: boolean } {
  const wasCutShort = signal?.aborted ?? false;
  const shouldStop = () => !wasCutShort && Boolean(signal?.aborted);
  return { codecs, wasCutShort, shouldStop, pause: () => render.pause(), knownPeak: () => undefined };
}

async function writeAsRendered(render: Render, { file, encoding }: Output, host: FileHost): Promise<Written[]> {
  const sound = await render.sound();
  const writing = writeHostOf(render, host);
  const written = await writeSound(sound, file, encoding, { ...writing, knownPeak: () => render.knownPeak() });
  return [{ ...written, isWhole: written.isWhole && !writing.wasCutShort }];
}

/** Renders into scratch space, and writes one output after another from there. An abort leaves out the later ones. */
async function writeFromRecording(
  render: Render,
  outputs: readonly Output[],
  settings: RenderSettings,
  host: FileHost,
) {
  const { compensated, resampled, wrapOf } = await import('../../sound/mastering/lossy.ts');
  const recording = await render.recording();
  const writing = writeHostOf(render, host);
  const loopStart = settings.loop ? introFrames(settings, render.rate) : undefined;
  const stopping = new Error('stopped');
  const trialHost = {
    ...render,
    codecs: host.codecs,
    pause: () => (host.signal?.aborted ? Promise.reject(stopping) : render.pause()),
  };
  const results: Written[] = [];
  for (const [index, { file, encoding }] of outputs.entries()) {
    const atRate =
      encoding.rate === render.rate ? recording : await resampled(recording, encoding.rate, loopStart, render);
    try {
      const isTried = isLossy(encoding.container) && settings.lufs !== undefined;
      const trial = isTried ? compensated(atRate, encoding, settings, trialHost) : Promise.resolve(atRate);
      const finished = await trial.catch((error: Error) => (error === stopping ? atRate : Promise.reject(error)));
      const wrap = isLossy(encoding.container) ? wrapOf(finished, encoding) : undefined;
      const share = (done: number) => 0.5 + done / (2 * outputs.length);
      const sound = reported(sourceOf(finished, finished.pieces()), [share(index), share(index + 1)], host.onProgress);
      const written = await writeSound(sound, file, { ...encoding, wrap }, writing);
      results.push({ ...written, isWhole: written.isWhole && !writing.wasCutShort });
      if (!written.isWhole) break;
    } finally {
      if (atRate !== recording) atRate.close();
    }
  }
  return results;
}

function warnOfLevel(render: Render, results: readonly Written[], isLossless: boolean, { onWarning }: FileHost): void {
  const cause = results[0].frames > 0 && render.silence();
  if (cause) onWarning?.({ severity: 'warning', message: 'the render is silent throughout', hint: cause });
  const clippedDb = Math.max(...results.map((result) => result.clippedDb));
  if (clippedDb === 0) return;
  const excess = clippedDb < 0.1 ? Number(clippedDb.toPrecision(2)) : clippedDb.toFixed(1);
  const hint = `Turn the patch down, or give --peak -1${isLossless ? ' or --format f32' : ''}.`;
  onWarning?.({ severity: 'warning', message: `the sound is clipped: it peaks ${excess} dB above full scale`, hint });
}

/** Renders a patch once, in constant memory. Unless it succeeds, earlier files of those names stay as they were. */
export async function renderToFiles(
  source: PatchSource,
  paths: readonly string[],
  settings: RenderSettings,
  host: FileHost,
): Promise<Rendered[]> {
  checkOutputs(paths, settings, host);
  const firstFile = paths.find((path) => !isStream(path));
  const outputFolder = firstFile === undefined ? undefined : dirname(firstFile);
  // Scratch files go beside the output, since the temporary folder is often held in memory.
  const renderHost = { scratchFolder: outputFolder, needsTags: true, ...host };
  const render = await openRender({ source, settings, outputFolder }, renderHost);
  const outputs: Output[] = [];
  try {
    const tags = tagsOf(render.inputTags, settings, host);
    const encodings = paths.map((path) => encodingOf(path, render, settings, tags));
    // Only its encoder knows the bitrates of Vorbis, and a refusal should come before the work.
    for (const encoding of encodings) {
      if (encoding.container === 'ogg' && encoding.bitrate)
        new SoundWriter({ write() {} }, encoding, host.codecs).close();
    }
    encodings.forEach((encoding, index) => outputs.push({ encoding, file: new OutputFile(paths[index]) }));
    host.onStart?.();
    const [{ container, rate }] = encodings;
    const needsWhole = isLossy(container) && (settings.loop || settings.lufs !== undefined || rate !== render.rate);
    const results = await (outputs.length > 1 || needsWhole
      ? writeFromRecording(render, outputs, settings, host)
      : writeAsRendered(render, outputs[0], host));
    render.close(results.every(({ isWhole }) => isWhole));
    const rendered = results.map(({ isWhole, frames, peak }, index) => {
      const { file, encoding } = outputs[index];
      const name = isWhole || isStream(file.path) ? undefined : partialName(file.path);
      file.close(name);
      return {
        file: name ?? file.path,
        frames,
        rate: encoding.rate,
        channels: render.channels,
        peak,
        aborted: !isWhole,
      };
    });
    warnOfLevel(render, results, !isLossy(container), host);
    return rendered;
  } catch (error) {
    render.close(false);
    throw error;
  } finally {
    for (const { file } of outputs) if (file.isOpen) file.discard();
  }
}

export const renderToFile = async (source: PatchSource, output: string, settings: RenderSettings, host: FileHost) =>
  (await renderToFiles(source, [output], settings, host))[0];
