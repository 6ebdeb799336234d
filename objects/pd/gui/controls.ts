/** Pd's buttons and sliders. Without a screen, they store and pass on what they are sent. */
import {
  asControl,
  type Atoms,
  control,
  declared,
  floatOf,
  flow,
  type Methods,
  numberByHand,
  portable,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { clamp, ignoring, intOf, toInt } from '../../shared/messages.ts';
import { Wiring } from './names.ts';
import { hasInit, holder, NO_NAMES, outputOf, savedOr, SET, setBefore, widget } from './widget.ts';

const bng = widget(['bng'], 'A button: turns any message into a bang.', {
  inlets: { in: control('Anything.') },
  outlets: { out: control('A bang.') },
  create(box) {
    const [, , , init, send, receive, label] = savedOr(box, 14, [0, 0, 0, 0, ...NO_NAMES]);
    const wiring = new Wiring(box, label);
    wiring.sendsAtLoad = hasInit(init);
    // A button whose send and receive names are equal ignores input briefly after each bang, so that it cannot loop.
    const lock = box.clock(() => {});
    const press = (toName: boolean) => {
      if (!wiring.passesInput) lock.delay(2);
      wiring.emit((to) => to.bang(), toName);
    };
    const bang = declared(() => flow.when(flow.not(lock.isSet()), () => press(wiring.passesInput)));
    const loadbang = () => wiring.sendsAtLoad && press(wiring.passesInput);
    const messages = { ...ignoring('flashtime'), click: () => press(true), loadbang };
    const inlets = [wiring.connect(send, receive, { bang, list: bang, anything: bang, messages })];
    return asControl({ inlets, loadbang }, () => ({ kind: 'bang', ...wiring.names, work: () => press(true) }));
  },
});

const tgl = widget(['tgl', 'toggle'], 'A toggle: switches between 0 and another number.', {
  inlets: { in: control('A bang switches; a float is stored and sent.') },
  messages: { ...SET, 'nonzero N': 'Sets the number that stands for on.' },
  create(box) {
    const saved = savedOr(box, 13, [0, 0, ...NO_NAMES]);
    const wiring = new Wiring(box, saved[4]);
    const on = flow.stored(floatOf(saved[13]) || 1);
    const value = flow.stored(hasInit(saved[1]) && floatOf(saved[12]) !== 0 ? on.value : 0);
    const output = outputOf(wiring, value);
    const bang = declared(() => {
      value.set(flow.select(value.get(), 0, on.get()));
      output();
    });
    const messages: Methods['messages'] = { click: bang, nonzero: ([number]) => on.set(floatOf(number) || on.value) };
    function work(values: Atoms): void {
      const wanted = numberByHand(box, values);
      value.set((wanted === undefined ? value.value === 0 : wanted !== 0) ? on.value : 0);
      output();
    }
    const set = setBefore(box, 46, value, (number) => (on.set(number || on.value), number));
    const held = { kind: 'toggle', value, set, output, range: () => [0, on.value] as const, work };
    return holder(wiring, saved.slice(1), held, { bang, messages });
  },
});

/** The ends of a range, which may not span 0 if it is logarithmic. */
function rangeOf(low: number, high: number, isLogarithmic: boolean): [low: number, high: number] {
  if (!isLogarithmic) return [low, high];
  if (low === 0 && high === 0) return [0.01, 1];
  if (high > 0) return [low > 0 ? low : 0.01 * high, high];
  return [low, low > 0 ? 0.01 * low : high];
}

/** A number box with no range is saved with ends beyond this. */
const UNBOUNDED = 1e36;

const nbx = widget(['nbx', 'my_numbox'], 'A number box: holds a number.', {
  messages: { ...SET, 'range LOW HIGH': 'Brings the value into a range.' },
  create(box) {
    const saved = savedOr(box, 17, [0, 0, -1e37, 1e37, 0, 0, ...NO_NAMES]);
    const wiring = new Wiring(box, saved[8]);
    let isLogarithmic = intOf(saved[4]) !== 0;
    const value = flow.stored(hasInit(saved[5]) ? floatOf(saved[16]) : 0);
    let [low, high] = [0, 0];
    const range = ([from, to]: Atoms) => {
      [low, high] = rangeOf(floatOf(from), floatOf(to), isLogarithmic);
      value.set(Math.min(Math.max(value.value, low), high));
    };
    range(saved.slice(2));
    const output = outputOf(wiring, value);
    const messages: Methods['messages'] = {
      ...ignoring('log_height click'),
      range,
      lin: () => void (isLogarithmic = false),
      log() {
        isLogarithmic = true;
        range([low, high]);
      },
    };
    const set = setBefore(box, 53, value, (number) => clamp(number, low, high));
    const list = ([head = 0]: Atoms) => {
      if (typeof head !== 'number') return;
      set(head);
      output();
    };
    const bounds = () => (low <= -UNBOUNDED && high >= UNBOUNDED ? undefined : ([low, high] as const));
    return holder(
      wiring,
      saved.slice(5),
      { kind: 'number', value, set, output, range: bounds },
      {
        messages,
        list: (atoms) => (atoms.length > 0 ? list(atoms) : output()),
      },
    );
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
      const wiring = new Wiring(box, saved[8]);
      const value = flow.stored(sliderValue(saved, intOf(saved[lengthAt])));
      let [ends, isLogarithmic] = [saved.slice(2, 4), intOf(saved[4]) !== 0];
      const range = () => rangeOf(floatOf(ends[0]), floatOf(ends[1]), isLogarithmic);
      const messages: Methods['messages'] = {
        ...ignoring('steady orientation click'),
        range: (atoms) => void (ends = [...atoms]),
        lin: () => void (isLogarithmic = false),
        log: () => void (isLogarithmic = true),
      };
      const set = setBefore(box, 46, value, (number) => clamp(number, Math.min(...range()), Math.max(...range())));
      return holder(wiring, saved.slice(5), { kind: 'slider', value, set, range }, { messages });
    },
  });

const RADIO_DEFAULTS = [0, 1, 0, 8, ...NO_NAMES];

const buttonsOf = (count: number) => [0, clamp(count, 1, 128) - 1] as const;

const radio = (names: string[], direction: string) =>
  widget(names, `A ${direction} row of buttons: holds the number of one of them.`, {
    messages: SET,
    create(box) {
      const saved = savedOr(box, 15, RADIO_DEFAULTS);
      const wiring = new Wiring(box, saved[6]);
      const value = flow.stored(floatOf(saved[14]));
      const output = outputOf(wiring, value);
      let count = intOf(saved[3]);
      const messages: Methods['messages'] = {
        ...ignoring('orientation single_change double_change click'),
        number: ([number]) => void (count = intOf(number)),
      };
      const range = () => buttonsOf(count);
      function work(values: Atoms): void {
        value.set(Math.trunc(numberByHand(box, values, range()) ?? value.value));
        output();
      }
      const set = setBefore(box, 46, value, (number) => clamp(toInt(number), ...range()));
      const held = { kind: 'radio', value, set, output, range, work };
      return holder(wiring, [saved[2], saved[4], saved[5]], held, { messages });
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
      const wiring = new Wiring(box, saved[6]);
      let [reportsOff, count] = [intOf(saved[1]) !== 0, intOf(saved[3])];
      const buttonOf = (number: number) => clamp(toInt(number), ...buttonsOf(count));
      const button = flow.stored(hasInit(saved[2]) ? buttonOf(floatOf(saved[14])) : 0);
      let previous = button.value;
      const output = () => {
        flow.giveUpIfTracing();
        if (reportsOff && previous !== button.value) wiring.emit((to) => to.list([previous, 0]));
        previous = button.value;
        wiring.emit((to) => to.list([button.value, 1]));
      };
      const messages: Methods['messages'] = {
        ...ignoring('orientation click'),
        number: ([number]) => void (count = intOf(number)),
        single_change: () => void (reportsOff = false),
        double_change: () => void (reportsOff = true),
      };
      function set(number: Value): void {
        flow.giveUpIfTracing();
        button.set(buttonOf(flow.known(number)));
      }
      const held = { kind: 'radio', value: button, set, output, range: () => buttonsOf(count) };
      return holder(wiring, [saved[2], saved[4], saved[5]], held, { messages });
    },
  },
);

export const controls = [
  bng,
  tgl,
  nbx,
  slider(['hsl', 'hslider'], 'horizontal', 0),
  slider(['vsl', 'vslider'], 'vertical', 1),
  radio(['hradio', 'rdb', 'radiobut', 'radiobutton'], 'horizontal'),
  radio(['vradio'], 'vertical'),
  oldRadio,
];
