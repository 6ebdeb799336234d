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
    // A bang may come round to start or stop this very box, and that has the last word.
    let wasSwitched = false;
    const tick = () => {
      wasSwitched = false;
      out.bang();
      if (!wasSwitched) clock.delay(interval > 0 ? interval : 1);
    };
    const clock = new TempoClock(box, box.args.slice(1), tick);
    const float = (value: number) => {
      if (value === 0) clock.unset();
      else tick();
      wasSwitched = true;
    };
    const hot: Methods = {
      bang: () => float(1),
      float,
      messages: { stop: () => float(0), tempo: (atoms) => clock.setTempo(atoms) },
    };
    return { inlets: [hot, leadingFloat(box, (value) => void (interval = value))] };
  },
});

const DEFAULT_GRAIN = 20;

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
    let [from, target, grain] = [floatOf(box.args[0]), floatOf(box.args[0]), floatOf(box.args[1])];
    let [startsAt, endsAt, slope, nextTime] = [box.now(), box.now(), 0, 0];
    const current = () =>
      box.now() >= endsAt ? target : fround(from + slope * (box.now() - startsAt) * fround(target - from));
    const wait = (left: number) => clock.delay(Math.min(grain > 0 ? grain : DEFAULT_GRAIN, left));
    const tick = () => {
      const left = (endsAt - box.now()) / TICKS_PER_MILLISECOND;
      if (left < 1e-9) return out.float(target);
      out.float(current());
      wait(left);
    };
    const clock = box.clock(tick);
    const set = (value: number) => {
      clock.unset();
      from = target = value;
    };
    const float = (value: number) => {
      if (nextTime > 0) {
        from = current();
        startsAt = box.now();
        endsAt = startsAt + TICKS_PER_MILLISECOND * nextTime;
        slope = 1 / (endsAt - startsAt);
        target = value;
        const time = nextTime;
        tick();
        wait(time);
      } else {
        set(value);
        out.float(value);
      }
      nextTime = 0;
    };
    const hot: Methods = { float, messages: { stop: () => set(current()), set: withFloat(box, set) } };
    return {
      inlets: [hot, leadingFloat(box, (value) => void (nextTime = value)), { float: (value) => void (grain = value) }],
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
