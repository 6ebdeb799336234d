/** MIDI out. Each message goes to the name `#midiout` as its time in ms, its port from 0, and its bytes. */
import { control, defineControl, floatOf, TICKS_PER_MILLISECOND } from '../../../runtime/authoring/index.ts';
import { argument, clamp, toInt } from '../../shared/messages.ts';

const dataByte = (value: number) => clamp(toInt(value), 0, 127);

const CHANNEL = 'The channel, from 1. From 17 on, it is one of a further port.';

interface Kind {
  readonly status: number;
  /** Each inlet but that of the channel, with its help. The first sends. */
  readonly inlets: Readonly<Record<string, string>>;
  /** Whether the second inlet has an argument, before that of the channel. */
  readonly hasArgument?: boolean;
  data(first: number, second: number): number[];
}

function output(name: string, what: string, { status, inlets, hasArgument, data }: Kind) {
  const [, second] = Object.keys(inlets);
  /** Where the channel is among the arguments. */
  const last = hasArgument ? 1 : 0;
  const ports = Object.entries({ ...inlets, channel: CHANNEL });
  return defineControl({
    name,
    help: `Sends ${what} to the MIDI output, which \`--midi-out\` keeps.`,
    example: `[loadbang] -> (60) -> [${name}]`,
    args: [argument('defaults', 'rest', `The first ${hasArgument ? `${second} and ` : ''}channel.`)],
    inletOfArgument: (index) => (index <= last ? ports.length - 1 - last + index : undefined),
    inlets: Object.fromEntries(ports.map(([port, help]) => [port, control(help)])),
    outlets: {},
    create(box) {
      const out = box.channel('#midiout');
      let [held, channel] = [hasArgument ? floatOf(box.args[0]) : 0, floatOf(box.args[last])];
      function send(value: number): void {
        const index = Math.max(0, toInt(channel - 1));
        if (out.isHeard)
          out.list([box.now() / TICKS_PER_MILLISECOND, index >> 4, status + (index & 15), ...data(value, held)]);
      }
      const middle = second ? [{ float: (value: number) => void (held = value) }] : [];
      return { inlets: [{ float: send }, ...middle, { float: (value) => void (channel = value) }] };
    },
  });
}

function bendBytes(bend: number): number[] {
  const value = clamp(toInt(bend) + 8192, 0, 16383);
  return [value & 127, value >> 7];
}

const midiout = defineControl({
  name: 'midiout',
  help: 'Sends bytes to the MIDI output, which `--midi-out` keeps.',
  example: '[loadbang] -> (144 60 100) -> [midiout]',
  args: [argument('defaults', 'rest', 'The first port.')],
  inletOfArgument: (index) => (index === 0 ? 1 : undefined),
  inlets: { byte: control('A byte, or a list of them.'), port: control('The port, from 1.') },
  outlets: {},
  create(box) {
    const out = box.channel('#midiout');
    let port = floatOf(box.args[0]);
    const send = (bytes: readonly number[]) =>
      out.list([
        box.now() / TICKS_PER_MILLISECOND,
        Math.max(0, toInt(port - 1)),
        ...bytes.map((byte) => toInt(byte) & 255),
      ]);
    return {
      inlets: [
        { list: (atoms) => send(atoms.filter((atom) => typeof atom === 'number')) },
        { float: (value) => void (port = value) },
      ],
    };
  },
});

export const outputs = [
  output('noteout', 'notes', {
    status: 0x90,
    inlets: { pitch: 'The pitch.', velocity: 'The velocity; 0 ends the note.' },
    data: (pitch, velocity) => [dataByte(pitch), dataByte(velocity)],
  }),
  output('ctlout', 'control changes', {
    status: 0xb0,
    inlets: { value: 'From 0 to 127.', controller: "The controller's number." },
    hasArgument: true,
    data: (value, controller) => [dataByte(controller), dataByte(value)],
  }),
  output('pgmout', 'program changes', {
    status: 0xc0,
    inlets: { program: 'From 1 to 128.' },
    data: (program) => [dataByte(program - 1)],
  }),
  output('bendout', 'pitch bends', { status: 0xe0, inlets: { bend: 'From -8192 to 8191.' }, data: bendBytes }),
  output('touchout', 'channel pressure', {
    status: 0xd0,
    inlets: { pressure: 'From 0 to 127.' },
    data: (pressure) => [dataByte(pressure)],
  }),
  output('polytouchout', 'the pressure on single keys', {
    status: 0xa0,
    inlets: { pressure: 'From 0 to 127.', pitch: 'The key.' },
    data: (pressure, pitch) => [dataByte(pitch), dataByte(pressure)],
  }),
  midiout,
];
