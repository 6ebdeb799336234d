import { checkMastering } from '../sound/mastering/options.ts';
import type { RenderHost } from '../hosts/render/open-render.ts';
import { renderToFile } from '../hosts/render/render-to-file.ts';
import type { RenderSettings } from '../hosts/render/settings.ts';
import { CodecThread } from '../hosts/node/sound/codec-thread.ts';
import type { Rendered, RenderOptions } from './file-types.ts';
import { nodePlatform, pathOf } from './node-platform.ts';
import { catalogueOf, patchSettingsOf, patchSourceOf } from './options.ts';
import type { Source } from './types.ts';

const FORMATS: readonly unknown[] = [undefined, 's16', 's24', 'f32'];

export function settingsOf(options: RenderOptions): RenderSettings {
  const { duration, format, input, midi, timeout, loop, lufs, peak, fadeIn, fadeOut, tail } = options;
  for (const [name, seconds = 0] of Object.entries({ duration, timeout, fadeIn, fadeOut, tail })) {
    if (!(Number.isFinite(seconds) && seconds >= 0))
      throw new RangeError(`${name} is a number of seconds, not ${seconds}`);
  }
  if (!FORMATS.includes(format)) throw new RangeError(`format is s16, s24 or f32, not ${format}`);
  checkMastering(options);
  return {
    ...patchSettingsOf(options),
    ...{ duration, format, input, midi, timeout, loop, lufs, peak, fadeIn, fadeOut, tail },
  };
}

export async function withHost<Result>(
  options: RenderOptions,
  work: (host: RenderHost) => Promise<Result>,
): Promise<Result> {
  const { signal, onPrint, onWarning, onProgress } = options;
  const catalogue = await catalogueOf(options.objects, nodePlatform);
  const codecs = new CodecThread();
  try {
    return await work({
      catalogue,
      codecs,
      signal,
      onPrint,
      onWarning,
      onProgress: ({ fraction }) => onProgress?.(fraction),
    });
  } finally {
    codecs.close();
  }
}

export async function renderFile(source: Source, output: string | URL, options: RenderOptions): Promise<Rendered> {
  options.signal?.throwIfAborted();
  const [settings, patch] = [settingsOf(options), await patchSourceOf(source, nodePlatform)];
  return withHost(options, (host) => renderToFile(patch, pathOf(output), settings, host));
}
