/** Objects that compare floats with those that came before. */
import { type Atoms, control, defineControl, floatOf, type Methods } from '../../../runtime/authoring/index.ts';
import { argument, toInt } from '../../shared/messages.ts';
import { countOf, floatsOf, onFloat } from '../parts.ts';

type Beats = (candidate: number, holder: number) => boolean;
const isGreater: Beats = (candidate, holder) => candidate > holder;
const isLess: Beats = (candidate, holder) => candidate < holder;

const extreme = (name: string, adjective: string, beats: Beats) =>
  defineControl({
    name,
    help: `Gives the ${adjective} of two numbers, or of a list.`,
    example: `[loadbang] -> (3 9 1) -> [cyclone/${name}] -> [print]`,
    args: ['other'],
    inlets: {
      in: control('A float, or a list, whose runner-up is then stored; a bang repeats the result.'),
      other: control('What a float is compared with.'),
    },
    outlets: { out: control(`The ${adjective} number.`), index: control('Its place, from 0.') },
    create({ args, outlets }) {
      let [other, best, place] = [floatOf(args[0]), 0, 0];
      function bang(): void {
        outlets[1].float(place);
        outlets[0].float(best);
      }
      function float(value: number): void {
        [best, place] = beats(value, other) ? [value, 0] : [other, 1];
        bang();
      }
      function list(atoms: Atoms): void {
        const values = floatsOf(atoms);
        if (values.length < 2) return values.forEach(float);
        place = values.reduce((leader, value, i) => (beats(value, values[leader]) ? i : leader), 0);
        [best] = values.splice(place, 1);
        other = values.reduce((leader, value) => (beats(value, leader) ? value : leader));
        bang();
      }
      return { inlets: [{ bang, float, list }, onFloat((value) => (other = value))] };
    },
  });

const record = (name: string, alias: string, adjective: string, start: number, beats: Beats) =>
  defineControl({
    name,
    aliases: [alias],
    help: `Passes a number only if it is the ${adjective} so far.`,
    example: `[loadbang] -> (5, 9, 2) -> [cyclone/${name}] -> [print]`,
    args: [argument('record', 'float', `The number to beat. Default: ${start}.`)],
    inlets: { in: control('A float; a bang sends the record.'), record: control('Sets the record and sends it.') },
    outlets: {
      out: control('The record.'),
      new: control('1 for a new record, or else 0.'),
      old: control('The opposite.'),
    },
    create({ args, outlets }) {
      let held = floatOf(args[0], start);
      function report(isNew: boolean): void {
        outlets[2].float(isNew ? 0 : 1);
        outlets[1].float(isNew ? 1 : 0);
      }
      function take(value: number): void {
        held = value;
        report(true);
        outlets[0].float(value);
      }
      const float = (value: number) => (beats(value, held) ? take(value) : report(false));
      return { inlets: [{ float, bang: () => outlets[0].float(held) }, { float: take }] };
    },
  });

const mean = defineControl({
  name: 'mean',
  help: 'Gives the average of all the numbers that it has had.',
  example: '[loadbang] -> (1, 2, 6) -> [cyclone/mean] -> [print]',
  inlets: { in: control('A float joins the others; a list replaces them; a bang repeats the result.') },
  outlets: { out: control('The average.'), count: control('How many numbers there are.') },
  messages: { clear: 'Forgets the numbers.' },
  create({ outlets }) {
    let [sum, count] = [0, 0];
    function report(total: number, length: number): void {
      [sum, count] = [total, length];
      outlets[1].float(count);
      outlets[0].float(count && Math.fround(sum / count));
    }
    function list(atoms: Atoms): void {
      const values = floatsOf(atoms);
      report(
        values.reduce((total, value) => total + value, 0),
        values.length,
      );
    }
    const hot: Methods = {
      bang: () => report(sum, count),
      float: (value) => report(sum + value, count + 1),
      list,
      messages: { clear: () => void (sum = count = 0) },
    };
    return { inlets: [hot] };
  },
});

const past = defineControl({
  name: 'past',
  help: 'Bangs when a number, or every number of a list, rises above its threshold.',
  example: '[loadbang] -> (10, 70, 80) -> [cyclone/past 64] -> [print]',
  args: [argument('thresholds', 'rest', 'One for each number.')],
  inlets: { in: control('A float, or a list with a number for each threshold.') },
  outlets: { out: control('A bang, and no other until the input has fallen back.') },
  messages: { 'set THRESHOLDS…': 'Replaces the thresholds.', clear: 'Acts as if the input had fallen back.' },
  create({ args, outlets: [out] }) {
    let [thresholds, wasPast] = [floatsOf(args), false];
    function list(atoms: Atoms): void {
      if (atoms.length === 0) return;
      const isPast = thresholds.every((threshold, i) => floatOf(atoms[i], -Infinity) > threshold);
      const hasRisen = isPast && !wasPast;
      wasPast = isPast;
      if (hasRisen) out.bang();
    }
    const set = (atoms: Atoms) => void (thresholds = floatsOf(atoms));
    return { inlets: [{ list, messages: { set, clear: () => void (wasPast = false) } }] };
  },
});

const histo = defineControl({
  name: 'histo',
  aliases: ['Histo'],
  help: 'Counts how often each whole number has come.',
  example: 'seen = [cyclone/histo]\n[loadbang] -> (3, 5, 3) -> seen\nseen.count -> [print]',
  args: [argument('size', 'float', 'Numbers from 0 up to this one are counted. Default: 128.')],
  inlets: { in: control('A number to count; a bang repeats the last.'), ask: control('A number to look up.') },
  outlets: { out: control('The number.'), count: control('How often it has come.') },
  messages: { clear: 'Forgets the counts.' },
  create(box) {
    const size = countOf(box.args[0], 128, Infinity);
    const counts = new Map<number, number>();
    let last = 0;
    function report(value: number, more: number): void {
      const number = toInt(value);
      if (number < 0 || number >= size) return;
      if (more) box.checkAtomCount(counts.set((last = number), (counts.get(number) ?? 0) + more).size);
      box.outlets[1].float(counts.get(number) ?? 0);
      box.outlets[0].float(number);
    }
    const hot: Methods = {
      bang: () => report(last, 0),
      float: (value) => report(value, 1),
      messages: { clear: () => counts.clear() },
    };
    return { inlets: [hot, onFloat((value) => report(value, 0))] };
  },
});

const anal = defineControl({
  name: 'anal',
  help: 'Counts how often each whole number has followed each other one, in the form that [prob] takes.',
  example: '[loadbang] -> (60, 62, 60, 62) -> [cyclone/anal] -> [print]',
  args: [argument('size', 'float', 'Numbers from 0 up to this one are counted. Default: 128.')],
  inlets: { in: control('A whole number.') },
  outlets: { out: control('The number before, this one, and the count of that pair.') },
  messages: { clear: 'Forgets the counts.', reset: 'Forgets the number before.' },
  create(box) {
    const size = countOf(box.args[0], 128, 16384);
    const counts = new Map<number, number>();
    let last: number | undefined;
    function float(value: number): void {
      if (!Number.isInteger(value) || value < 0 || value >= size)
        return box.warn(`it takes whole numbers from 0 to ${size - 1}`);
      const before = last;
      last = value;
      if (before === undefined) return;
      const pair = before * size + value;
      const count = (counts.get(pair) ?? 0) + 1;
      box.checkAtomCount(counts.set(pair, count).size);
      box.outlets[0].list([before, value, count]);
    }
    return { inlets: [{ float, messages: { clear: () => counts.clear(), reset: () => (last = undefined) } }] };
  },
});

export const statistics = [
  extreme('maximum', 'greatest', isGreater),
  extreme('minimum', 'least', isLess),
  record('peak', 'Peak', 'greatest', 0, isGreater),
  record('trough', 'Trough', 'least', 128, isLess),
  mean,
  past,
  histo,
  anal,
];
