/** Start-up, scale, memory and noise, each as whole commands beside a peer. */
import { type Pd, run } from '../pd/pd.ts';
import { best, COMMAND, ours, renderArguments, report, saved, sketched, timed } from './timing.ts';
import { tangle } from './workloads.ts';

const SMALL = '[noise~] -> [lop~ 800] -> [*~ 0.5] => [dac~]';
const CLONES = `patch voice {
  [noise~] -> [lop~ 3000] -> [bp~ 900 4] -> shaped
  [osc~ 0.5] -> shaped.1
  shaped = [*~]
  shaped -> [*~ 0.002] -> [outlet~]
}
[clone voice 2000] => [dac~]`;

export async function startup(pd: Pd): Promise<void> {
  const commands = [ours(saved(pd, 'patch', SMALL), 1), ours('rain', 1), timed(process.execPath, '-e', 0)];
  const [small, rain, node] = await best(commands, 15);
  report('a second of a small patch', small / node, "Node's start-up", small, node);
  report('a second of rain', rain / node, "Node's start-up", rain, node);
}

export async function scale(pd: Pd): Promise<void> {
  const flat = (count: number) => sketched(pd, 'flat', (sketch) => tangle(sketch, count));
  const patches = {
    '2,000 clones': saved(pd, 'patch', CLONES),
    '1,000 boxes': flat(1000).patch,
    '10,000 boxes': flat(10_000).patch,
    '10,000 boxes in .pd': flat(10_000).pd,
    '100,000 boxes': flat(100_000).patch,
  };
  const [small, ...times] = await best(
    [saved(pd, 'patch', SMALL), ...Object.values(patches)].map((patch) => ours(patch, 0.01)),
  );
  Object.keys(patches).forEach((name, i) =>
    report(`loading ${name}`, times[i] / small, "a small patch's", times[i], small),
  );
}

async function megabytes(args: string[]): Promise<number> {
  const { stderr } = await run('/usr/bin/time', ['-f', '%M', process.execPath, ...args], {
    discard: true,
    timeout: 3000,
  });
  return Number(stderr.trim().split('\n').at(-1)) / 1024;
}

export async function memory(): Promise<void> {
  const node = await megabytes(['-e', '0']);
  for (const hours of [1 / 60, 1, 24]) {
    const used = await megabytes([COMMAND, 'render', 'rain', '--duration', `${hours * 3600}`, '-o', '-']);
    console.log(
      `${Math.round(hours * 60)} min of rain: ${used.toFixed(0)} MB, ${(used / node).toFixed(2)}× an idle Node's`,
    );
  }
}

/** Our name for a colour, then SoX's and FFmpeg's. */
const COLOURS = [
  ['white', 'whitenoise', 'white'],
  ['pink', 'pinknoise', 'pink'],
  ['brown', 'brownnoise', 'brown'],
  ['blue', undefined, 'blue'],
  ['violet', undefined, 'violet'],
  ['velvet', undefined, 'velvet'],
];

export async function noise(pd: Pd): Promise<void> {
  for (const [colour, soxName, ffmpegName] of COLOURS) {
    const patch = saved(pd, 'patch', `[noises~ ${colour}] -> [dac~ 1]`);
    const sox = `-n -r 48000 -c 1 -e floating-point -b 32 -t wav - synth 3600 ${soxName}`;
    const ffmpeg = `-v error -f lavfi -i anoisesrc=c=${ffmpegName}:d=3600 -c:a pcm_f32le -f wav -`;
    const [ourTime, ...others] = await best(
      [
        timed(process.execPath, ...renderArguments(patch, 3600)),
        timed('ffmpeg', ...ffmpeg.split(' ')),
        ...(soxName ? [timed('sox', ...sox.split(' '))] : []),
      ],
      2,
    );
    const faster = Math.min(...others);
    report(
      `an hour of ${colour}`,
      faster / ourTime,
      `${faster === others[0] ? 'FFmpeg' : 'SoX'}'s speed`,
      ourTime,
      faster,
    );
  }
}
