import { control, defineSignal, type Routine, signal, TICKS_PER_MILLISECOND } from '../../runtime/authoring/index.ts';
import { USUAL_BLOCK_SIZE } from './block-size.ts';
import { Envelope } from './envelope.ts';
import { tamed } from './line.ts';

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
      envelope.add(start, next.time > 0 ? start + next.time : start, tamed(target));
      box.checkAtomCount(envelope.waiting);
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
