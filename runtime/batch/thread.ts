/** The entry point of the pool's threads. The build makes it `#batch-worker`. */
import { statSync } from 'node:fs';
import type { Diagnostic } from '../../parser/diagnostic.ts';
import { loadCatalogue } from '../node/catalogue.ts';
import { diagnosticsOf } from '../node/diagnostics.ts';
import { renderToFile } from '../node/render-to-file.ts';
import { startJob } from '../node/run.ts';
import { CodecThread } from '../sound/node/codec-thread.ts';
import type { Outcome, Task } from './task.ts';

const MOST_PRINTS = 1000;

const codecs = new CodecThread();

export default async function runTask({ patch, output, settings }: Task): Promise<Outcome> {
  const prints: string[] = [];
  const diagnostics: Diagnostic[] = [];
  let printed = 0;
  try {
    const { frames, rate, channels } = await renderToFile({ file: patch.file, content: patch.text }, output, settings, {
      catalogue: await loadCatalogue(settings.objects),
      codecs,
      onWarning: (warning) => diagnostics.push(warning),
      onPrint(line) {
        if (++printed <= MOST_PRINTS) prints.push(line);
        if (printed !== MOST_PRINTS + 1) return;
        diagnostics.push({ severity: 'warning', message: `only a file's first ${MOST_PRINTS} prints are shown` });
      },
    });
    return { made: { frames, rate, channels, bytes: statSync(output).size }, prints, diagnostics };
  } catch (error) {
    return { prints, diagnostics: [...diagnostics, ...diagnosticsOf(error)] };
  }
}
