/** The speed workloads. Each is described once, and written both as a `.pd` file and as a `.patch` file. */
import type { Random } from '../pd/autoplay.ts';

type Source = number | readonly [box: number, outlet: number, inlet: number];

export class Sketch {
  readonly boxes: string[] = [];
  private readonly cords: number[][] = [];

  constructor(readonly random: Random) {}

  between(low: number, high: number): number {
    return Number((low + (high - low) * this.random()).toPrecision(4));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.random() * items.length)];
  }

  /** Text in parentheses is a message box. */
  add(text: string, ...sources: Source[]): number {
    const box = this.boxes.push(text) - 1;
    for (const source of sources) {
      const [from, outlet, inlet] = typeof source === 'number' ? [source, 0, 0] : source;
      this.cords.push([from, outlet, box, inlet]);
    }
    return box;
  }

  chain(source: number, ...texts: string[]): number {
    return texts.reduce((previous, text) => this.add(text, previous), source);
  }

  stereo(boxes: number[]): void {
    this.add('dac~', ...boxes.map((box, i): Source => [box, 0, i % 2]));
  }

  toPd(): string {
    const record = (text: string) =>
      (text[0] === '(' ? `#X msg 0 0 ${text.slice(1, -1)}` : `#X obj 0 0 ${text}`).replace(/[$,]/g, ' \\$&');
    const cords = this.cords.map((cord) => `#X connect ${cord.join(' ')}`);
    return `${['#N canvas 0 0 400 300 12', ...this.boxes.map(record), ...cords].join(';\n')};\n`;
  }

  toPatch(): string {
    const boxes = this.boxes.map((text, i) => `b${i} = ${text[0] === '(' ? text : `[${text}]`}`);
    const cords = this.cords.map(([from, outlet, to, inlet]) => `b${from}.${outlet} -> b${to}.${inlet}`);
    return `${[...boxes, ...cords].join('\n')}\n`;
  }
}

const right = (box: number): Source => [box, 0, 1];
const times = (count: number, make: (index: number) => number) => Array.from({ length: count }, (_, i) => make(i));

/** Filtered, modulated noise. */
export function voices(s: Sketch, count: number): void {
  s.stereo(
    times(count, () => {
      const band = s.chain(
        s.add('noise~'),
        `lop~ ${s.between(2000, 8000)}`,
        `bp~ ${s.between(200, 3000)} ${s.between(2, 9)}`,
      );
      return s.chain(s.add('*~', band, right(s.add(`osc~ ${s.between(0.1, 5)}`))), '*~ 0.05');
    }),
  );
}

/** Boxes wired at random, so that no two branches are alike. */
export function tangle(s: Sketch, count: number): void {
  const made = times(16, () => s.add(s.pick(['noise~', `osc~ ${s.between(1, 900)}`])));
  const unused = new Set(made);
  function source(): number {
    const box = s.pick(s.random() < 0.7 && unused.size > 0 ? [...unused] : made);
    unused.delete(box);
    return box;
  }
  const kinds = [
    () => s.add(`lop~ ${s.between(500, 9000)}`, source()),
    () => s.add(`hip~ ${s.between(20, 400)}`, source()),
    () => s.add(`bp~ ${s.between(200, 4000)} ${s.between(0.5, 2)}`, source()),
    () => s.add('clip~ -0.7 0.7', source()),
    () => s.add(`*~ ${s.between(0.7, 1.2)}`, source()),
    () => s.add(s.pick(['+~', '-~']), source(), right(source())),
    () => s.add('*~', source(), right(s.add(`osc~ ${s.between(0.2, 40)}`))),
    () => s.add(`rzero~ ${s.between(-0.5, 0.5)}`, source()),
    () => s.add(`rpole~ ${s.between(-0.5, 0.5)}`, source()),
  ];
  while (s.boxes.length < count) unused.add(made[made.push(s.pick(kinds)()) - 1]);
  const level = s.add('*~ 0.01', ...unused);
  s.stereo([level, level]);
}

function additive(s: Sketch): void {
  s.stereo(times(256, () => s.chain(s.add(`osc~ ${s.between(50, 3000)}`), `*~ ${s.between(0.001, 0.004)}`)));
}

function reverb(s: Sketch): void {
  const source = s.chain(s.add('noise~'), 'hip~ 200', '*~ 0.02');
  const lines = times(32, (i) =>
    s.chain(s.add(`delread~ line${i} ${s.between(20, 90)}`), `lop~ ${s.between(3000, 9000)}`, '*~ 0.69'),
  );
  lines.forEach((_, i) => {
    const mixed = s.add(i & 1 ? '-~' : '+~', lines[i & ~1], right(lines[i | 1]));
    s.add(`delwrite~ line${(i + 5) % 32} 100`, mixed, source);
  });
  s.stereo(lines.slice(0, 8));
}

function sequenced(s: Sketch): void {
  const start = s.add('loadbang');
  s.stereo(
    times(32, () => {
      const tick = s.chain(start, `metro ${s.between(3, 9)}`, 't b b');
      const pitch = s.chain(s.add('random 36', [tick, 1, 0]), '+ 40', 'mtof', 'pack 0 2', 'line~');
      const envelope = s.chain(tick, '(0.02 1, 0 5 1)', 'vline~');
      return s.add('*~', s.chain(pitch, 'osc~', `lop~ ${s.between(1000, 5000)}`), right(envelope));
    }),
  );
}

function chain(s: Sketch): void {
  const filters = [`hip~ ${s.between(30, 90)}`, `lop~ ${s.between(900, 3000)}`, `lop~ ${s.between(3000, 6000)}`];
  const end = s.chain(s.add('noise~'), ...filters, `bp~ ${s.between(400, 900)} 0.7`, '*~ 0.5');
  s.stereo([end, end]);
}

export const WORKLOADS = {
  voices: { seconds: 240, build: (s: Sketch) => voices(s, 64) },
  additive: { seconds: 180, build: additive },
  tangle: { seconds: 180, build: (s: Sketch) => tangle(s, 300) },
  reverb: { seconds: 480, build: reverb },
  sequenced: { seconds: 180, build: sequenced },
  chain: { seconds: 3600, build: chain },
};
