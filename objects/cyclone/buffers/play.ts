import {
  add,
  and,
  type Atom,
  type Atoms,
  cell,
  clamp,
  control,
  defineSignal,
  div,
  double,
  floatOf,
  floor,
  ge,
  int,
  type KernelBuffer,
  le,
  lt,
  min,
  mul,
  ne,
  numbered,
  type Real,
  select,
  setting,
  signal,
  single,
  state,
  steering,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { cubic } from '../../shared/dsp/index.ts';
import { clamp as clampNumber } from '../../shared/messages.ts';
import { byFloat } from '../parts.ts';
import { BlockClock } from '../signal/parts.ts';
import {
  BUFFER_NAME,
  BufferBinding,
  channelBuffer,
  CHANNELS,
  channelsOf,
  SET_BUFFER,
  WAVE_BUFFER,
} from './channels.ts';

/** In samples of the buffer. `PROGRESS` runs from 0 to `SPAN` by `STEP`, away from `ORIGIN` in `DIRECTION`. */
const [ORIGIN, SPAN, STEP, DIRECTION] = ['origin', 'span', 'step', 'direction'].map((name) => cell(name, 'f64'));
const PROGRESS = cell('progress', 'f64', { observed: true });
const [IS_PLAYING, HAS_LOOPED] = ['is playing', 'has looped'].map((name) => cell(name, 'i32'));

/** Four-point interpolation. As in cyclone, a position that lacks the points for it reads the second sample. */
function sampleAt(table: KernelBuffer, position: Real): Real {
  const isInside = and(ge(position, 1), le(position, int.toDouble(int.sub(table.length, 3))));
  const within = select(isInside, position, 1);
  return cubic(table.readFour(int.sub(int.truncate(within), 1)), single(sub(within, floor(within))));
}

export const play = defineSignal({
  name: 'play~',
  help: 'Plays a buffer, or a stretch of it, at any speed and in either direction.',
  example: `${WAVE_BUFFER}\n[loadbang] -> (start 0 50 25) -> [cyclone/play~ wave @loop 1] => [dac~]`,
  args: [BUFFER_NAME, CHANNELS],
  inlets: {
    position: steering(signal('A float starts it, and 0 stops it. A signal is the position, in milliseconds.')),
  },
  outlets: (args) => ({
    ...numbered('out', channelsOf(args[1]), signal('A channel.')),
    done: control('A bang when it ends or is stopped.'),
  }),
  attributes: {
    loop: { help: '1 plays over and over.' },
    loopinterp: { help: '1 fades from the end of a loop into its start.' },
    interptime: { help: 'How long that takes.', unit: 'ms', default: 50 },
  },
  messages: {
    ...SET_BUFFER,
    'start [FROM [TO [DURATION]]]': 'Plays between two times, in milliseconds.',
    'stop, pause, resume': 'Ends it, holds it, or goes on.',
  },
  create(box) {
    const binding = new BufferBinding(box, channelsOf(box.args[1]));
    const [progress, span, step, isPlaying] = [PROGRESS, SPAN, STEP, IS_PLAYING].map((key) => box.cell(key));
    let [isPaused, followsSignal] = [false, false];
    const isLooping = () => box.parameter('loop').get() !== 0;
    const clock = new BlockClock(box, () => (isLooping() || progress.get() < span.get() ? awaitEnd() : stop()));
    function awaitEnd(): void {
      if (isPlaying.get() && !isLooping() && !followsSignal)
        clock.after((span.get() - progress.get()) / step.get() || 0);
      else clock.unset();
    }
    function start(atoms: Atoms): void {
      const [{ length }, perMillisecond] = [binding, box.blocking().rate / 1000];
      const indexAt = (atom: Atom | undefined, fallback: number) =>
        typeof atom === 'number' ? clampNumber(Math.trunc(atom * perMillisecond) || 0, 0, length) : fallback;
      const [from, to, duration] = [
        indexAt(atoms[0], 0),
        indexAt(atoms[1], length),
        floatOf(atoms[2]) * perMillisecond,
      ];
      box.cell(ORIGIN).set(from);
      box.cell(DIRECTION).set(to < from ? -1 : 1);
      box.cell(HAS_LOOPED).set(0);
      span.set(Math.abs(to - from));
      step.set(duration >= 1 ? Math.abs(to - from) / duration : 1);
      progress.set(0);
      run(true, false);
    }
    function run(isOn: boolean, canResume: boolean): void {
      isPlaying.set(Number(isOn));
      isPaused = canResume;
      awaitEnd();
    }
    function stop(): void {
      const wasPlaying = isPlaying.get() !== 0;
      run(false, false);
      if (wasPlaying) box.outlets.at(-1)!.bang();
    }
    const messages = {
      set: binding.set,
      start,
      stop,
      pause: () => isPlaying.get() && run(false, true),
      resume: () => isPaused && run(true, false),
      loop: byFloat((value) => {
        box.parameter('loop').set(value);
        awaitEnd();
      }),
    };
    return {
      inlets: [{ float: (value) => (value ? start([]) : stop()), messages }],
      prepare({ connected }) {
        followsSignal = connected.position;
        binding.find();
      },
    };
  },
  variant: (box) => channelsOf(box.args[1]),
  kernel({ position, loop, loopinterp, interptime }, { rate, connected, variant: count }) {
    const tables = Array.from({ length: count }, (_, i) => channelBuffer(i));
    if (connected.position) return tables.map((table) => sampleAt(table, mul(double(position), rate / 1000)));
    const [progress, hasLooped] = [state(PROGRESS), state(HAS_LOOPED)];
    const [origin, span, step, direction] = [ORIGIN, SPAN, STEP, DIRECTION].map(setting);
    const wraps = and(ne(loop, 0), ge(progress.value, span));
    const here = select(wraps, 0, progress.value);
    const isHeard = and(int.ne(setting(IS_PLAYING), 0), lt(here, span));
    progress.set(select(isHeard, add(here, step), here));
    const hasTail = int.ne(hasLooped.set(int.select(wraps, 1, hasLooped.value)), 0);
    // What lies past the end fades out while the start fades in.
    const fade = clamp(trunc(mul(interptime, rate / 1000)), 1, span);
    const gain = select(and(ne(loop, 0), ne(loopinterp, 0)), single(min(1, div(here, fade))), 1);
    return tables.map((table) => {
      const [head, tail] = [here, add(here, span)].map((distance) =>
        sampleAt(table, add(origin, mul(direction, distance))),
      );
      return select(isHeard, add(mul(head, gain), select(hasTail, mul(tail, sub(1, gain)), 0)), 0);
    });
  },
});
