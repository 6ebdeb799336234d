/** The engine's audio input and output. */
import {
  type Atoms,
  buffer,
  channelCount,
  control,
  defineMultichannel,
  floatOf,
  type MultichannelInstance,
  numbered,
  type Real,
  type Setup,
  signal,
  type SignalBox,
} from '../../../runtime/authoring/index.ts';

const BUS_SIZE = 64;

const wholeOf = (atoms: Atoms) => atoms.map((atom) => Math.trunc(floatOf(atom)));
const channelsOf = (args: Atoms) => (args.length > 0 ? wholeOf(args) : [1, 2]);

/** The names by which a kernel knows its buses: one for each channel of each port. */
const busName = (port: number, channel: number) => `bus${port}.${channel}`;

function portsFor(args: Atoms, stem: string) {
  if (args.length === 0) return { left: signal('Channel 1.'), right: signal('Channel 2.') };
  return numbered(stem, args.length, signal('One channel.'));
}

/** Port `i` covers `counts[i]` channels of the input or output, from `firsts[i]` on. */
function bindBuses(box: SignalBox, direction: 'in' | 'out', firsts: readonly number[], counts: readonly number[]) {
  firsts.forEach((first, port) => {
    for (let i = 0; i < (counts[port] ?? 1); i++) box.bind(busName(port, i), box.bus(direction, first + i));
  });
}

const checkingBlockSize =
  (box: SignalBox) =>
  ({ blockSize }: Setup): void => {
    if (blockSize !== BUS_SIZE) box.warn(`it is silent, because it works only in blocks of ${BUS_SIZE}`);
  };

const replaced = (channels: readonly number[], atoms: Atoms) => {
  const given = wholeOf(atoms);
  return channels.map((channel, port) => given[port] ?? channel);
};

export const dac = defineMultichannel({
  name: 'dac~',
  help: "Adds signals to the patch's output. A multichannel cord fills the channels from its inlet's on.",
  example: '[osc~ 440] -> [*~ 0.1] => [dac~]',
  args: [{ name: 'channels', type: 'rest', help: 'Channel numbers from 1. Default: 1 2.' }],
  messages: { 'set N…': 'Changes the channels.' },
  inlets: (args) => portsFor(args, 'in'),
  outlets: {},
  create(box) {
    let firsts = channelsOf(box.args);
    let counts: number[] = [];
    const bind = () => bindBuses(box, 'out', firsts, counts);
    bind();
    function set(atoms: Atoms): void {
      firsts = replaced(firsts, atoms);
      bind();
    }
    return {
      inlets: [{ messages: { set } }],
      // The buses are bound as soon as the counts are known, because the highest of them sizes the output.
      channels(inlets) {
        counts = Object.values(inlets);
        bind();
        return [];
      },
      prepare: checkingBlockSize(box),
    };
  },
  kernel(inputs: Readonly<Record<string, readonly Real[]>>, { blockSize }) {
    if (blockSize !== BUS_SIZE) return;
    Object.values(inputs).forEach((channels, port) =>
      channels.forEach((x, channel) => buffer(busName(port, channel)).addBlock(0, x)),
    );
  },
});

const isOneCord = (args: Atoms) => args[0] === '-m';

/** `[adc~ -m COUNT FIRST]` */
function oneCord(box: SignalBox): MultichannelInstance {
  let count = 0;
  function set(atoms: Atoms): void {
    const [wanted, first] = wholeOf(atoms);
    const before = count;
    count = wanted >= 1 ? channelCount(wanted) : 2;
    bindBuses(box, 'in', [first >= 1 ? first : 1], [count]);
    if (count !== before) box.recompile();
  }
  set(box.args.slice(1));
  return { inlets: [{ messages: { set } }], channels: () => count };
}

function cordEach(box: SignalBox): MultichannelInstance {
  let channels = channelsOf(box.args);
  function set(atoms: Atoms): void {
    channels = replaced(channels, atoms);
    bindBuses(box, 'in', channels, []);
  }
  set([]);
  return { inlets: [{ messages: { set } }] };
}

export const adc = defineMultichannel({
  name: 'adc~',
  help: "The patch's input: `--input`, or the sound device.",
  example: '[adc~] => [dac~]',
  args: [
    {
      name: 'channels',
      type: 'rest',
      help: 'Channel numbers from 1. Default: 1 2. `-m COUNT FIRST` gives that many on one multichannel cord.',
    },
  ],
  messages: { 'set N…': 'Changes the channels; with `-m`, their count and the first.' },
  inlets: { in: control('Messages.') },
  outlets: (args) => (isOneCord(args) ? { out: signal('All the channels.') } : portsFor(args, 'out')),
  create: (box) => ({ ...(isOneCord(box.args) ? oneCord : cordEach)(box), prepare: checkingBlockSize(box) }),
  kernel: (_, { blockSize, outletChannels }) =>
    outletChannels.map((count, port) =>
      Array.from({ length: count }, (_, i) => (blockSize === BUS_SIZE ? buffer(busName(port, i)).readBlock(0) : 0)),
    ),
});
