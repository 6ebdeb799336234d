/** Objects that wait and measure, in logical time. */
import {
  control,
  defineControl,
  floatOf,
  type Methods,
  TICKS_PER_MILLISECOND,
} from '../../../runtime/authoring/index.ts';
import { leadingFloat, withFloat } from '../../shared/messages.ts';
import { Tempo, TEMPO_ARGUMENTS, TEMPO_MESSAGE, TempoClock } from './tempo.ts';

const { fround } = Math;

const delay = defineControl({
  name: 'delay',
  aliases: ['del'],
  help: 'Bangs after a time.',
  example: '[loadbang] -> [delay 50] -> [print later]',
  args: ['time', ...TEMPO_ARGUMENTS],
  inlets: {
    in: control('A bang starts the wait again; a float sets the time first.'),
    time: control('The wait, in milliseconds.'),
  },
  outlets: { out: control('A bang.') },
  messages: { stop: 'Cancels the wait.', ...TEMPO_MESSAGE },
  create(box) {
    const [out] = box.outlets;
    const clock = new TempoClock(box, box.args.slice(1), () => out.bang());
    let time = floatOf(box.args[0]);
    const float = (value: number) => clock.delay((time = value) > 0 ? time : 0);
    const hot: Methods = {
      bang: () => float(time),
      float,
      messages: { stop: () => clock.unset(), tempo: (atoms) => clock.setTempo(atoms) },
    };
    return { inlets: [hot, leadingFloat(box, (value) => void (time = value))] };
  },
});

const metro = defineControl({
  name: 'metro',
  help: 'Bangs at a steady interval.',
  example: '[loadbang] -> [metro 25] -> [print tick]',
  args: ['interval', ...TEMPO_ARGUMENTS],
  inlets: {
    in: control('A bang or a float other than 0 starts it; 0 stops it.'),
    interval: control('The time between bangs, in milliseconds.'),
  },
  outlets: { out: control('A bang at the start, and after each interval.') },
  messages: { stop: 'Stops it.', ...TEMPO_MESSAGE },
  create(box) {
    const [out] = box.outlets;
    let interval = floatOf(box.args[0]);
    // Each start or stop begins a new series of beats. A beat whose own bang ended its series has no successor.
    let series = 0;
    const clock = new TempoClock(box, box.args.slice(1), beat);
    function beat(): void {
      const own = series;
      out.bang();
      if (series === own) clock.delay(interval > 0 ? interval : 1);
    }
    function start(): void {
      series++;
      beat();
    }
    function stop(): void {
      series++;
      clock.unset();
    }
    const hot: Methods = {
      bang: start,
      float: (value) => (value === 0 ? stop() : start()),
      messages: { stop, tempo: (atoms) => clock.setTempo(atoms) },
    };
    return { inlets: [hot, leadingFloat(box, (value) => void (interval = value))] };
  },
});

const DEFAULT_GRAIN = 20;
/** With fewer milliseconds left than this, a ramp has arrived. */
const ARRIVED = 1e-9;

/** A straight line between two moments of logical time. */
interface Ramp {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly end: number;
}

const level = (value: number): Ramp => ({ from: value, to: value, start: 0, end: 0 });

const valueOf = ({ from, to, start, end }: Ramp, time: number): number =>
  time >= end ? to : fround(from + (1 / (end - start)) * (time - start) * fround(to - from));

const line = defineControl({
  name: 'line',
  help: 'Sends a ramp of numbers.',
  example: '[loadbang] -> (1 80) -> [line] -> [print]',
  args: [{ name: 'start', type: 'float', help: 'The value to start from.' }, 'grain'],
  inlets: {
    target: control('The value to reach.'),
    time: control('How long the next ramp takes, in milliseconds. Without it, the value jumps.'),
    grain: control(`Milliseconds between numbers. Default: ${DEFAULT_GRAIN}.`),
  },
  outlets: { out: control('The ramp.') },
  messages: { stop: 'Holds the ramp where it is.', 'set N': 'Jumps to a value without sending it.' },
  create(box) {
    const [out] = box.outlets;
    let ramp = level(floatOf(box.args[0]));
    let [duration, grain] = [0, floatOf(box.args[1])];
    const clock = box.clock(() => report((ramp.end - box.now()) / TICKS_PER_MILLISECOND));

    /** Sends the ramp's value, and comes back after a grain or at the ramp's end, whichever is sooner. */
    function report(millisecondsLeft: number): void {
      if (millisecondsLeft < ARRIVED) return out.float(ramp.to);
      out.float(valueOf(ramp, box.now()));
      clock.delay(Math.min(grain > 0 ? grain : DEFAULT_GRAIN, millisecondsLeft));
    }
    function hold(value: number): void {
      ramp = level(value);
      clock.unset();
    }
    function glide(to: number): void {
      const start = box.now();
      ramp = { from: valueOf(ramp, start), to, start, end: start + TICKS_PER_MILLISECOND * duration };
      report(Math.max(duration, ARRIVED));
    }
    function jump(to: number): void {
      hold(to);
      out.float(to);
    }
    const hot: Methods = {
      float(to) {
        (duration > 0 ? glide : jump)(to);
        duration = 0;
      },
      messages: { stop: () => hold(valueOf(ramp, box.now())), set: withFloat(box, hold) },
    };
    return {
      inlets: [hot, leadingFloat(box, (value) => void (duration = value)), { float: (value) => void (grain = value) }],
    };
  },
});

const timer = defineControl({
  name: 'timer',
  help: 'Measures logical time.',
  example: 'watch = [timer] -> [print]\nat 50ms: [bang] -> watch.read',
  args: TEMPO_ARGUMENTS,
  inlets: { reset: control('A bang starts from 0.'), read: control('A bang sends the time since then.') },
  outlets: { out: control('The time, in milliseconds.') },
  messages: TEMPO_MESSAGE,
  create(box) {
    const tempo = new Tempo(box).start(box.args);
    let [since, earlier] = [box.now(), 0];
    const elapsed = () => earlier + (box.now() - since) / tempo.ticks;
    const hot: Methods = {
      bang: () => void ([since, earlier] = [box.now(), 0]),
      messages: {
        tempo(atoms) {
          [since, earlier] = [box.now(), elapsed()];
          tempo.set(atoms);
        },
      },
    };
    return { inlets: [hot, { bang: () => box.outlets[0].float(fround(elapsed())) }] };
  },
});

export const time = [metro, delay, line, timer];
