/** Objects that read and write the bytes of MIDI. */
import {
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
  type Ports,
} from '../../../runtime/authoring/index.ts';
import { argument, clamp, intOf, toInt } from '../../shared/messages.ts';
import { byFloat, floatsOf, onFloat } from '../parts.ts';
import { NoteCounts } from './notes.ts';
import { BEND, CONTROLLER, KEY_PRESSURE, MidiStream, NOTE_OFF, NOTE_ON, PRESSURE, PROGRAM } from './stream.ts';

const BYTES_IN = { in: control('A byte.') };
const BYTES_OUT = { out: control('Each byte.') };
const CHANNEL = control('The channel, from 1.');
const HIRES = { hires: { help: 'Bends run from 0 to 127 (0), from −1 to 1 (1), or from −8192 to 8191 (2).' } };

function sendBytes({ outlets: [out] }: Box, kind: number, channel: number, ...data: number[]): void {
  out.float((kind << 4) | (channel >= 1 ? (toInt(channel) - 1) & 15 : 0));
  for (const byte of data) out.float(toInt(byte));
}

const midiparse = defineControl({
  name: 'midiparse',
  help: 'Sorts MIDI bytes into kinds of message.',
  example: '[loadbang] -> (144, 60, 100) -> [cyclone/midiparse] -> [print note]',
  inlets: { in: control('A byte; a bang forgets an unfinished message.') },
  outlets: {
    note: control('Pitch and velocity.'),
    keypressure: control('Pressure and pitch.'),
    controller: control('Value and number.'),
    program: control('The program.'),
    pressure: control("The channel's pressure."),
    bend: control('The pitch bend.'),
    channel: CHANNEL,
  },
  attributes: HIRES,
  create({ outlets }) {
    let resolution = 0;
    function bend(low: number, high: number): number {
      const centred = (high << 7) + low - 8192;
      return resolution === 0 ? high : resolution === 2 ? centred : (centred + 8192) / 8191.5 - 1;
    }
    const stream = new MidiStream((kind, channel, first, second) => {
      const outlet = outlets[Math.max(0, kind - NOTE_ON)];
      outlets[6].float(channel + 1);
      if (kind <= NOTE_ON) outlet.list([first, kind === NOTE_ON ? second : 0]);
      else if (kind <= CONTROLLER) outlet.list([second, first]);
      else outlet.float(kind === BEND ? bend(first, second) : first);
    });
    const hires = byFloat((value) => (resolution = clamp(toInt(value), 0, 2)));
    return { inlets: [{ float: stream.take, bang: () => stream.reset(), messages: { hires } }] };
  },
});

const midiformat = defineControl({
  name: 'midiformat',
  help: 'Turns notes and other messages into MIDI bytes.',
  example: '[loadbang] -> (60 100) -> [cyclone/midiformat 1] -> [print]',
  args: ['channel'],
  inlets: {
    note: control('Pitch and velocity.'),
    keypressure: control('Pressure and pitch.'),
    controller: control('Value and number.'),
    program: control('The program.'),
    pressure: control("The channel's pressure."),
    bend: control('The pitch bend.'),
    channel: CHANNEL,
  },
  outlets: BYTES_OUT,
  attributes: HIRES,
  create(box) {
    let [channel, resolution] = [floatOf(box.args[0]), 0];
    const pair = (kind: number): Methods => ({
      list(atoms) {
        const [first, second] = floatsOf(atoms);
        if (second === undefined) box.warn('this inlet takes two numbers');
        else sendBytes(box, kind, channel, ...(kind === NOTE_ON ? [first, second] : [second, first]));
      },
    });
    const single = (kind: number) => onFloat((value) => sendBytes(box, kind, channel, value));
    function bend(value: number): void {
      if (resolution === 0) return sendBytes(box, BEND, channel, 0, clamp(value, 0, 127));
      const whole = clamp(toInt(resolution === 1 ? (value + 1) * 8192 : toInt(value) + 8192), 0, 16383);
      sendBytes(box, BEND, channel, whole & 127, whole >> 7);
    }
    const hires = byFloat((value) => (resolution = clamp(toInt(value), 0, 2)));
    return {
      inlets: [
        { ...pair(NOTE_ON), messages: { hires } },
        pair(KEY_PRESSURE),
        pair(CONTROLLER),
        single(PROGRAM),
        single(PRESSURE),
        { float: bend },
        onFloat((value) => (channel = value)),
      ],
    };
  },
});

const midiflush = defineControl({
  name: 'midiflush',
  help: 'Passes MIDI bytes, and on a bang ends the notes that still sound.',
  example: '[loadbang] -> (144, 60, 100, bang) -> [cyclone/midiflush] -> [print]',
  inlets: BYTES_IN,
  outlets: BYTES_OUT,
  messages: { clear: 'Forgets the notes.' },
  create(box) {
    const sounding = new NoteCounts();
    const stream = new MidiStream((kind, channel, pitch, velocity) => {
      if (kind <= NOTE_ON) sounding.note(channel * 128 + pitch, kind === NOTE_ON && velocity > 0);
    });
    function float(value: number): void {
      if (value < 0 || value >= 256) return;
      stream.take(value);
      box.outlets[0].float(toInt(value));
    }
    const bang = () => sounding.flush((key) => sendBytes(box, NOTE_ON, (key >> 7) + 1, key & 127, 0));
    return { inlets: [{ float, bang, messages: { clear: () => sounding.clear() } }] };
  },
});

const reader = (
  name: string,
  help: string,
  sample: string,
  outlets: Ports,
  valuesOf: (kind: number, first: number, second: number) => number[] | false,
) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (${sample}) -> [cyclone/${name}] -> [print]`,
    args: [argument('channel', 'float', 'Only this one. Without it, a last outlet gives the channel.')],
    inlets: BYTES_IN,
    outlets: ([channel]) => (intOf(channel) === 0 ? { ...outlets, channel: CHANNEL } : outlets),
    create(box) {
      const wanted = intOf(box.args[0]);
      const stream = new MidiStream((kind, channel, first, second) => {
        const values = (wanted === 0 || wanted === channel + 1) && valuesOf(kind, first, second);
        if (values) for (let i = box.outlets.length - 1; i >= 0; i--) box.outlets[i].float(values[i] ?? channel + 1);
      });
      return { inlets: [{ float: stream.take }] };
    },
  });

const writer = (
  name: string,
  help: string,
  inlets: Ports,
  first: number,
  bytesOf: (values: number[]) => number[] | false,
) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> (64) -> [cyclone/${name} 1] -> [print]`,
    args: ['channel'],
    inlets: { ...inlets, channel: CHANNEL },
    outlets: BYTES_OUT,
    create(box) {
      const values = [...Object.keys(inlets).map((_, i) => (i ? 0 : first)), intOf(box.args[0]) || 1];
      function bang(): void {
        const bytes = values[0] >= 0 && values.at(-1)! > 0 && bytesOf(values);
        if (bytes) sendBytes(box, bytes[0], values.at(-1)!, ...bytes.slice(1));
      }
      function float(value: number): void {
        values[0] = toInt(value);
        bang();
      }
      return { inlets: values.map((_, i) => (i ? onFloat((value) => (values[i] = toInt(value))) : { float, bang })) };
    },
  });

const WHOLE_BEND = { bend: control('From 0 to 16383.') };
const BEND_BYTES = { high: control('The upper seven bits.'), low: control('The lower seven bits.') };
const RELEASE = {
  pitch: control('The pitch.'),
  velocity: control('The velocity of its start or its release.'),
  on: control('1 for a start, 0 for a release.'),
};

export const bytes = [
  midiparse,
  midiformat,
  midiflush,
  reader(
    'xbendin',
    'Reads pitch bends of 14 bits from MIDI bytes.',
    '224, 0, 64',
    WHOLE_BEND,
    (kind, low, high) => kind === BEND && [(high << 7) + low],
  ),
  reader(
    'xbendin2',
    'Reads both bytes of pitch bends from MIDI bytes.',
    '224, 0, 64',
    BEND_BYTES,
    (kind, low, high) => kind === BEND && [high, low],
  ),
  reader(
    'xnotein',
    'Reads notes with their release velocities from MIDI bytes.',
    '128, 60, 90',
    RELEASE,
    (kind, pitch, velocity) => kind <= NOTE_ON && [pitch, velocity, kind === NOTE_ON && velocity > 0 ? 1 : 0],
  ),
  writer(
    'xbendout',
    'Writes a pitch bend of 14 bits as MIDI bytes.',
    WHOLE_BEND,
    8192,
    ([bend]) => bend < 16384 && [BEND, bend & 127, bend >> 7],
  ),
  writer(
    'xbendout2',
    'Writes a pitch bend from its two bytes.',
    BEND_BYTES,
    64,
    ([high, low]) => high < 128 && low >= 0 && low < 128 && [BEND, low, high],
  ),
  writer(
    'xnoteout',
    'Writes notes with their release velocities as MIDI bytes.',
    RELEASE,
    -1,
    ([pitch, velocity, isOn]) => pitch < 128 && [isOn ? NOTE_ON : NOTE_OFF, pitch, velocity & 127],
  ),
];
