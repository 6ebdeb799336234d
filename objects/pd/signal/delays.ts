import {
  add,
  cell,
  clamp,
  defineSignal,
  double,
  dual,
  floatOf,
  floor,
  flush,
  int,
  mul,
  type Real,
  sampleIndex,
  setting,
  type Setup,
  signal,
  steering,
  type SignalBox,
  type SignalInstance,
  sub,
} from '../../../runtime/authoring/index.ts';
import { cubic } from '../../shared/dsp/index.ts';
import { bindLine, DELAY_LINES, DelayLine, ring } from './delay-line.ts';
import { exactCubic, isExact } from './exact.ts';
import { CHANNELS_ARGUMENT, CHANNELS_MESSAGE } from '../../shared/channel-width.ts';
import { NamedBufferRef, nameArgument, publish, writing } from '../../shared/named-buffer.ts';

const ECHO = `echo = [delread~ echo 250] -> [*~ 0.5]
[loadbang] -> (0.2, 0 50) -> [vline~] -> ping.1
ping = [*~]
[osc~ 880] -> ping
ping, echo -> [delwrite~ echo 250], out
out = [*~ 1] => [dac~]`;

const delwrite = defineSignal({
  name: 'delwrite~',
  help: 'Writes a signal into a named delay line.',
  example: ECHO,
  args: [
    nameArgument('The name of the line.'),
    { name: 'length', type: 'float', help: 'The longest delay, in milliseconds.' },
    CHANNELS_ARGUMENT,
  ],
  inlets: { in: signal('The signal.') },
  outlets: {},
  messages: { clear: 'Fills the line with silence.', ...CHANNELS_MESSAGE },
  create(box) {
    const line = new DelayLine(box);
    const { channels, warnOfLoss } = writing(box, () => line.width);
    line.followers.add(() => bindLine(box, line));
    return {
      inlets: [{ messages: { clear: () => void line.samples.samples.fill(0), channels: line.width.set } }],
      channels,
      dispose: publish(box, DELAY_LINES, line),
      prepare(setup, build) {
        warnOfLoss();
        line.meet(setup, build);
        line.prepare(setup);
        line.announce(setup, build);
      },
    };
  },
  kernel: ({ in: x }, { blockSize }) => ring().append(flush(x), blockSize),
});

/** One block if the reader is sorted first, since that block is not written yet; otherwise 0. */
const UNWRITTEN = cell('unwritten', 'i32');
const REACH = cell('reach', 'i32');

/** Gives the samples of the line that are still unwritten when this reader runs. */
function meetLine(line: DelayLine | undefined, setup: Setup, build: number): number {
  const mustGrow = line?.meet(setup, build);
  if (line?.build !== build) return line?.fitsAll ? line.widest.blockSize : setup.blockSize;
  if (mustGrow) {
    line.prepare(line.setup!);
    line.announce(line.setup!, build);
  }
  return 0;
}

function reading(box: SignalBox): SignalInstance {
  let blockSize = 0;
  const follower = new NamedBufferRef(box, DELAY_LINES, (line) => {
    line?.allowReadsOf(blockSize);
    bindLine(box, line && line.reach >= blockSize ? line : undefined);
    box.cell(REACH).set(line?.reach ?? 0);
  });
  return {
    channels: ({ delay }) => Math.max(delay, follower.width?.count ?? 1),
    dispose: () => follower.detach(),
    prepare(setup, build) {
      blockSize = setup.blockSize;
      follower.attach();
      box.cell(UNWRITTEN).set(meetLine(follower.named, setup, build));
    },
  };
}

const reader = (name: string, help: string, example: string) => ({
  name,
  help,
  example,
  args: [nameArgument('The name of the [delwrite~].'), 'delay' as const],
  inlets: {
    delay: steering(dual({ help: 'The delay: a block or more, unless the writer is sorted first.', unit: 'ms' })),
  },
  outlets: { out: signal('The delayed signal.') },
  create: reading,
});

const samplesIn = (milliseconds: Real, { rate }: Setup): Real => mul(milliseconds, rate * 0.001);

const delread = defineSignal({
  ...reader('delread~', 'Reads a delay line, at a whole number of samples.', ECHO),
  kernel({ delay }, setup) {
    const wanted = int.truncate(clamp(add(double(samplesIn(delay, setup)), 0.5), 0, 1e9));
    const behind = int.min(int.add(int.max(int.sub(wanted, setting(UNWRITTEN)), 0), setup.blockSize), setting(REACH));
    const { samples, back } = ring();
    return setup.connected.delay ? samples.read(int.add(back(behind), sampleIndex)) : samples.readBlock(back(behind));
  },
});

const delread4 = defineSignal({
  ...reader(
    'delread4~',
    'Reads a delay line between its samples, for a delay that moves.',
    '[osc~ 440] -> [delwrite~ tape 20]\n[osc~ 5] -> [*~ 0.5] -> [+~ 10] -> [delread4~ tape] -> [*~ 0.1] => [dac~]',
  ),
  aliases: ['vd~'],
  create(box) {
    if (box.followsPd && floatOf(box.args[1]) !== 0) {
      box.warn('Pd ignores its second argument, so it is ignored here too', 'Send the delay to its inlet.');
      box.parameter('delay').set(0);
    }
    return reading(box);
  },
  variant: isExact,
  kernel({ delay }, setup) {
    const longest = int.toSingle(int.sub(setting(REACH), setup.blockSize));
    const wanted = clamp(sub(samplesIn(delay, setup), int.toSingle(setting(UNWRITTEN))), 1.00001, longest);
    const behind = add(wanted, int.toSingle(int.sub(setup.blockSize - 1, sampleIndex)));
    const { samples, back } = ring();
    const points = samples.readFour(back(int.add(int.truncate(behind), 3)));
    const fraction = sub(behind, floor(behind));
    return setup.variant ? exactCubic(points.reverse(), fraction, true) : cubic(points.reverse(), fraction);
  },
});

export const delays = [delwrite, delread, delread4];
