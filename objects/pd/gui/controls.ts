/** Pd's buttons, sliders and meters. Without a screen, they store and pass on what they are sent. */
import {
  type Atom,
  type Atoms,
  type Box,
  control,
  type ControlObject,
  defineControl,
  floatOf,
  type Instance,
  type Methods,
  portable,
} from '../../../runtime/authoring/index.ts';
import { argument, clamp, ignoring, intOf, leadingFloat, spread, toInt, withFloat } from '../../shared/messages.ts';
import { Wiring } from './names.ts';

const NAMING = { 'send NAME': 'Also sends to this name; "empty" for none.', 'receive NAME': 'Listens to this name.' };

const widget = (names: string[], help: string, rest: Partial<ControlObject> & Pick<ControlObject, 'create'>) =>
  defineControl({
    name: names[0],
    aliases: names.slice(1),
    help,
    example: `[loadbang] -> (1) -> [${names[0]}] -> [print]`,
    args: [argument('properties', 'rest', 'As Pd saves them: all or none.')],
    inlets: { in: control('A float is stored and sent; a bang sends.') },
    outlets: { out: control('The value.') },
    ...rest,
    messages: { ...rest.messages, ...NAMING },
  });

/** Pd takes a control's arguments only if they are all there. */
const savedOr = ({ args }: Box, least: number, defaults: Atoms): Atoms => (args.length >= least ? args : defaults);

const NO_NAMES = ['empty', 'empty'];
const hasInit = (flags: Atom): boolean => (intOf(flags) & 1) === 1;

/** What all controls that hold a number do. */
function holder(
  wiring: Wiring,
  [init, send, receive]: Atoms,
  set: (value: number) => void,
  output: () => void,
  own: Methods = {},
): Instance {
  wiring.sendsAtLoad = hasInit(init);
  const loadbang = () => wiring.sendsAtLoad && output();
  const methods = wiring.connect(send, receive, {
    bang: output,
    float(value) {
      set(value);
      if (wiring.passesInput) output();
    },
    ...own,
    messages: { set: withFloat(wiring.box, set), loadbang, ...own.messages },
  });
  return { inlets: [methods], loadbang };
}

const SET = { 'set N': 'Stores a value without sending it.' };

const bng = widget(['bng'], 'A button: turns any message into a bang.', {
  inlets: { in: control('Anything.') },
  outlets: { out: control('A bang.') },
  create(box) {
    const [, , , init, send, receive] = savedOr(box, 14, [0, 0, 0, 0, ...NO_NAMES]);
    const wiring = new Wiring(box);
    wiring.sendsAtLoad = hasInit(init);
    // A button that listens to its own name is deaf for a moment after each bang.
    const lock = box.clock(() => {});
    const press = (toName: boolean) => {
      if (!wiring.passesInput) lock.delay(2);
      wiring.emit((to) => to.bang(), toName);
    };
    const bang = () => lock.due === undefined && press(wiring.passesInput);
    const loadbang = () => wiring.sendsAtLoad && press(wiring.passesInput);
    const messages = { ...ignoring('flashtime'), click: () => press(true), loadbang };
    return { inlets: [wiring.connect(send, receive, { bang, list: bang, anything: bang, messages })], loadbang };
  },
});

const tgl = widget(['tgl', 'toggle'], 'A toggle: switches between 0 and another number.', {
  inlets: { in: control('A bang switches; a float is stored and sent.') },
  messages: { ...SET, 'nonzero N': 'Sets the number that stands for on.' },
  create(box) {
    const saved = savedOr(box, 13, [0, 0, ...NO_NAMES]);
    const wiring = new Wiring(box);
    let on = floatOf(saved[13]) || 1;
    let value = hasInit(saved[1]) && floatOf(saved[12]) !== 0 ? on : 0;
    const output = () => wiring.emit((to) => to.float(value));
    const bang = () => {
      value = value === 0 ? on : 0;
      output();
    };
    const messages: Methods['messages'] = { click: bang, nonzero: ([number]) => void (on = floatOf(number) || on) };
    return holder(wiring, saved.slice(1), (number) => (value = number), output, { bang, messages });
  },
});

/** The ends of a range, which may not span 0 if it is logarithmic. */
function rangeOf(low: number, high: number, isLogarithmic: boolean): [low: number, high: number] {
  if (!isLogarithmic) return [low, high];
  if (low === 0 && high === 0) return [0.01, 1];
  if (high > 0) return [low > 0 ? low : 0.01 * high, high];
  return [low, low > 0 ? 0.01 * low : high];
}

const nbx = widget(['nbx', 'my_numbox'], 'A number box: holds a number.', {
  messages: { ...SET, 'range LOW HIGH': 'Brings the value into a range.' },
  create(box) {
    const saved = savedOr(box, 17, [0, 0, -1e37, 1e37, 0, 0, ...NO_NAMES]);
    const wiring = new Wiring(box);
    let isLogarithmic = intOf(saved[4]) !== 0;
    let [value, low, high] = [hasInit(saved[5]) ? floatOf(saved[16]) : 0, 0, 0];
    const set = (number: number) => void (value = number);
    const range = ([from, to]: Atoms) => {
      [low, high] = rangeOf(floatOf(from), floatOf(to), isLogarithmic);
      value = Math.min(Math.max(value, low), high);
    };
    range(saved.slice(2));
    const output = () => wiring.emit((to) => to.float(value));
    const messages: Methods['messages'] = {
      ...ignoring('log_height click'),
      range,
      lin: () => void (isLogarithmic = false),
      log() {
        isLogarithmic = true;
        range([low, high]);
      },
    };
    const list = ([head = 0]: Atoms) => {
      if (typeof head !== 'number') return;
      set(head);
      output();
    };
    return holder(wiring, saved.slice(5), set, output, {
      messages,
      list: (atoms) => (atoms.length > 0 ? list(atoms) : output()),
    });
  },
});

/** A slider is saved as the position of its knob, in hundredths of a pixel. */
function sliderValue(saved: Atoms, length: number): number {
  const isLogarithmic = intOf(saved[4]) !== 0;
  const [low, high] = rangeOf(floatOf(saved[2]), floatOf(saved[3]), isLogarithmic);
  const pixels = hasInit(saved[5]) ? Math.trunc(intOf(saved[16]) / 100) : 0;
  const share = clamp(pixels / (Math.max(2, length) - 1), 0, 1);
  const value = isLogarithmic ? low * portable.exp(portable.log(high / low) * share) : low + (high - low) * share;
  return Math.abs(value) < 1e-10 ? 0 : value;
}

const slider = (names: string[], direction: string, lengthAt: number) =>
  widget(names, `A ${direction} slider: holds a number, and passes it on unclipped.`, {
    messages: SET,
    create(box) {
      const saved = savedOr(box, 17, [128, 128, 0, 127, 0, 0, ...NO_NAMES]);
      const wiring = new Wiring(box);
      let value = sliderValue(saved, intOf(saved[lengthAt]));
      const output = () => wiring.emit((to) => to.float(value));
      return holder(wiring, saved.slice(5), (number) => (value = number), output, {
        messages: ignoring('range lin log steady orientation click'),
      });
    },
  });

const RADIO_DEFAULTS = [0, 1, 0, 8, ...NO_NAMES];

const radio = (names: string[], direction: string) =>
  widget(names, `A ${direction} row of buttons: holds the number of one of them.`, {
    messages: SET,
    create(box) {
      const saved = savedOr(box, 15, RADIO_DEFAULTS);
      const wiring = new Wiring(box);
      let value = floatOf(saved[14]);
      const output = () => wiring.emit((to) => to.float(value));
      const messages = ignoring('number orientation single_change double_change click');
      return holder(wiring, [saved[2], saved[4], saved[5]], (number) => (value = number), output, { messages });
    },
  });

const oldRadio = widget(
  ['hdl', 'vdl'],
  'The old row of buttons, which sends a number with 0 as it goes off and with 1 as it goes on.',
  {
    outlets: { out: control('A list of the button and its state.') },
    messages: SET,
    create(box) {
      const saved = savedOr(box, 15, RADIO_DEFAULTS);
      const wiring = new Wiring(box);
      let [reportsOff, count] = [intOf(saved[1]) !== 0, intOf(saved[3])];
      const buttonOf = (number: number) => clamp(toInt(number), 0, clamp(count, 1, 128) - 1);
      let button = hasInit(saved[2]) ? buttonOf(floatOf(saved[14])) : 0;
      let previous = button;
      const output = () => {
        if (reportsOff && previous !== button) wiring.emit((to) => to.list([previous, 0]));
        previous = button;
        wiring.emit((to) => to.list([button, 1]));
      };
      const messages: Methods['messages'] = {
        ...ignoring('orientation click'),
        number: ([number]) => void (count = intOf(number)),
        single_change: () => void (reportsOff = false),
        double_change: () => void (reportsOff = true),
      };
      return holder(wiring, [saved[2], saved[4], saved[5]], (number) => (button = buttonOf(number)), output, {
        messages,
      });
    },
  },
);

const vu = widget(['vu'], 'A level meter: passes on two levels in dB.', {
  inlets: { rms: control('The RMS level; a bang sends both.'), peak: control('The peak level.') },
  outlets: { rms: control('The RMS level.'), peak: control('The peak level.') },
  create(box) {
    const levels = [-101, -101];
    const show = (index: number) => (level: number) =>
      box.outlets[index].float((levels[index] = 0.01 * (toInt(100 * level + 10000.5) - 10000)));
    const bang = () => [1, 0].forEach((index) => box.outlets[index].float(levels[index]));
    const methods = new Wiring(box).connect(undefined, savedOr(box, 11, [])[2], {
      bang,
      float: show(0),
      list: (atoms) =>
        atoms.every((atom) => typeof atom === 'number') ? spread(box, atoms, 2) : box.warn('a level must be a number'),
      messages: ignoring('scale'),
    });
    return { inlets: [methods, leadingFloat(box, show(1))] };
  },
});

const cnv = widget(['cnv', 'my_canvas'], 'A coloured panel, which knows only its position here.', {
  example: '[cnv]',
  inlets: {},
  outlets: {},
  messages: { get_pos: 'Sends its position to its send name.' },
  create(box) {
    const { args } = box;
    const [send, receive] = args.length >= 12 ? [args[3], args[4]] : args.length === 11 ? [undefined, args[3]] : [];
    const wiring = new Wiring(box);
    let position = [...box.position];
    const messages: Methods['messages'] = {
      ...ignoring('vis_size'),
      pos: ([x, y]) => void (position = [intOf(x), intOf(y)]),
      delta: ([x, y]) => void (position = [position[0] + intOf(x), position[1] + intOf(y)]),
      get_pos: () => wiring.emit((to) => to.list(position)),
    };
    wiring.connect(send, receive, { messages });
    return {};
  },
});

export const controls = [
  bng,
  tgl,
  nbx,
  slider(['hsl', 'hslider'], 'horizontal', 0),
  slider(['vsl', 'vslider'], 'vertical', 1),
  radio(['hradio', 'rdb', 'radiobut', 'radiobutton'], 'horizontal'),
  radio(['vradio'], 'vertical'),
  oldRadio,
  vu,
  cnv,
];
