import { control, defineSignal, type Routine, signal, TICKS_PER_MILLISECOND } from '../../runtime/authoring/index.ts';
import { USUAL_BLOCK_SIZE } from './block-size.ts';
import { tamed } from './line.ts';

interface Segment {
  readonly start: number;
  readonly end: number;
  readonly target: number;
}

/** Times are in milliseconds. */
class Envelope {
  /** In order of starting. */
  readonly waiting: Segment[] = [];
  /** The time up to which samples have been made. */
  time = 0;
  private value = 0;
  private step = 0;
  private target = 0;
  private end = Infinity;

  /** It replaces all that would start after it, and those that start with it, unless it ramps on from a jump. */
  add(segment: Segment): void {
    const { waiting } = this;
    const isRamp = segment.end > segment.start;
    while (waiting.length > 0) {
      const { start, end } = waiting[waiting.length - 1];
      if (start < segment.start || (start === segment.start && isRamp && end === start)) break;
      waiting.pop();
    }
    waiting.push(segment);
  }

  hold(value = this.value): void {
    this.waiting.length = 0;
    this.value = this.target = value;
    this.step = 0;
    this.end = Infinity;
  }

  fill(out: Float32Array, period: number): void {
    const { waiting } = this;
    let next = this.time + period;
    this.time += out.length * period;
    for (let i = 0; i < out.length;) {
      this.turnAt(next, period);
      const turn = waiting.length > 0 && waiting[0].start < this.end ? waiting[0].start : this.end;
      const { step } = this;
      let { value } = this;
      do {
        out[i++] = value;
        value += step;
        next += period;
      } while (i < out.length && next < turn);
      this.value = value;
    }
  }

  /** Starts and ends the segments that fall before the end of a sample. */
  private turnAt(time: number, period: number): void {
    while (this.waiting.length > 0 && this.waiting[0].start < time) {
      const { start, end, target } = this.waiting.shift()!;
      if (this.end <= time) this.value = this.target;
      const slope = end > start ? (target - this.value) / (end - start) : 0;
      this.value = end > start ? this.value + slope * (time - start) : target;
      this.step = slope * period;
      this.target = target;
      this.end = end;
    }
    if (this.end > time) return;
    this.value = this.target;
    this.step = 0;
    this.end = Infinity;
  }
}

export const vline = defineSignal({
  name: 'vline~',
  help: 'Plays a series of ramps, each timed to a fraction of a sample.',
  example: '[loadbang] -> (0.2 5, 0 400 5) -> [vline~] -> tone.1\ntone = [*~]\n[osc~ 440] -> tone => [dac~]',
  inlets: {
    target: control('A float to go to, or a list of that, a time and a delay.'),
    time: control('How long the next ramp takes, in milliseconds.'),
    delay: control('How long the next ramp waits before it starts, in milliseconds.'),
  },
  outlets: { out: signal('The envelope.') },
  messages: { stop: 'Holds the value where it is, and forgets the ramps to come.' },
  create(box) {
    const envelope = new Envelope();
    const born = box.now();
    const now = () => (box.now() - born) / TICKS_PER_MILLISECOND;
    const next = { time: 0, delay: 0 };
    let lastTick = NaN;

    function stop(value?: number): void {
      envelope.hold(value);
      next.time = next.delay = 0;
    }
    function float(target: number): void {
      if (next.delay < 0) return stop(tamed(target));
      const start = now() + next.delay;
      envelope.add({ start, end: next.time > 0 ? start + next.time : start, target: tamed(target) });
      box.checkAtomCount(envelope.waiting.length);
      next.time = next.delay = 0;
    }
    return {
      inlets: [
        { float, messages: { stop: () => stop() } },
        { float: (time) => void (next.time = time) },
        { float: (delay) => void (next.delay = delay) },
      ],
      prepare({ rate, blockSize }): Routine {
        const period = 1000 / rate;
        const span = Math.max(blockSize, USUAL_BLOCK_SIZE) * period;
        return (_, outputs) => {
          // Small blocks run several times in one tick, each going on from the last.
          const tick = now();
          if (tick !== lastTick) envelope.time = tick - span;
          lastTick = tick;
          envelope.fill(outputs[0], period);
        };
      },
    };
  },
});
