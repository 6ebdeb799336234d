/** Objects that wait and measure, in logical time. */
import {
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  type Methods,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { storingLeading } from '../../shared/messages.ts';
import { line } from './line.ts';
import { Tempo, TEMPO_ARGUMENTS, TEMPO_MESSAGE, TempoClock } from './tempo.ts';

const { add, div, eq, gt, max, select, stored, sub, when } = flow;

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
    const clock = new TempoClock(
      box,
      box.args.slice(1),
      declared(() => out.bang()),
    );
    const time = stored(floatOf(box.args[0]));
    function float(value: Value): void {
      time.set(value);
      clock.delay(max(value, 0));
    }
    const hot: Methods = {
      ...declared({ bang: () => float(time.get()), float }),
      messages: { stop: declared(() => clock.unset()), tempo: (atoms) => clock.setTempo(atoms) },
    };
    return { inlets: [hot, storingLeading(box, time)] };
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
    const interval = stored(floatOf(box.args[0]));
    // Each start or stop begins a new series of beats. A beat whose own bang ended its series has no successor.
    const series = stored();
    const clock = new TempoClock(box, box.args.slice(1), declared(beat));
    function wait(): void {
      const units = interval.get();
      clock.delay(select(gt(units, 0), units, 1));
    }
    function beat(): void {
      const own = series.get();
      out.bang();
      when(eq(series.get(), own), wait);
    }
    function start(): void {
      series.set(add(series.get(), 1));
      beat();
    }
    function stop(): void {
      series.set(add(series.get(), 1));
      clock.unset();
    }
    const hot: Methods = {
      ...declared({ bang: start, float: (value) => when(value, start, stop) }),
      messages: { stop: declared(stop), tempo: (atoms) => clock.setTempo(atoms) },
    };
    return { inlets: [hot, storingLeading(box, interval)] };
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
    const [since, earlier] = [stored(box.now()), stored()];
    const elapsed = () => add(earlier.get(), div(sub(box.now(), since.get()), tempo.ticks.get()));
    function countFrom(units: Value): void {
      since.set(box.now());
      earlier.set(units);
    }
    const hot: Methods = {
      bang: declared(() => countFrom(0)),
      messages: {
        tempo(atoms) {
          countFrom(elapsed());
          tempo.set(atoms);
        },
      },
    };
    return { inlets: [hot, declared({ bang: () => box.outlets[0].float(elapsed()) })] };
  },
});

export const time = [metro, delay, line, timer];
