import type { Analysis } from '../sound/analysis/analyze.ts';
import { analyzePatch, analyzeSound, checkPlot, isSound } from '../hosts/render/analyze.ts';
import type { AnalyzeOptions } from './file-types.ts';
import { nodePlatform, pathOf } from './node-platform.ts';
import { patchSourceOf } from './options.ts';
import { settingsOf, withHost } from './render.ts';
import type { Source } from './types.ts';

export function analyze(subject: Source, options: AnalyzeOptions): Promise<Analysis> {
  const { plot } = options;
  checkPlot(plot);
  const file = typeof subject === 'string' || subject instanceof URL ? pathOf(subject) : undefined;
  return withHost(options, async (host) => {
    if (file !== undefined && isSound(file)) return analyzeSound(file, file, { ...host, plot });
    const source = await patchSourceOf(subject, nodePlatform);
    return analyzePatch(source.file, { source, settings: settingsOf(options) }, { ...host, plot });
  });
}
