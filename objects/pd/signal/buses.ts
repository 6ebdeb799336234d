/** Signals without cords. A reader that is sorted before its writer hears it one block late. */
import {
  type Atoms,
  buffer,
  control,
  defineSignal,
  flush,
  type Setup,
  signal,
  type SignalBox,
  type SignalInstance,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { CHANNELS_ARGUMENT, CHANNELS_MESSAGE, ChannelWidth } from '../../shared/channel-width.ts';
import {
  type BufferNames,
  bufferNamesOf,
  NamedBufferRef,
  NamedBuffer,
  nameArgument,
  publish,
  writing,
} from '../../shared/named-buffer.ts';

const SENDS = bufferNamesOf('send~');
const CATCHES = bufferNamesOf('catch~');

type Side = 'reads' | 'writes';

function channelsOf(box: SignalBox, side: Side, widthOf: () => ChannelWidth | undefined) {
  return side === 'writes' ? writing(box, widthOf) : { channels: () => widthOf()?.count ?? 1, warnOfLoss() {} };
}

const owning =
  (directory: BufferNames<NamedBuffer>, side: Side) =>
  (box: SignalBox): SignalInstance => {
    const named = new NamedBuffer(box, new ChannelWidth(box, box.args[1], 54));
    const { channels, warnOfLoss } = channelsOf(box, side, () => named.width);
    return {
      inlets: [{ messages: { channels: named.width.set } }],
      channels,
      dispose: publish(box, directory, named),
      prepare(setup, build) {
        warnOfLoss();
        if (named.samples.length !== setup.blockSize) named.samples.resize(setup.blockSize);
        box.bind('bus', named.samples);
        named.announce(setup, build);
      },
    };
  };

const following =
  (directory: BufferNames<NamedBuffer>, side: Side) =>
  (box: SignalBox): SignalInstance => {
    let own: Setup | undefined;
    const follower = new NamedBufferRef(box, directory, (named) => {
      const theirs = named?.setup?.blockSize;
      const isMismatched = own !== undefined && theirs !== undefined && theirs !== own.blockSize;
      if (isMismatched) box.warn(`[${directory.owner} ${follower.name}] has another block size, ${theirs}`);
      box.bind('bus', isMismatched ? undefined : named?.samples);
    });
    const { channels, warnOfLoss } = channelsOf(box, side, () => follower.width);
    function set([name]: Atoms): void {
      const before = follower.width?.count ?? 1;
      follower.attach(symbolOf(name));
      if (before !== (follower.width?.count ?? 1)) box.recompile();
    }
    return {
      inlets: [{ messages: { set } }],
      channels,
      dispose: () => follower.detach(),
      prepare(setup) {
        warnOfLoss();
        own = setup;
        follower.attach();
      },
    };
  };

const SEND_EXAMPLE = '[osc~ 440] -> [send~ tone]\n[receive~ tone] -> [*~ 0.1] => [dac~]';
const THROW_EXAMPLE = '[osc~ 440], [osc~ 550] -> [throw~ mix]\n[catch~ mix] -> [*~ 0.1] => [dac~]';

const send = defineSignal({
  name: 'send~',
  aliases: ['s~'],
  help: 'Sends a signal to every [receive~] of its name.',
  example: SEND_EXAMPLE,
  args: [nameArgument('The name, which no other [send~] may have.'), CHANNELS_ARGUMENT],
  messages: CHANNELS_MESSAGE,
  inlets: { in: signal('The signal.') },
  outlets: {},
  create: owning(SENDS, 'writes'),
  kernel: ({ in: x }) => buffer('bus').writeBlock(0, flush(x)),
});

const receive = defineSignal({
  name: 'receive~',
  aliases: ['r~'],
  help: 'Gives the signal of a [send~].',
  example: SEND_EXAMPLE,
  args: [nameArgument('The name of the [send~].')],
  inlets: { in: control('Takes `set`.') },
  outlets: { out: signal('The signal.') },
  messages: { 'set NAME': 'Listens to another [send~].' },
  create: following(SENDS, 'reads'),
  kernel: () => buffer('bus').readBlock(0),
});

const thrower = defineSignal({
  name: 'throw~',
  help: 'Adds a signal to a [catch~].',
  example: THROW_EXAMPLE,
  args: [nameArgument('The name of the [catch~].')],
  inlets: { in: signal('The signal.') },
  outlets: {},
  messages: { 'set NAME': 'Throws to another [catch~].' },
  create: following(CATCHES, 'writes'),
  kernel: ({ in: x }) => buffer('bus').addBlock(0, x),
});

const catcher = defineSignal({
  name: 'catch~',
  help: 'Gives the sum of every [throw~] of its name.',
  example: THROW_EXAMPLE,
  args: [nameArgument('The name, which no other [catch~] may have.'), CHANNELS_ARGUMENT],
  messages: CHANNELS_MESSAGE,
  inlets: { in: control('Takes `channels`.') },
  outlets: { out: signal('The sum.') },
  create: owning(CATCHES, 'reads'),
  kernel() {
    const bus = buffer('bus');
    const sum = flush(bus.readBlock(0));
    bus.writeBlock(0, 0);
    return sum;
  },
});

export const buses = [send, receive, thrower, catcher];
