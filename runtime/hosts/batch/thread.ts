/** The entry point of the pool's threads. The build makes it `#batch-worker`. */
import { statSync } from 'node:fs';
import { type Diagnostic, PatchError } from '../../../parser/diagnostic.ts';
import type { Engine, Precompiled } from '../../engine/run/engine.ts';
import { loadCatalogue } from '../node/catalogue.ts';
import { diagnosticsOf } from '../node/diagnostics.ts';
import { realPath } from '../node/real-path.ts';
import { renderToFile } from '../render/render-to-file.ts';
import { type Job, type Run, type Services, startJob } from '../render/run.ts';
import { CodecThread } from '../node/sound/codec-thread.ts';
import { productVersion } from './code.ts';
import { FileLog } from './file-log.ts';
import { areCurrent, fingerprintOf, type Fingerprints, fingerprintsOf } from './fingerprint.ts';
import { failure, namedFilesOf, type Outcome, type Task } from './task.ts';

const MOST_PRINTS = 1000;

const codecs = new CodecThread();

const ownProduct = productVersion();

interface Compiled {
  readonly key: string;
  readonly abstractions: Fingerprints;
  readonly parsed: Engine['parsed'];
  readonly program: Precompiled;
}

let last: Compiled | undefined;

/** Parses and compiles only when the patch, or the shape of its graph, differs from the last task's. */
function startReusing(key: string, job: Job, services: Services): Run {
  const known = last?.key === key && areCurrent(last.abstractions) ? last : undefined;
  const run = startJob(job, { ...services, parsed: known?.parsed }, known?.program);
  const { files, parsed, program } = run.engine;
  last = { key, abstractions: fingerprintsOf(files.slice(1)), parsed, program };
  return run;
}

function checkReads(log: FileLog, realOutput: string, keepGoing = false): void {
  const refusal = (message: string, hint: string) => new PatchError([{ severity: 'error', message, hint }]);
  if (log.hasRead(realOutput)) {
    throw refusal('it would replace a file that the patch reads', 'Choose another --out-dir or --name.');
  }
  // Alone, a failed read is a warning, as in Pd. Among a thousand files, the wrong one would never be noticed.
  if (log.failure !== undefined && !keepGoing) {
    throw refusal(log.failure, 'A failed read fails the file. With --keep-going it is only a warning.');
  }
}

export default async function runTask({ product, patch, patchKey, output, settings }: Task): Promise<Outcome> {
  if (product !== ownProduct) {
    return failure(`the worker has tildeflow ${ownProduct}, not ${product}`, 'Run the same build on every machine.');
  }
  const prints: string[] = [];
  const diagnostics: Diagnostic[] = [];
  const log = new FileLog(namedFilesOf(settings));
  const source = { file: patch.file, content: patch.text, isShipped: patch.isShipped };
  let printed = 0;
  try {
    const realOutput = realPath(output);
    const { frames, rate, channels } = await renderToFile(source, output, settings, {
      catalogue: await loadCatalogue(settings.objects),
      codecs,
      start: (job, services) => startReusing(patchKey + patch.file, job, services),
      onFile: log.note,
      // This follows each piece of sound, so the render fails before it replaces an earlier file.
      onProgress: () => checkReads(log, realOutput, settings.keepGoing),
      onWarning: (warning) => diagnostics.push(warning),
      onPrint(line) {
        if (++printed <= MOST_PRINTS) prints.push(line);
        if (printed !== MOST_PRINTS + 1) return;
        diagnostics.push({ severity: 'warning', message: `only a file's first ${MOST_PRINTS} prints are shown` });
      },
    });
    const made = { frames, rate, channels, bytes: statSync(output).size, sha256: fingerprintOf(output) };
    return { made, sources: log.sources, prints, diagnostics };
  } catch (error) {
    return { prints, diagnostics: [...diagnostics, ...diagnosticsOf(error)] };
  }
}
