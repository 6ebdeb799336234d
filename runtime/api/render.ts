import { checkMastering } from '../sound/mastering/options.ts';
import type { RenderHost } from '../hosts/render/open-render.ts';
import { renderToFiles } from '../hosts/render/render-to-file.ts';
import { checkedTags, type RenderSettings } from '../hosts/render/settings.ts';
import { CodecThread } from '../hosts/node/sound/codec-thread.ts';
import type { Rendered, RenderOptions } from './file-types.ts';
import { nodePlatform, pathOf } from './node-platform.ts';
import { catalogueOf, checkWhole, patchSettingsOf, patchSourceOf } from './options.ts';
import type { Source } from './types.ts';

const FORMATS: readonly unknown[] = [undefined, 's16', 's24', 'f32'];

export function settingsOf(options: RenderOptions): RenderSettings {
  const { duration, format, bitrate, input, midi, timeout } = options;
  const { loop, intro, trim, lufs, peak, fadeIn, fadeOut, tail } = options;
  for (const [name, seconds = 0] of Object.entries({ duration, timeout, intro, fadeIn, fadeOut, tail })) {
    if (!(Number.isFinite(seconds) && seconds >= 0))
      throw new RangeError(`${name} is a number of seconds, not ${seconds}`);
  }
  if (!FORMATS.includes(format)) throw new RangeError(`format is s16, s24 or f32, not ${format}`);
  checkWhole('bitrate', bitrate, 1, 1000);
  checkMastering(options);
  return {
    ...patchSettingsOf(options),
    ...{ duration, format, bitrate, input, midi, timeout, loop, intro, trim, lufs, peak, fadeIn, fadeOut, tail },
    tags: options.tags && checkedTags(options.tags, loop),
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

export async function renderFiles(
  source: Source,
  outputs: readonly (string | URL)[],
  options: RenderOptions,
): Promise<Rendered[]> {
  options.signal?.throwIfAborted();
  const [settings, patch] = [settingsOf(options), await patchSourceOf(source, nodePlatform)];
  return withHost(options, (host) => renderToFiles(patch, outputs.map(pathOf), settings, host));
}
