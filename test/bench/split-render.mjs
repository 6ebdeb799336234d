// node split-render.mjs SECONDS PATCH [PATCH]: mixes a second patch in from a thread that runs freely ahead.
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { loadPatch } from '../../dist/index.js';

const [FRAMES, SLOTS, MADE, MIXED] = [8192, 4, 0, 1];
const [seconds, own, other] = isMainThread ? process.argv.slice(2) : workerData.args;
const shared = isMainThread ? new SharedArrayBuffer(8 + 8 * FRAMES * SLOTS) : workerData.shared;
const counts = new Int32Array(shared, 0, 2);
const ring = Array.from({ length: SLOTS }, (_, slot) =>
  [0, 1].map((channel) => new Float32Array(shared, 8 + 4 * FRAMES * (2 * slot + channel), FRAMES)),
);

function waitUntil(counter, least) {
  for (let now; (now = Atomics.load(counts, counter)) < least;) Atomics.wait(counts, counter, now);
}

function count(counter) {
  Atomics.add(counts, counter, 1);
  Atomics.notify(counts, counter);
}

function addInto(sum, part) {
  for (let i = 0; i < FRAMES; i++) sum[i] += part[i];
}

if (other) new Worker(new URL(import.meta.url), { workerData: { args: [seconds, other], shared } });
const patch = await loadPatch(own);
const mix = [new Float32Array(FRAMES), new Float32Array(FRAMES)];
for (let piece = 0; piece * FRAMES < seconds * patch.rate; piece++) {
  if (!isMainThread) waitUntil(MIXED, piece - SLOTS + 1);
  patch.pull(isMainThread ? mix : ring[piece % SLOTS]);
  if (!isMainThread) count(MADE);
  if (!other) continue;
  waitUntil(MADE, piece + 1);
  mix.forEach((sum, channel) => addInto(sum, ring[piece % SLOTS][channel]));
  count(MIXED);
}
