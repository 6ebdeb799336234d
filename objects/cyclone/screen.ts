/** Boxes that draw, or watch the mouse. With no screen, they keep their ports and their values. */
import {
  asControl,
  type Atom,
  type Atoms,
  type Attribute,
  type Box,
  buffer,
  control,
  defineControl,
  defineSignal,
  floatOf,
  forwardingTo,
  type Methods,
  mul,
  numberByHand,
  portable,
  signal,
  symbolOf,
} from '../../runtime/authoring/index.ts';
import { withDollars } from '../pd/gui/names.ts';
import { argument, clamp as clampNumber, ignoring, subscription } from '../shared/messages.ts';
import { byFloat, floatsOf, onFloat } from './parts.ts';
import { keepSample, keptSample } from './signal/meters.ts';
import { settingInOrder } from './signal/parts.ts';
import { drawSegments, Segments } from './signal/segments.ts';

const AS_SAVED = [argument('looks', 'rest', 'As Pd saves them.')];
const IGNORED: Methods = { anything() {} };

/** Takes the messages for a name, if the box has one, so that their sender finds a receiver. */
function listening(box: Box, saved: Atom | undefined): Methods {
  const methods: Methods = { ...IGNORED, messages: { receive: ([name]) => listen(name) } };
  const listenTo = subscription(box, methods);
  const listen = (name: Atom | undefined) => listenTo(name === 'empty' ? '' : withDollars(box, symbolOf(name)));
  listen(box.attribute('receive') ?? saved);
  return methods;
}

const looks = (names: string): Record<string, Attribute> =>
  Object.fromEntries(names.split(' ').map((name) => [name, { help: 'For the screen.', fixed: true }]));

const comment = defineControl({
  name: 'comment',
  help: 'A comment in a font of its own.',
  example: '[cyclone/comment @text hello]',
  args: AS_SAVED,
  inlets: { in: control('Messages about its looks.') },
  outlets: {},
  attributes: looks('text receive fontname fontsize fontface textcolor textjustification underline bg bgcolor'),
  // The name stands after the font's, which may be several words, and before the next number.
  create: (box) => ({
    inlets: [
      listening(
        box,
        box.args.find((_, i) => i > 2 && typeof box.args[i + 1] === 'number'),
      ),
    ],
  }),
});

const scope = defineSignal({
  name: 'scope~',
  aliases: ['Scope~'],
  help: 'An oscilloscope.',
  example: '[osc~ 220] -> [cyclone/scope~]',
  args: AS_SAVED,
  inlets: { x: signal('A signal, and messages about its looks.'), y: signal('A signal to draw against it.') },
  outlets: {},
  attributes: looks(
    'receive dim range calccount bufsize delay trigger triglevel drawstyle fgcolor bgcolor gridcolor frgb brgb',
  ),
  create: (box) => ({ inlets: [listening(box, box.args.at(-1))] }),
  kernel() {},
});

const number = defineSignal({
  name: 'number~',
  help: 'A number box that reports one signal and makes another.',
  example: 'shown = [cyclone/number~]\n[phasor~ 1] -> shown\nshown.value -> [print]',
  args: AS_SAVED,
  inlets: {
    in: signal('The signal to report. A list is a value to make and a ramp time; a bang turns making on or off.'),
    time: control('The ramp time, in milliseconds.'),
  },
  outlets: { out: signal('The signal that it makes.'), value: control('The input, at each interval.') },
  attributes: {
    monitormode: { help: '1 makes no signal.' },
    sigoutmode: { help: '1 makes the signal.' },
    ft1: { help: 'The ramp time.', unit: 'ms' },
    interval: { help: 'The time between reports.', unit: 'ms', default: 100 },
    minimum: { help: 'The least value that a hand can set.', default: -1e30 },
    maximum: { help: 'The greatest.', default: 1e30 },
    ...looks('bgcolor textcolor'),
  },
  messages: { 'set N': 'Stores a value without going there.' },
  create(box) {
    const segments = new Segments(box, 0);
    const held = (name: string) => box.parameter(name).get();
    let [value, isMaking] = [0, floatOf(box.saved[0]?.[1] as Atom | undefined, floatOf(box.args[0])) !== 0];
    const make = () => isMaking && segments.play([{ target: value, milliseconds: held('ft1'), bend: 0 }]);
    function list(atoms: Atoms): void {
      settingInOrder(box, ['ft1'])(atoms.slice(1));
      if (value === floatOf(atoms[0])) return;
      value = floatOf(atoms[0]);
      make();
    }
    function report(): void {
      clock.delay(Math.max(1, held('interval')));
      box.outlets[1].float(keptSample(box));
    }
    const clock = box.clock(report);
    function loadbang(): void {
      // cyclone's sends its first value at load, and again as its reports begin.
      box.outlets[1].float(0);
      report();
    }
    const messages = {
      ...ignoring('bgcolor textcolor'),
      set: byFloat((given) => (value = given)),
      sigoutmode: byFloat((flag) => (isMaking = flag !== 0)),
      monitormode: byFloat((flag) => (isMaking = flag === 0)),
    };
    const time = onFloat((milliseconds) => box.parameter('ft1').set(milliseconds));
    const instance = { inlets: [{ bang: () => void (isMaking = !isMaking), list, messages }, time], loadbang };
    return asControl(instance, () => ({
      kind: 'number',
      value: [value],
      work(values) {
        value = numberByHand(box, values, [held('minimum'), held('maximum')]) ?? value;
        isMaking = true;
        make();
      },
    }));
  },
  kernel({ in: x }, { blockSize }) {
    keepSample(x, blockSize - 1);
    return drawSegments(blockSize, false);
  },
});

const out = defineSignal({
  name: 'out~',
  help: 'A stereo output with a fader, which starts at 0.',
  example: 'speakers = [cyclone/out~]\n[osc~ 440] -> speakers\n[loadbang] -> (set 0.5) -> speakers',
  args: ['gain', 'mode'],
  inlets: { left: signal('The left channel, or both.'), right: signal('The right channel.') },
  outlets: {},
  attributes: {
    gain: { help: "The gain at the fader's top.", default: 1 },
    mode: { help: "The fader's scale: its fourth power (0), 100 dB (1), or straight (2)." },
    ramp: { help: 'How long a move takes.', unit: 'ms', default: 20 },
  },
  messages: {
    'set N': 'Moves the fader, from 0 to 1.',
    mute: 'Silences it, or ends that.',
    'on, off': 'Turns DSP on or off.',
  },
  create(box) {
    const segments = new Segments(box, 0);
    const held = (name: string) => box.parameter(name).get();
    let [fader, isMuted] = [0, false];
    const changing = (change: (value: number) => unknown) =>
      byFloat((value) => {
        change(value);
        const levels = [portable.pow(fader, 4), fader && portable.pow(10, 5 * (fader - 1)), fader];
        const target = isMuted ? 0 : (levels[held('mode')] ?? levels[0]) * (held('gain') > 0 ? held('gain') : 1);
        segments.play([{ target, milliseconds: Math.max(5, held('ramp')), bend: 0 }]);
      });
    const messages = {
      set: changing((value) => (fader = clampNumber(value, 0, 1))),
      mute: changing(() => (isMuted = !isMuted)),
      gain: changing((value) => box.parameter('gain').set(value)),
      mode: changing((value) => box.parameter('mode').set(value)),
      on: () => box.channel('pd').message('dsp', [1]),
      off: () => box.channel('pd').message('dsp', [0]),
    };
    const prepare = () => [1, 2].forEach((channel) => box.bind(`out ${channel}`, box.bus('out', channel)));
    return asControl({ inlets: [{ messages }], prepare }, () => ({
      kind: 'slider',
      label: 'volume',
      range: [0, 1],
      value: [fader],
      work: (values) => messages.set([numberByHand(box, values, [0, 1]) ?? fader]),
    }));
  },
  kernel({ left, right }, { blockSize, connected }) {
    const level = drawSegments(blockSize, false);
    buffer('out 1').addBlock(0, mul(left, level));
    buffer('out 2').addBlock(0, mul(connected.right ? right : left, level));
  },
});

const setdsp = defineControl({
  name: 'setdsp~',
  help: "A switch for Pd's DSP.",
  example: '[loadbang] -> (1) -> [cyclone/setdsp~] -> [print]',
  args: [argument('state', 'float', 'What to set at load.')],
  inlets: { in: control('A float turns it on or off; a bang flips it.') },
  outlets: { out: control('The state.') },
  create(box) {
    let isOn = false;
    function float(value: number): void {
      box.channel('pd').message('dsp', [Number((isOn = value !== 0))]);
      box.outlets[0].float(Number(isOn));
    }
    const bang = () => float(Number(!isOn));
    const loadbang = () => floatsOf(box.args).slice(0, 1).forEach(float);
    return asControl({ inlets: [{ float, bang }], loadbang }, () => ({
      kind: 'toggle',
      label: 'DSP',
      value: [Number(isOn)],
      work: (values) => float(numberByHand(box, values) ?? Number(!isOn)),
    }));
  },
});

const active = defineControl({
  name: 'active',
  help: 'Tells when its window comes to the front, which with no screen is never.',
  example: '[cyclone/active] -> [print]',
  inlets: {},
  outlets: { out: control('1 or 0.') },
  create: () => ({}),
});

const mousestate = defineControl({
  name: 'mousestate',
  aliases: ['MouseState'],
  help: 'Tells where the mouse is, and with no screen sends nothing.',
  example: '[loadbang] -> [cyclone/mousestate] -> [print]',
  inlets: { in: control('A bang, poll, nopoll, zero, reset or mode.') },
  outlets: {
    button: control('1 while it is down.'),
    x: control('The position across.'),
    y: control('The position down.'),
    dx: control('The move across.'),
    dy: control('The move down.'),
  },
  create: () => ({ inlets: [{ bang() {}, messages: ignoring('poll nopoll zero reset mode') }] }),
});

const mousefilter = defineControl({
  name: 'mousefilter',
  help: "Passes messages while the mouse's button is up, which with no screen is always.",
  example: '[loadbang] -> (5) -> [cyclone/mousefilter] -> [print]',
  inlets: { in: control('Anything.') },
  outlets: { out: control('The message.') },
  create: ({ outlets }) => ({ inlets: [forwardingTo(outlets[0])] }),
});

export const screen = [number, scope, out, setdsp, comment, active, mousestate, mousefilter];
