/** The engine's audio input and output. */
import {
  type Atoms,
  buffer,
  control,
  defineSignal,
  floatOf,
  numbered,
  signal,
  type SignalBox,
  type SignalInstance,
} from '../../../runtime/authoring/index.ts';

const BUS_SIZE = 64;

const channelsOf = (args: Atoms) => (args.length > 0 ? args.map((atom) => Math.trunc(floatOf(atom))) : [1, 2]);

function portsFor(args: Atoms, stem: string) {
  if (args.length === 0) return { left: signal('Channel 1.'), right: signal('Channel 2.') };
  return numbered(stem, args.length, signal('One channel.'));
}

function connectBuses(box: SignalBox, direction: 'in' | 'out'): SignalInstance {
  const channels = channelsOf(box.args);
  const bind = (channel: number, index: number) => box.bind(`bus${index}`, box.bus(direction, channel));
  channels.forEach(bind);
  const set = (atoms: Atoms) =>
    atoms.slice(0, channels.length).forEach((atom, i) => bind(Math.trunc(floatOf(atom)), i));
  return {
    inlets: [{ messages: { set } }],
    prepare({ blockSize }) {
      if (blockSize !== BUS_SIZE) box.warn(`it is silent, because it works only in blocks of ${BUS_SIZE}`);
    },
  };
}

const shared = {
  args: [{ name: 'channels', type: 'rest', help: 'Channel numbers from 1. Default: 1 2.' }],
  messages: { 'set N…': 'Changes the channels.' },
} as const;

export const dac = defineSignal({
  name: 'dac~',
  help: "Adds signals to the patch's output.",
  example: '[osc~ 440] -> [*~ 0.1] => [dac~]',
  ...shared,
  inlets: (args) => portsFor(args, 'in'),
  outlets: {},
  create: (box) => connectBuses(box, 'out'),
  kernel(inputs, { blockSize }) {
    if (blockSize === BUS_SIZE) Object.values(inputs).forEach((x, index) => buffer(`bus${index}`).addBlock(0, x));
  },
});

export const adc = defineSignal({
  name: 'adc~',
  help: "The patch's input: `--input`, or the sound device.",
  example: '[adc~] => [dac~]',
  ...shared,
  inlets: { in: control('Messages.') },
  outlets: (args) => portsFor(args, 'out'),
  create: (box) => connectBuses(box, 'in'),
  variant: (box) => channelsOf(box.args).length,
  kernel: (_, { blockSize, variant: count }) =>
    Array.from({ length: count }, (_, index) => (blockSize === BUS_SIZE ? buffer(`bus${index}`).readBlock(0) : 0)),
});
