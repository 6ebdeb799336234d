import { asControl, type Atom, type Atoms, control, floatOf } from '../../../runtime/authoring/index.ts';
import { Wiring } from '../../pd/gui/names.ts';
import { ignoring } from '../../shared/messages.ts';
import { rescaled } from '../control/math.ts';
import { numberSetters } from '../control/notes.ts';
import { controlObject, type Messages } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { isOn, numbersOf, times, wholeWithin, within } from '../parts/numbers.ts';
import { PROPERTIES } from './displays.ts';
import { NAME_MESSAGES, propertiesOf } from './properties.ts';

const MOST_SLIDERS = 1024;

export const multiSlider = controlObject({
  name: 'multi.vsl',
  help: 'A row of sliders.',
  example: printed('10 20 30', 'multi.vsl'),
  args: PROPERTIES,
  inlets: { in: control('A list sets the sliders from the first, and sends them. A bang sends all.') },
  outlets: { out: control('The number and the value of each slider, or with `mode 1` one list.') },
  messages: {
    'set INDEX N…': 'Sets sliders from this one on, without sending.',
    'setall N': 'Sets all of them.',
    'get INDEX…': 'Sends these.',
    dump: 'Sends each in turn.',
    'import N…': 'Sets their number and their values, and sends them.',
    export: 'Sends the values after the word `export`.',
    'n N': 'Sets their number. Default: 8.',
    'range FROM TO': 'Sets the range. Default: 0 127.',
    'mode N': 'Unless 0, it sends lists of all the values.',
    ...NAME_MESSAGES,
  },
  create(box) {
    const [property, wiring] = [propertiesOf(box), new Wiring(box)];
    const settings = { mode: floatOf(property(18, 'mode')) };
    let range = [floatOf(property(2, 'range')), floatOf(property(3, 'range', 1), 127)];
    let values: number[] = [];
    const bounded = (atom: Atom | undefined) => within(floatOf(atom), Math.min(...range), Math.max(...range));
    const n = ([count]: Atoms) => void (values = times(wholeWithin(count, 1, MOST_SLIDERS), (i) => bounded(values[i])));
    const get = (indexes: Atoms) =>
      numbersOf(indexes).forEach((i) => i in values && wiring.emit((to) => to.list([i, values[i]])));
    const dump = () => get([...values.keys()]);
    const bang = () => (settings.mode ? wiring.emit((to) => to.list([...values])) : dump());
    function set([index, ...atoms]: Atoms): void {
      const first = wholeWithin(index, 0, values.length);
      atoms.slice(0, values.length - first).forEach((atom, i) => (values[first + i] = bounded(atom)));
    }
    function list(atoms: Atoms): void {
      set([0, ...atoms]);
      bang();
    }
    const messages: Messages = {
      ...numberSetters(settings),
      ...ignoring('dim width height rename jump savestate bgcolor fgcolor linecolor'),
      n,
      set,
      get,
      dump,
      setall: ([value]) => void values.fill(bounded(value)),
      range([from, to]) {
        // The sliders stay where they are, so their values change.
        const [low, high] = range;
        range = [floatOf(from), floatOf(to)];
        values = values.map((value) =>
          Math.fround(rescaled(value, { low, high, from: range[0], to: range[1], power: 0, law: 'exp' })),
        );
      },
      import: (atoms) => {
        n([atoms.length]);
        list(atoms);
      },
      export: () => wiring.emit((to) => to.message('export', [...values])),
    };
    n([property(4, 'n') ?? 8]);
    // The saved values follow the word `holder`.
    if (isOn(property(17, 'savestate')) && box.args.includes('holder'))
      set([0, ...box.args.slice(box.args.lastIndexOf('holder') + 1)]);
    const methods = wiring.connect(property(6, 'send'), property(7, 'receive'), { bang, list, messages });
    return asControl({ inlets: [methods] }, () => ({ kind: 'sliders', value: values, work: list }));
  },
});
