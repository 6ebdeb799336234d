/** The entry point of the pool's threads. The build makes it `#batch-worker`. */
import { statSync } from 'node:fs';
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import type { Engine, Precompiled } from '../../engine/run/engine.ts';
import { loadCatalogue } from '../node/catalogue.ts';
import { diagnosticsOf } from '../node/diagnostics.ts';
import { renderToFile } from '../render/render-to-file.ts';
import { type Job, type Run, type Services, startJob } from '../render/run.ts';
import { CodecThread } from '../node/sound/codec-thread.ts';
import type { Outcome, Task } from './task.ts';

const MOST_PRINTS = 1000;

const codecs = new CodecThread();

let last: { readonly key: string; readonly parsed: Engine['parsed']; readonly program: Precompiled } | undefined;

/** Parses and compiles only when the patch, or the shape of its graph, differs from the last task's. */
function startReusing(key: string, job: Job, services: Services): Run {
  const known = last?.key === key ? last : undefined;
  const run = startJob(job, { ...services, parsed: known?.parsed }, known?.program);
  last = { key, parsed: run.engine.parsed, program: run.engine.program };
  return run;
}

export default async function runTask({ patch, patchKey, output, settings }: Task): Promise<Outcome> {
  const prints: string[] = [];
  const diagnostics: Diagnostic[] = [];
  let printed = 0;
  try {
    const { frames, rate, channels } = await renderToFile({ file: patch.file, content: patch.text }, output, settings, {
      catalogue: await loadCatalogue(settings.objects),
      codecs,
      start: (job, services) => startReusing(patchKey + patch.file, job, services),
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
