/** Parameters that go to a new value over a time, in one step after each block. */
import {
  add,
  blockState,
  cell,
  control,
  gt,
  max,
  type Methods,
  min,
  mul,
  type Num,
  portable,
  type Real,
  select,
  setting,
  type SignalBox,
  sub,
} from '../../runtime/authoring/index.ts';
import { heldFloats } from '../shared/held-floats.ts';
import { angleOf, type Coefficients, cotangent, section, stabilized } from './sections.ts';

const { fround } = Math;

export const GLIDE_INLET = control('How long later changes take, in milliseconds.');

/** What stands in for 0 and less, from which no glide by ratios could start. */
export const positive = (value: number): number => (value > 0 ? value : 1e-6);

const keyOf = (name: string, part: 'now' | 'target' | 'step' | 'blocks') => cell(`${name} ${part}`, 'f32');

export class Glides {
  /** Sets the time of the glides that follow. */
  readonly inlet: Methods;
  private readonly held: { milliseconds: number };

  constructor(
    private readonly box: SignalBox,
    milliseconds: number,
    private readonly course: 'ratios' | 'line' = 'ratios',
  ) {
    [this.held, [this.inlet]] = heldFloats([], { milliseconds });
  }

  /** Starts a parameter off, and gives its inlet. `convert` makes the parameter of what the inlet is sent. */
  parameter(name: string, first: number, convert: (value: number) => number): Methods {
    for (const part of ['now', 'target'] as const) this.box.cell(keyOf(name, part)).set(convert(first));
    return { float: (value) => this.start(name, fround(convert(value))) };
  }

  private start(name: string, target: number): void {
    const { box } = this;
    const [now, { rate, blockSize }] = [box.cell(keyOf(name, 'now')).get(), box.blocking()];
    if (target === now) return;
    // Single precision decides which way half a block is rounded, and so the whole course.
    const length = fround(this.held.milliseconds * fround((fround(0.001) * rate) / blockSize));
    const blocks = Math.max(1, Math.trunc(fround(length + 0.49999)) || 0);
    const ratio = () => portable.exp(portable.log(fround(target / now)) * fround(1 / blocks));
    box.cell(keyOf(name, 'step')).set(this.course === 'line' ? (target - now) / blocks : ratio());
    box.cell(keyOf(name, 'blocks')).set(blocks);
    box.cell(keyOf(name, 'target')).set(target);
  }
}

/** A parameter in this block, and in the next. */
export function gliding(name: string, course: 'ratios' | 'line' = 'ratios'): { now: Real; next: Real } {
  const [now, blocks] = [blockState(keyOf(name, 'now')), blockState(keyOf(name, 'blocks'))];
  const stepped = (course === 'line' ? add : mul)(now.value, setting(keyOf(name, 'step')));
  blocks.set(max(0, sub(blocks.value, 1)));
  return { now: now.value, next: now.set(select(gt(blocks.value, 1), stepped, setting(keyOf(name, 'target')))) };
}

/** The bilinear transform's l in the next block. It is 0 from half the rate on. */
export const glidingTuning = (rate: number, freq = gliding('freq').next): Real =>
  max(0, cotangent(min(angleOf(freq, rate), Math.PI / 2)));

function nextBlock(value: Num): Num {
  if (typeof value === 'number') return value;
  const held = blockState();
  held.set(value);
  return held.value;
}

/** A section whose coefficients take effect in the next block. So, as in iemlib, its first block is silent. */
export function glidingSection(x: Real, next: Coefficients): Real {
  const { forward, back } = stabilized(next);
  return section(x, { forward: forward.map(nextBlock), back: back.map(nextBlock) });
}
