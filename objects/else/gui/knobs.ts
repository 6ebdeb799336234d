/** Controls that hold numbers. */
import {
  asControl,
  type Atoms,
  control,
  floatOf,
  numberByHand,
  type Setup,
  signal,
} from '../../../runtime/authoring/index.ts';
import { variableNamed } from '../../pd/control/variables.ts';
import { Wiring, withDollars } from '../../pd/gui/names.ts';
import { ignoring, intOf, withFloat } from '../../shared/messages.ts';
import { rescaled } from '../control/math.ts';
import { glideTo, gliding } from '../parts/bank.ts';
import { controlObject, type Messages, signalObject } from '../parts/declare.ts';
import { printed, shapingTone } from '../parts/examples.ts';
import { isOn, within } from '../parts/numbers.ts';
import { PROPERTIES } from './displays.ts';
import { NAME_MESSAGES, propertiesOf, shownName } from './properties.ts';

const KNOB_LOOKS =
  `angle arc arccolor arcstart bgcolor fgcolor colors circular dirty jump number numbersize numberpos offset
  readonly active savestate square theme transparent learn forget`
    .split(/\s+/)
    .join(' ');

const knob = controlObject({
  name: 'knob',
  help: 'A knob: holds a number within a range.',
  example: printed('64', 'knob'),
  args: PROPERTIES,
  inlets: { in: control('A float is stored and sent; a bang sends.') },
  outlets: { out: control('The value.') },
  messages: {
    'set N': 'Stores a value without sending it.',
    'range FROM TO': 'Sets the range. Default: 0 127.',
    'exp N': 'Bends the travel by a power.',
    'log N': 'Unless 0, equal turns give equal ratios.',
    'steps N': 'Sets the number of steps.',
    'discrete N': 'Unless 0, a hand stops only at the steps.',
    'inc, dec, shift N': 'Turns it by steps.',
    'load [N]': 'Sets the value that `reload` and loading give.',
    'default [N]': 'Sets the value that `reset` gives.',
    'param NAME': 'Sends each value after this selector.',
    'var NAME': 'Keeps the value in a [value] too.',
    ...NAME_MESSAGES,
  },
  create(box) {
    const [property, wiring] = [propertiesOf(box), new Wiring(box)];
    const isSaved = typeof box.args[0] === 'number';
    let [from, to] = [floatOf(property(1, 'range')), floatOf(property(2, 'range', 1), 127)];
    // A saved exponent of 1 stands for the logarithmic law.
    let isLog = isSaved ? box.args[3] === 1 : isOn(property(3, 'log'));
    let [power, steps, isDiscrete] = [
      isLog ? 0 : floatOf(property(3, 'exp')),
      intOf(property(12, 'ticks')),
      isOn(property(13, 'discrete')),
    ];
    let [loaded, usual] = [floatOf(property(4, 'load'), from), floatOf(property(31, 'default'), from)];
    let [selector, variable] = [shownName(property(19, 'param')), shownName(property(20, 'var'))];
    let value = 0;

    const valueAt = (turn: number) => rescaled(turn, { low: 0, high: 1, from, to, power, law: isLog ? 'log' : 'exp' });
    const turnOf = (at: number) =>
      rescaled(at, { low: from, high: to, from: 0, to: 1, power: power && 1 / power, law: isLog ? 'rlog' : 'exp' });
    function set(next: number): void {
      value = Math.fround(within(next, Math.min(from, to), Math.max(from, to)));
      if (variable) variableNamed(box, withDollars(box, variable)).set(value);
    }
    const bang = () => wiring.emit((out) => (selector ? out.message(selector, [value]) : out.float(value)));
    function float(next: number): void {
      set(next);
      if (wiring.passesInput) bang();
    }
    const intervals = () => (isDiscrete ? Math.max(steps - 1, 1) : 127);
    const shift = (by: number) =>
      float(valueAt(within((Math.round(turnOf(value) * intervals()) + by) / intervals(), 0, 1)));
    const messages: Messages = {
      ...ignoring(KNOB_LOOKS),
      ...ignoring('ticks lb'),
      set: withFloat(box, set),
      range: ([a, b]) => {
        [from, to] = [floatOf(a), floatOf(b)];
        set(value);
      },
      exp: ([next]) => void ([power, isLog] = [floatOf(next), false]),
      log: ([flag]) => void (isLog = isOn(flag)),
      steps: ([count]) => void (steps = intOf(count)),
      discrete: ([flag]) => void (isDiscrete = isOn(flag)),
      inc: () => shift(1),
      dec: () => shift(-1),
      shift: ([by]) => shift(intOf(by)),
      load: ([next]) => void (loaded = floatOf(next, value)),
      default: ([next]) => void (usual = floatOf(next, value)),
      reload: () => float(loaded),
      reset: () => float(usual),
      param: ([name]) => void (selector = shownName(name)),
      var: ([name]) => void (variable = shownName(name)),
    };
    const [send, receive] = [property(5, 'send'), property(6, 'receive')];
    const sendsAtLoad = isSaved ? floatOf(box.args[26], 1) !== 0 : !box.args.includes('-noloadbang');
    function work(values: Atoms): void {
      const wanted = numberByHand(box, values, [from, to]) ?? value;
      set(isDiscrete ? valueAt(Math.round(turnOf(wanted) * intervals()) / intervals()) : wanted);
      bang();
    }
    set(loaded);
    const instance = {
      inlets: [wiring.connect(send, receive, { bang, float, messages })],
      loadbang: () => sendsAtLoad && bang(),
    };
    return asControl(instance, () => ({
      kind: 'knob',
      send: shownName(send),
      receive: shownName(receive),
      range: [from, to],
      value: [value],
      work,
    }));
  },
});

const numbox = signalObject({
  name: 'numbox~',
  help: 'A number box that passes a signal on, or without one ramps to each number that it is given.',
  example: shapingTone('[loadbang] -> (1)', 'numbox~'),
  args: PROPERTIES,
  inlets: { in: signal('A signal to pass on, or a float to go to.') },
  outlets: { out: signal('The signal.') },
  messages: { 'ramp MS': 'Sets the time of the ramp. Default: 10.', 'load [N]': 'Goes to a value.' },
  create(box) {
    const property = propertiesOf(box);
    let [time, value, isFed] = [floatOf(property(5, 'ramp'), 10), floatOf(property(8, 'load')), false];
    const float = (next: number) => glideTo(box, 'value', 0, (value = next), time);
    const messages: Messages = {
      ...ignoring('size width range bgcolor fgcolor rate'),
      ramp: ([next]) => void (time = floatOf(next)),
      load: ([next]) => float(floatOf(next, value)),
    };
    glideTo(box, 'value', 0, value, 0);
    const work = (values: Atoms) => {
      if (isFed) throw new Error('it shows a signal');
      float(numberByHand(box, values) ?? value);
    };
    const prepare = ({ connected }: Setup) => void (isFed = connected.in);
    return asControl({ inlets: [{ float, messages }], prepare }, () => ({ kind: 'number', value: [value], work }));
  },
  kernel: ({ in: x }, { rate, connected }) => (connected.in ? x : gliding('value', 0, rate)),
});

/** `saved` says where the ranges and the point start among the saved properties. */
const pad = (name: string, help: string, usual: readonly number[], saved: { ranges: number; point: number }) =>
  controlObject({
    name,
    help,
    example: printed('0.5 1', name),
    args: PROPERTIES,
    inlets: { in: control('A list of x and y is stored and sent; a bang sends.') },
    outlets: { out: control('x and y.') },
    messages: {
      'set X Y': 'Stores them without sending.',
      'range, xrange, yrange FROM TO': `Sets the ranges. Default: ${usual.join(' ')}.`,
      ...NAME_MESSAGES,
    },
    create(box) {
      const [property, wiring] = [propertiesOf(box), new Wiring(box)];
      const ranges = ['xrange', 'yrange'].map((flag, axis) =>
        usual.map((end, i) =>
          floatOf(
            property(saved.ranges + 2 * axis + i, flag, i) ?? property(saved.ranges + 2 * axis + i, 'range', i),
            end,
          ),
        ),
      );
      let point = [0, 0];
      const set = (values: Atoms) =>
        void (point = ranges.map((range, i) =>
          within(floatOf(values[i], point[i]), Math.min(...range), Math.max(...range)),
        ));
      const bang = () => wiring.emit((to) => to.list(point));
      const list = (values: Atoms) => {
        set(values);
        bang();
      };
      const ranging =
        (...axes: number[]) =>
        ([a, b]: Atoms) =>
          axes.forEach((axis) => (ranges[axis] = [floatOf(a), floatOf(b)]));
      const messages = {
        ...ignoring('width height dim line grid bgcolor bgcolor1 bgcolor2 fgcolor savestate jump clip'),
        set,
        range: ranging(0, 1),
        xrange: ranging(0),
        yrange: ranging(1),
      };
      set([property(saved.point, 'init') ?? 0, property(saved.point + 1, 'init', 1) ?? 0]);
      const methods = wiring.connect(property(saved.point + 2, 'send'), property(saved.point + 3, 'receive'), {
        bang,
        list,
        messages,
      });
      return asControl({ inlets: [methods] }, () => ({ kind: 'pad', value: point, work: list }));
    },
  });

export const knobs = [
  knob,
  numbox,
  pad('slider2d', 'A slider in two dimensions.', [0, 127], { ranges: 2, point: 16 }),
  pad('circle', 'A round slider in two dimensions.', [-1, 1], { ranges: 1, point: 18 }),
];
