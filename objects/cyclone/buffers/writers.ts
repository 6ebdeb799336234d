/** Objects that write into a buffer. */
import {
  and,
  type Atoms,
  cell,
  control,
  defineControl,
  defineSignal,
  div,
  double,
  eq,
  floatOf,
  flush,
  gt,
  int,
  mul,
  numbered,
  or,
  type Ports,
  type Real,
  select,
  signal,
  state,
  steering,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, clamp as clampNumber, toInt, withSymbol } from '../../shared/messages.ts';
import { byFloat, onFloat } from '../parts.ts';
import { settingInOrder } from '../signal/parts.ts';
import {
  BUFFER_NAME,
  BufferBinding,
  CHANNEL,
  channelBuffer,
  CHANNELS,
  channelsOf,
  findChannel,
  SET_BUFFER,
} from './channels.ts';

const peek = defineControl({
  name: 'peek~',
  help: 'Reads or writes one sample of a buffer for each message.',
  example: '[cyclone/buffer~ store 10]\n[loadbang] -> (3 0.5, 3) -> [cyclone/peek~ store] -> [print]',
  args: [BUFFER_NAME, CHANNEL, argument('clip', 'float', '1 keeps what is written between −1 and 1.')],
  inlets: {
    index: control('An index is read, or written if the middle inlet has had a value.'),
    value: control('A value for the next index.'),
    channel: control('The channel, from 1.'),
  },
  outlets: { out: control('The sample.') },
  messages: { ...SET_BUFFER, 'clip 0|1': 'Sets clip.' },
  create(box) {
    let [name, channel, clips] = [symbolOf(box.args[0]), channelsOf(box.args[1]), floatOf(box.args[2]) !== 0];
    let pending: number | undefined;
    function float(given: number): void {
      const [table, index, value] = [findChannel(box, name, channel - 1), toInt(given), pending];
      pending = undefined;
      if (!table || index < 0 || index >= table.length) return;
      if (value === undefined) box.outlets[0].float(table.samples[index]);
      else table.samples[index] = clips ? clampNumber(value, -1, 1) : value;
    }
    const messages = {
      set: withSymbol(box, (other) => (name = other)),
      clip: byFloat((value) => (clips = value !== 0)),
    };
    return {
      inlets: [
        { float, messages },
        onFloat((value) => (pending = value)),
        onFloat((value) => (channel = channelsOf(value))),
      ],
    };
  },
});

const poke = defineSignal({
  name: 'poke~',
  help: 'Writes a signal into a buffer, where another signal says.',
  example:
    '[cyclone/buffer~ store 10]\nwriter = [cyclone/poke~ store]\n[noise~] -> writer\n[cyclone/count~ 0 480 1] -> writer.index',
  args: [BUFFER_NAME, CHANNEL],
  inlets: {
    value: signal('The signal. A float is written at once, at the index.'),
    index: steering(signal('The index. Outside the buffer, nothing is written.')),
    channel: control('The channel, from 1.'),
  },
  outlets: {},
  messages: SET_BUFFER,
  create(box) {
    const binding = new BufferBinding(box, 1, channelsOf(box.args[1]) - 1);
    function float(value: number): void {
      box.parameter('value').set(value);
      binding.write(toInt(box.parameter('index').get()), value);
    }
    return {
      inlets: [{ float, messages: { set: binding.set } }, undefined, { float: binding.setChannel }],
      prepare: binding.find,
    };
  },
  kernel({ value, index }, { connected }) {
    if (connected.value || connected.index) channelBuffer().write(int.truncate(index), flush(value));
  },
});

/** A position before the start stands for the start. */
const [POSITION, IS_RECORDING] = ['position', 'is recording'].map((name) => cell(name, 'i32'));

const record = defineSignal({
  name: 'record~',
  help: 'Records signals into a buffer, once or in a loop.',
  example: '[cyclone/buffer~ take 50]\ntape = [cyclone/record~ take]\n[osc~ 440] -> tape\n[loadbang] -> (1) -> tape',
  args: [BUFFER_NAME, CHANNELS],
  inlets: (args): Ports => ({
    ...numbered('in', channelsOf(args[1]), (i) =>
      signal(i ? 'A channel.' : 'A channel. A float starts it, and 0 stops it; a list is the start and the end.'),
    ),
    from: signal('Where to begin, in milliseconds.'),
    to: signal("Where to end; 0 is the buffer's end."),
  }),
  outlets: { progress: signal('From 0 at the start to 1 at the end, while it records.') },
  attributes: {
    loopstart: { help: 'Sets from.' },
    loopend: { help: 'Sets to.' },
    loop: { help: '1 records over and over.' },
    append: { help: '1 starts from where it was stopped.' },
  },
  messages: { ...SET_BUFFER, reset: 'Goes back to the whole buffer, and to its start.', 'start, stop': 'As 1 and 0.' },
  create(box) {
    const { set, find } = new BufferBinding(box, channelsOf(box.args[1]));
    const setEnds = settingInOrder(box, ['from', 'to']);
    const [loopstart, loopend] = ['from', 'to'].map((name) => settingInOrder(box, [name]));
    function float(value: number): void {
      box.cell(IS_RECORDING).set(value ? 1 : 0);
      if (value && !box.parameter('append').get()) box.cell(POSITION).set(0);
    }
    function reset(): void {
      setEnds([0, 0]);
      box.cell(POSITION).set(0);
    }
    const list = (atoms: Atoms) => (atoms.length === 1 ? float(floatOf(atoms[0])) : setEnds(atoms));
    return {
      inlets: [
        { float, list, messages: { set, reset, loopstart, loopend, start: () => float(1), stop: () => float(0) } },
      ],
      prepare: find,
    };
  },
  variant: (box) => channelsOf(box.args[1]),
  kernel(inputs, { rate, variant: count }) {
    const [position, isRecording] = [state(POSITION), state(IS_RECORDING)];
    const last = int.sub(channelBuffer().length, 1);
    const indexAt = (time: Real) => int.max(0, int.min(int.truncate(mul(double(time), rate / 1000)), last));
    const [start, end] = [indexAt(inputs.from), int.select(gt(inputs.to, 0), indexAt(inputs.to), last)];
    const isPast = int.ge(position.value, end);
    const here = int.select(isPast, start, int.max(position.value, start));
    const stops = or(and(isPast, eq(inputs.loop, 0)), int.ge(start, end));
    const isOn = int.ne(isRecording.set(int.select(stops, 0, isRecording.value)), 0);
    position.set(int.select(isOn, int.add(here, 1), int.select(isPast, 0, position.value)));
    for (let i = 0; i < count; i++) channelBuffer(i).write(int.select(isOn, here, -1), flush(inputs[`in${i}`]));
    return select(isOn, div(int.toSingle(int.sub(here, start)), int.toSingle(int.sub(end, start))), 0);
  },
});

export const writers = [peek, poke, record];
