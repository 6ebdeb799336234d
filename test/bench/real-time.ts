/** Block by block, as a sound device would ask. */
import { setTimeout } from 'node:timers/promises';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { loadPatch } from '../../dist/index.js';
import type { Pd } from '../pd/pd.ts';
import { best, ours, report, saved, sketched, theirs } from './timing.ts';
import { voices, WORKLOADS } from './workloads.ts';

const [FRAMES, RATE, BLOCKS] = [128, 48000, 45_000];
const BUDGET = (1000 * FRAMES) / RATE;

/** Too few to bring on a collection. */
const WEIGHED_BLOCKS = 1000;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

async function blockTimes(name: string, file: string): Promise<void> {
  const patch = await loadPatch(file);
  const planes = [new Float32Array(FRAMES), new Float32Array(FRAMES)];
  const times = new Float64Array(BLOCKS);
  const pull = (count: number) => {
    for (let i = 0; i < count; i++) patch.pull(planes);
  };
  pull(BLOCKS);
  // What loading has left behind is not the block path's.
  collectGarbage();
  await setTimeout(100);
  const before = getHeapStatistics().used_heap_size;
  pull(WEIGHED_BLOCKS);
  const garbage = (getHeapStatistics().used_heap_size - before) / WEIGHED_BLOCKS;
  for (let i = 0; i < BLOCKS; i++) {
    const start = performance.now();
    patch.pull(planes);
    times[i] = performance.now() - start;
  }
  times.sort();
  const share = (rank: number) => `${((100 * times[Math.floor(rank * (BLOCKS - 1))]) / BUDGET).toFixed(2)} %`;
  console.log(
    `${name}, of a block's time: median ${share(0.5)}, 99.9th ${share(0.999)}, worst ${share(1)}; ${garbage.toFixed(0)} bytes of garbage`,
  );
}

async function tail(pd: Pd): Promise<void> {
  const filters = 'source -> [lop~ 50] -> [bp~ 300 50] -> [vcf~ 2] -> [lores~ 200 0.9] -> [rev2~ 100 70] -> [dac~]\n';
  const patch = (level: number) =>
    saved(pd, 'patch', `source = [*~ 0.01]\n[noise~] -> source\nat 1s: (${level}) -> source.1\n${filters.repeat(8)}`);
  const [decaying, loud] = await best([ours(patch(0), 240), ours(patch(0.01), 240)]);
  report('a decaying tail', decaying / loud, "a loud signal's time", decaying, loud);
}

/** From the time that one more second of 2,048 voices takes. */
async function polyphony(pd: Pd): Promise<void> {
  const count = 2048;
  const files = sketched(pd, 'polyphony', (sketch) => voices(sketch, count));
  const times = await best([1, 11].flatMap((seconds) => [ours(files.patch, seconds), theirs(pd, files.pd, seconds)]));
  const [here, there] = [0, 1].map((engine) => Math.round((10 * count) / (times[engine + 2] - times[engine])));
  console.log(`voices in real time: ${here}, against ${there} in Pd`);
}

export async function realtime(pd: Pd): Promise<void> {
  for (const name of ['voices', 'sequenced'] as const)
    await blockTimes(name, sketched(pd, name, WORKLOADS[name].build).patch);
  await tail(pd);
  await polyphony(pd);
}

/** Where the click of a metronome lands in each second of a day. */
export async function drift(): Promise<void> {
  for (const rate of [44100, 48000]) {
    const text = '[loadbang] -> [delay 0.51] -> [metro 100] -> (1, 0 0 5) -> [vline~] -> [dac~ 1]';
    const patch = await loadPatch({ text }, { rate });
    const second = [new Float32Array(rate)];
    const places = new Set<number>();
    for (let i = 0; i < 86400; i++) places.add((patch.pull(second), second[0].indexOf(1)));
    console.log(`24 hours at ${rate} Hz: each second's first click is at sample ${[...places].join(' or ')}`);
  }
}
