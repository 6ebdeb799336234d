/** Objects that rearrange or mix the channels of multichannel cords. */
import {
  type Argument,
  type Atoms,
  cell,
  channelCount,
  channelOf,
  control,
  div,
  eq,
  floatOf,
  type Methods,
  MOST_CHANNELS,
  mul,
  type MultichannelSetup,
  type ObjectDeclaration,
  portable,
  type Ports,
  select,
  setting,
  signal,
} from '../../../runtime/authoring/index.ts';
import { toInt } from '../../shared/messages.ts';
import { equalPower } from '../panning/stereo.ts';
import { listArgument, multichannelObject, numberArgument } from '../parts/declare.ts';
import { sumOf } from '../parts/kernels.ts';
import { isSet, recompiling } from '../parts/modes.ts';
import { numbersOf, times, wholeWithin } from '../parts/numbers.ts';
import { ALL_CHANNELS, onChannels, portCount, signalsIn, signalsOut } from '../parts/ports.ts';

const CHANNELS_IN = { in: signal('The channels.') };
type Route = <Channel>(
  inlets: readonly (readonly Channel[])[],
  numbers: readonly number[],
) => (readonly (Channel | undefined)[])[];

interface Router {
  readonly name: string;
  readonly help: string;
  readonly args: readonly Argument[];
  /** Arguments for the example. */
  readonly shown: string;
  readonly inlets?: (args: Atoms) => Ports;
  readonly outlets?: (args: Atoms) => Ports;
  /** The place among the arguments from which a float or a list to the first inlet replaces them. */
  readonly steered?: number;
  readonly route: Route;
}

/** An outlet always has a channel, if only a silent one. */
function router({ name, help, args, shown, inlets, outlets, steered, route }: Router): ObjectDeclaration {
  return multichannelObject<string>({
    name,
    help,
    example: onChannels(`${name} ${shown}`),
    args,
    inlets: inlets ?? CHANNELS_IN,
    outlets: outlets ?? ALL_CHANNELS,
    create(box) {
      let numbers = box.args.filter((atom) => typeof atom === 'number').map(toInt);
      function list(atoms: Atoms): void {
        numbers = [...times(steered!, (i) => numbers[i] ?? 0), ...numbersOf(atoms).map(toInt)];
        box.recompile();
      }
      return {
        inlets: steered === undefined ? [] : [{ list, float: (value) => list([value]) }],
        route: (given) =>
          route(given, numbers).map((one) => (one.length > 0 ? one.slice(0, MOST_CHANNELS) : [undefined])),
      };
    },
  });
}

const manyInlets = (args: Atoms) => signalsIn(portCount(args, 0, 2));
const INLET_COUNT = numberArgument('inlets', 'Default: 2.');
const partCount = (count: number | undefined) => wholeWithin(count, 2, 512);

const ROUTERS: readonly Router[] = [
  { name: 'nop~', help: 'Passes its input on.', args: [], shown: '', route: ([all]) => [all] },
  {
    name: 'merge~',
    help: 'Puts the channels of several cords on one.',
    args: [INLET_COUNT],
    shown: '2',
    inlets: manyInlets,
    route: (all) => [all.flat()],
  },
  {
    name: 'lace~',
    help: 'Interleaves the channels of several cords.',
    args: [listArgument('inlets', 'How many. Default: 2.')],
    shown: '2',
    inlets: manyInlets,
    route: (all) => [
      times(Math.max(...all.map(({ length }) => length)), (i) => all.flatMap((one) => one.slice(i, i + 1))).flat(),
    ],
  },
  {
    name: 'delace~',
    help: 'Deals the channels of a cord to its outlets in turn.',
    args: [listArgument('outlets', 'How many. Default: 2.')],
    shown: '2',
    outlets: (args) => signalsOut(portCount(args, 0, 2)),
    route: ([all], [count]) => times(partCount(count), (k) => all.filter((_, i) => i % partCount(count) === k)),
  },
  {
    name: 'select~',
    help: 'Passes one of its inlets, with all its channels.',
    args: [INLET_COUNT, numberArgument('inlet', 'Which, from 1. With 0, none. A float sets it too.')],
    shown: '2 1',
    inlets: manyInlets,
    steered: 1,
    route: (all, [, chosen = 0]) => [all[Math.min(chosen, all.length) - 1] ?? []],
  },
  {
    name: 'pick~',
    help: 'Passes one channel of a cord.',
    args: [numberArgument('channel', 'From 1, or from -1 at the end. A float sets it too.')],
    shown: '2',
    steered: 0,
    route: ([all], [chosen = 0]) => [[chosen === 0 ? undefined : all.at(chosen > 0 ? chosen - 1 : chosen)]],
  },
  {
    name: 'get~',
    help: 'Passes some channels of a cord, in any order.',
    args: [listArgument('channels', 'From 1. With 0, silence. A list sets them too.')],
    shown: '3 1',
    steered: 0,
    route: ([all], chosen) => [chosen.map((one) => all[Math.min(one, all.length) - 1])],
  },
  {
    name: 'slice~',
    help: 'Splits the channels of a cord in two.',
    args: [numberArgument('place', 'How many go left, or if negative, right. A float sets it too.')],
    shown: '2',
    outlets: () => signalsOut(2),
    steered: 0,
    route: ([all], [place = 0]) => [all.slice(0, place), all.slice(place)],
  },
  {
    name: 'unmerge~',
    help: 'Splits the channels of a cord into equal groups, and gives the rest on its last outlet.',
    args: [numberArgument('groups', 'Default: 2.'), numberArgument('size', 'Default: 1. A float sets it too.')],
    shown: '2 2',
    outlets: (args) => signalsOut(portCount(args, 0, 2) + 1),
    steered: 1,
    route([all], [count, wanted = 1]) {
      const size = Math.max(wanted, 1);
      return [
        ...times(partCount(count), (k) => all.slice(k * size, (k + 1) * size)),
        all.slice(partCount(count) * size),
      ];
    },
  },
  {
    name: 'repeat~',
    help: 'Repeats the channels of a cord.',
    args: [numberArgument('times', 'Default: 1. A float sets it too.')],
    shown: '2',
    steered: 0,
    route: ([all], [count = 1]) => [times(channelCount(count * all.length), (i) => channelOf(all, i))],
  },
];

const counter = multichannelObject({
  name: 'nchs~',
  help: 'Gives the number of channels of a cord, when audio starts and on a bang.',
  example: '[else/sine~ -mc 220 330] -> [else/nchs~] -> [print]',
  inlets: CHANNELS_IN,
  outlets: { out: control('The number.') },
  create(box) {
    let count = 0;
    const bang = () => box.outlets[0].float(count);
    const clock = box.clock(bang);
    function prepare({ channels }: MultichannelSetup<'in'>): void {
      if (channels.in !== count) clock.delay(0);
      count = channels.in;
    }
    return { inlets: [{ bang }], prepare };
  },
  kernel: () => {},
});

const summer = multichannelObject({
  name: 'sum~',
  help: 'Adds up the channels of a cord.',
  example: onChannels('sum~'),
  args: ['sum'],
  inlets: CHANNELS_IN,
  outlets: { out: signal('The sum.') },
  attributes: { sum: { help: 'With 0, the channels pass unchanged.', default: 1 } },
  create: (box) => ({
    inlets: [{ messages: recompiling(box, 'sum') }],
    channels: (inlets) => (isSet(box, 'sum') ? 1 : inlets.in),
  }),
  kernel: ({ in: all }, { outletChannels }) => [outletChannels[0] === 1 ? [sumOf(all)] : all],
});

const grouper = multichannelObject({
  name: 'group~',
  help: 'Adds the channels of a cord into fewer, dealing them out in turn.',
  example: onChannels('group~ 2'),
  args: ['n', 'gain'],
  inlets: CHANNELS_IN,
  outlets: ALL_CHANNELS,
  attributes: {
    n: { help: 'How many it gives.', default: 1 },
    gain: { help: 'Unless 0, each is a mean, and not a sum.' },
  },
  create: (box) => ({
    inlets: [{ messages: recompiling(box, 'n') }],
    channels: () => channelCount(box.parameter('n').get()),
  }),
  kernel: ({ in: all, gain }, { outletChannels: [count] }) => [
    times(count, (k) =>
      div(sumOf(all.filter((_, i) => i % count === k)), select(eq(gain, 0), 1, Math.ceil(all.length / count))),
    ),
  ],
});

const listed = (name: string, channel: number) => cell(`${name} ${channel}`, 'f32');
const MOST_MIXED = 64;

const mixer = multichannelObject({
  name: 'mix~',
  help: 'Mixes the channels of a cord to stereo, each with a gain and a place.',
  example: '[else/sine~ -mc 220 330] -> [else/mix~ -gain 0.1 0.1 -pan -1 1] => [dac~]',
  flags: { '-gain N…': 'As `gain`.', '-db N…': 'As `db`.', '-pan N…': 'As `pan`.' },
  inlets: {
    ...CHANNELS_IN,
    gains: signal('The gains, in place of the message.'),
    pans: signal('The places, in place of the message.'),
  },
  outlets: { left: signal('The left channel.'), right: signal('The right channel.') },
  messages: {
    'gain N…': 'Sets the gains. Default: 1.',
    'db N…': 'The same in decibels.',
    'pan N…': 'Sets the places, from -1 for left to 1 for right.',
  },
  create(box) {
    const setting =
      (name: string, convert = (value: number) => value) =>
      (atoms: Atoms) =>
        times(MOST_MIXED, (k) => box.cell(listed(name, k)).set(convert(floatOf(channelOf(atoms, k)))));
    const messages = {
      gain: setting('gain'),
      pan: setting('pan'),
      db: setting('gain', (db) => portable.pow(10, db / 20)),
    };
    const inlet = (list: (atoms: Atoms) => void): Methods => ({ list, float: (value) => list([value]) });
    messages.gain([1]);
    return { inlets: [{ messages }, inlet(messages.gain), inlet(messages.pan)], channels: () => 1 };
  },
  kernel({ in: all, gains, pans }, { connected }) {
    const pairs = all.map((x, k) => {
      const gain = connected.gains ? channelOf(gains, k) : setting(listed('gain', k % MOST_MIXED));
      return equalPower(connected.pans ? channelOf(pans, k) : setting(listed('pan', k % MOST_MIXED))).map((side) =>
        mul(x, mul(gain, side)),
      );
    });
    return [0, 1].map((side) => [sumOf(pairs.map((pair) => pair[side]))]);
  },
});

export const channelObjects = [...ROUTERS.map(router), counter, summer, grouper, mixer];
