import { parse } from 'node:path';
import { NodeEnvironment } from '../hosts/node/environment.ts';
import type { Converted, ReadOptions } from './file-types.ts';
import { nodePlatform } from './node-platform.ts';
import { catalogueOf, patchSettingsOf, patchSourceOf } from './options.ts';
import type { Source } from './types.ts';

async function open(given: Source, options: ReadOptions) {
  const { objects, paths, allowRead, onWarning } = options;
  const source = await patchSourceOf(given, nodePlatform);
  const environment = new NodeEnvironment({ paths, allowRead, patch: source.file });
  const catalogue = await catalogueOf(objects, nodePlatform);
  return [source, { ...patchSettingsOf(options), catalogue, environment, onWarning }] as const;
}

export async function graph(source: Source, options: ReadOptions): Promise<string> {
  const { drawPatch, svgText } = await import('../tools/drawing/index.ts');
  return svgText(drawPatch(...(await open(source, options))));
}

export async function convert(given: Source, format: 'patch' | 'pd', options: ReadOptions): Promise<Converted> {
  if (format !== 'patch' && format !== 'pd') throw new RangeError(`the format is patch or pd, not ${String(format)}`);
  const converter = await import('../tools/convert/index.ts');
  const [source, inspectOptions] = await open(given, options);
  const { text, companions } = converter.convert(source, `${parse(source.file).name}.${format}`, inspectOptions);
  return { text, companions };
}
