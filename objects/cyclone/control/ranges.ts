/** Objects that keep floats in a range, or map them to another. */
import {
  type Atoms,
  control,
  defineControl,
  floatOf,
  type Methods,
  portable,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, clamp, toInt } from '../../shared/messages.ts';
import { byFloat, floatsOf, mapping, onFloat } from '../parts.ts';

const { fround } = Math;

const RANGE_INLETS = { low: control('The low end.'), high: control('The high end.') };

/** Two ends, with the cold inlets and the message that set them. */
function rangeOf(args: Atoms) {
  const range = { low: floatOf(args[0]), high: floatOf(args[1]) };
  const set = ([low, high]: Atoms) => void Object.assign(range, { low: floatOf(low), high: floatOf(high) });
  return { range, set, cold: [onFloat((value) => (range.low = value)), onFloat((value) => (range.high = value))] };
}

const clip = defineControl({
  name: 'clip',
  aliases: ['Clip'],
  help: 'Keeps a number, or each number of a list, between two limits.',
  example: '[loadbang] -> (-1 0.5 2) -> [cyclone/clip 0 1] -> [print]',
  args: ['low', 'high'],
  inlets: { in: control('A float or a list.'), ...RANGE_INLETS },
  outlets: { out: control('The result.') },
  messages: { 'set LOW HIGH': 'Sets both limits.' },
  create({ args, outlets: [out] }) {
    const { range, set, cold } = rangeOf(args);
    const limited = (x: number) => clamp(x, range.low, range.high);
    // With crossed limits, cyclone tries the high one first for a float, and the low one for a list.
    const float = (x: number) => out.float(x > range.high ? range.high : limited(x));
    return { inlets: [{ ...mapping(out, limited), float, messages: { set } }, ...cold] };
  },
});

export const PONG_MODES = { fold: 0, wrap: 1, clip: 2, none: 3 };

function confined(x: number, mode: number, low: number, high: number): number {
  if (mode === PONG_MODES.none || (x >= low && x < high)) return x;
  if (mode === PONG_MODES.clip || low === high) return clamp(x, low, high);
  const span = high - low;
  const period = mode === PONG_MODES.wrap ? span : 2 * span;
  const offset = x - low - period * Math.floor((x - low) / period);
  return low + (offset > span ? period - offset : offset);
}

const pong = defineControl({
  name: 'pong',
  help: 'Folds, wraps or clips numbers into a range.',
  example: '[loadbang] -> (13) -> [cyclone/pong 0 12 @mode wrap] -> [print]',
  args: ['low', 'high'],
  inlets: { in: control('A float or a list.'), ...RANGE_INLETS },
  outlets: { out: control('The result.') },
  attributes: {
    mode: { help: 'What happens outside the range.', names: PONG_MODES, default: PONG_MODES.none },
    range: { help: 'Both ends.' },
  },
  create(box) {
    const { range, set, cold } = rangeOf(box.args);
    let mode = PONG_MODES.none;
    function setMode([given]: Atoms): void {
      const found = typeof given === 'number' ? given : Object.keys(PONG_MODES).indexOf(symbolOf(given));
      if (found < 0) box.warn('the mode is fold, wrap, clip or none');
      else mode = clamp(Math.trunc(found), 0, 3);
    }
    const map = (x: number) => confined(x, mode, Math.min(range.low, range.high), Math.max(range.low, range.high));
    return { inlets: [{ ...mapping(box.outlets[0], map), messages: { mode: setMode, range: set } }, ...cold] };
  },
});

const split = defineControl({
  name: 'split',
  help: 'Parts the numbers inside a range from those outside it.',
  example: '[loadbang] -> (60) -> [cyclone/split 48 72] -> [print]',
  args: ['low', 'high'],
  inlets: { in: control('A float. It loses its fraction unless an argument has one.'), ...RANGE_INLETS },
  outlets: { inside: control('From low to high, both included.'), outside: control('The others.') },
  create({ args, outlets }) {
    const { range, cold } = rangeOf(args);
    const keepsFractions = floatsOf(args).some((end) => !Number.isInteger(end));
    const float = (x: number) =>
      outlets[x >= range.low && x <= range.high ? 0 : 1].float(keepsFractions ? x : toInt(x));
    return { inlets: [{ float }, ...cold] };
  },
});

const round = defineControl({
  name: 'round',
  help: 'Rounds numbers to a multiple of a step.',
  example: '[loadbang] -> (0.6) -> [cyclone/round 0.25] -> [print]',
  args: ['step'],
  inlets: { in: control('A float or a list.'), step: control('0 leaves numbers as they are.') },
  outlets: { out: control('The result.') },
  attributes: { nearest: { help: '0 rounds towards zero.', default: 1 } },
  create({ args, outlets: [out] }) {
    let [step, isNearest] = [floatOf(args[0]), true];
    function rounded(x: number): number {
      if (!(step > 0)) return x;
      const steps = fround(x / step);
      return step * (isNearest ? Math.sign(steps) * Math.round(Math.abs(steps)) : Math.trunc(steps) + 0);
    }
    const nearest = byFloat((value) => (isNearest = value !== 0));
    return { inlets: [{ ...mapping(out, rounded), messages: { nearest } }, onFloat((value) => (step = value))] };
  },
});

/**
 * With t = (x − inLow) / (inHigh − inLow) and span = outHigh − outLow:
 * modern: outLow + span · sign(t) · |t|^exponent
 * classic: sign(span) · (outLow + span² · exponent^(x − (inHigh − inLow))), or a straight line up to an exponent of 1
 */
function scaled(x: number, [inLow, inHigh, outLow, outHigh, exponent]: readonly number[], isClassic: boolean): number {
  const [t, span] = [(x - inLow) / (inHigh - inLow), outHigh - outLow];
  if (isClassic && exponent > 1)
    return (span > 0 ? 1 : -1) * (outLow + span * span * portable.pow(exponent, x - (inHigh - inLow)));
  if (isClassic) return outLow + span * t;
  return t === 0 ? outLow : outLow + span * (t > 0 ? 1 : -1) * portable.pow(Math.abs(t), Math.max(0, exponent));
}

export const SCALE_SETTINGS = {
  inlow: { help: 'The low end of the input.', default: 0 },
  inhigh: { help: 'The high end of the input.', default: 127 },
  outlow: { help: 'The low end of the output.', default: 0 },
  outhigh: { help: 'The high end of the output.', default: 1 },
  exponent: { help: 'Bends the line; 1 keeps it straight.', default: 1 },
};
export const CLASSIC = { classic: { help: '1 takes the exponent as a base, as old Max patches do.', default: 0 } };

const scale = defineControl({
  name: 'scale',
  help: 'Maps numbers from one range to another, without clipping.',
  example: '[loadbang] -> (64) -> [cyclone/scale 0 127 200 2000] -> [print]',
  args: Object.keys(SCALE_SETTINGS),
  inlets: {
    in: control('A float or a list; a bang repeats the last float.'),
    ...Object.fromEntries(Object.entries(SCALE_SETTINGS).map(([name, { help }]) => [name, control(help)])),
  },
  outlets: { out: control('The result.') },
  attributes: CLASSIC,
  create({ args, outlets: [out] }) {
    const settings = Object.values(SCALE_SETTINGS).map((each, i) => floatOf(args[i], each.default));
    let [last, isClassic] = [0, false];
    const map = (x: number) => scaled(x, settings, isClassic);
    const float = (value: number) => out.float(fround(map((last = value))));
    const classic = byFloat((value) => (isClassic = value !== 0));
    const hot: Methods = { ...mapping(out, map), float, bang: () => float(last), messages: { classic } };
    return { inlets: [hot, ...settings.map((_, i) => onFloat((value) => (settings[i] = value)))] };
  },
});

const linedrive = defineControl({
  name: 'linedrive',
  help: 'Maps a number along an exponential curve, and adds a time for [line~].',
  example: '[loadbang] -> (100) -> [cyclone/linedrive 127 1 1.06 50] -> [print]',
  args: [
    argument('input', 'float', 'The largest input.'),
    argument('output', 'float', 'The largest output.'),
    argument('curve', 'float', 'The factor for each step of the input. Default: 1.01.'),
    'time',
  ],
  inlets: { in: control('A float.'), time: control('In milliseconds.') },
  outlets: { out: control('The value and the time.') },
  create({ args, outlets: [out] }) {
    const [input, output, curve] = [floatOf(args[0]), floatOf(args[1]), floatOf(args[2], 1.01)];
    let time = floatOf(args[3]);
    function float(x: number): void {
      const size = Math.min(Math.abs(x), input);
      const share = curve > 1 ? portable.pow(curve, size - input) : size / input || 0;
      out.list([fround(Math.sign(x) * output * share), time]);
    }
    return { inlets: [{ float }, onFloat((value) => (time = value))] };
  },
});

export const ranges = [clip, pong, split, round, scale, linedrive];
