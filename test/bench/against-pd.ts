import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadPatch } from '../../dist/index.js';
import { randomSource, withAutoplay } from '../pd/autoplay.ts';
import { difference, isAudible } from '../pd/match.ts';
import { type Pd, PD_DOCS, PD_EXTRA } from '../pd/pd.ts';
import { best, geometricMean, ours, report, sketched, theirs } from './timing.ts';
import { WORKLOADS } from './workloads.ts';

/** A workload is timed only if it sounds as it does in Pd. */
export async function workload(pd: Pd, name: keyof typeof WORKLOADS): Promise<void> {
  const { seconds, build } = WORKLOADS[name];
  const files = sketched(pd, name, build);
  const channels = (await loadPatch(files.patch)).render(2);
  const samples = Float32Array.from({ length: 2 * channels[0].length }, (_, i) => channels[i & 1][i >> 1]);
  const wrong = difference(
    await pd.render(files.pd, { seconds: 2 }),
    { samples, prints: [] },
    { residualDb: -50, slack: 0 },
  );
  if (wrong) throw new Error(`${name}: ${wrong}`);
  const [ourTime, theirTime] = await best([ours(files.patch, seconds), theirs(pd, files.pd, seconds)]);
  report(name, theirTime / ourTime, "Pd's speed", ourTime, theirTime);
}

const EXAMPLE_SECONDS = 1200;

/** Pd's audio examples that make a sound there once their controls have been worked. */
export async function examples(pd: Pd): Promise<void> {
  const root = pd.scratchFile('docs');
  cpSync(PD_DOCS, root, { recursive: true, dereference: true });
  const folder = join(root, '3.audio.examples');
  const ratios: number[] = [];
  for (const name of readdirSync(folder).filter(
    (file) => new RegExp(process.env.ONLY ?? '').test(file) && file.endsWith('.pd'),
  )) {
    const played = join(folder, `played.${name}`);
    writeFileSync(played, withAutoplay(readFileSync(join(folder, name), 'latin1'), randomSource(name), 2500), 'latin1');
    const trial = await pd.render(played, { seconds: 4, paths: [PD_EXTRA], timeout: 5 });
    if (trial.problem || !isAudible(trial.samples)) continue;
    const flags = ['--channels', '2', '--keep-going', '--path', root];
    const commands = [ours(played, EXAMPLE_SECONDS, ...flags), theirs(pd, played, EXAMPLE_SECONDS, [PD_EXTRA])];
    const [ourTime, theirTime] = await best(commands, 1);
    ratios.push(theirTime / ourTime);
    report(`  ${name}`, theirTime / ourTime, "Pd's speed", ourTime, theirTime);
  }
  const mean = geometricMean(ratios);
  const slower = ratios.filter((ratio) => ratio < 1).length;
  console.log(
    `examples: ${mean.toFixed(2)}× Pd's speed, the geometric mean of ${ratios.length}; ${slower} are slower than Pd`,
  );
}
