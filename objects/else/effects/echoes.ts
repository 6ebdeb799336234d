/** Delays that are whole effects. */
import {
  add,
  type Atoms,
  type Box,
  buffer,
  cell,
  clamp,
  delayLine,
  double,
  dual,
  eq,
  floatOf,
  flush,
  int,
  type Int,
  lt,
  max,
  monitor,
  mul,
  Registry,
  type SampleBuffer,
  sampleIndex,
  select,
  setting,
  type Setup,
  signal,
  state,
  sub,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { stateVariable, tuning } from '../../shared/dsp/cookbook.ts';
import { exp2 } from '../../shared/dsp/index.ts';
import { duration } from '../envelopes/gated.ts';
import { FILTER_INPUT } from '../filters/ports.ts';
import { weighted } from '../panning/arrays.ts';
import { equalPower, panned } from '../panning/stereo.ts';
import { listArgument, type Messages, signalObject } from '../parts/declare.ts';
import { onTone } from '../parts/examples.ts';
import { samplesOf, softClip, withoutDc } from '../parts/kernels.ts';
import { CLEAR, recompiling } from '../parts/modes.ts';
import { interpolate } from '../parts/tables.ts';
import { clearableLine, emptyLine, lineLength } from './delays.ts';

const LONGEST_ECHO = 5000;

const pingPong = signalObject({
  name: 'ping.pong~',
  help: 'Echoes that alternate between left and right.',
  example: panned('ping.pong~ 200 0.5'),
  args: ['time', 'feedback'],
  inlets: {
    in: FILTER_INPUT,
    time: dual({ help: 'The time between echoes on one side.', unit: 'ms', range: [0, LONGEST_ECHO] }),
    feedback: dual({ help: 'The gain from each echo to the next on its side.', range: [-1, 1] }),
  },
  outlets: { left: signal('The input and its echoes.'), right: signal('The same, half the time later.') },
  kernel({ in: x, time, feedback: gain }, { rate }) {
    const [line, delay] = [delayLine(lineLength((LONGEST_ECHO * rate) / 1000)), samplesOf(time, rate)];
    const [left, right] = [add(x, mul(gain, line.read(delay))), line.read(mul(delay, 0.5))];
    line.write(left);
    return [left, right];
  },
});

const revdelay = signalObject({
  name: 'revdelay~',
  help: 'Plays each stretch of its input backwards, once it has passed.',
  example: onTone('revdelay~ 50'),
  args: ['resize'],
  inlets: { in: FILTER_INPUT },
  outlets: { out: signal('The reversed signal.') },
  attributes: { resize: { help: 'The length of a stretch.', unit: 'ms', default: 1000 } },
  messages: CLEAR,
  create(box) {
    function resize(time: Atoms): void {
      recompiling(box, 'resize').resize(time);
      box.clearState();
      emptyLine(box)();
    }
    return { inlets: [{ messages: { clear: emptyLine(box), resize } }] };
  },
  variant: (box) => box.parameter('resize').get(),
  kernel({ in: x }, { rate, variant: time }) {
    const length = lineLength((time * rate) / 1000);
    const [line, count] = [clearableLine(lineLength(2 * length)), state('f64')];
    line.write(x);
    count.set(select(lt(count.value, length - 1), add(count.value, 1), 0));
    return line.read(mul(count.value, 2));
  },
});

const filterdelay = signalObject({
  name: 'filterdelay~',
  help: 'An echo that passes through a low-pass filter and a soft clipper each time round.',
  example: onTone('filterdelay~ -cutoff 2000 300 0.6'),
  flags: { '-cutoff HZ': 'As `cutoff`.', '-reson N': 'As `reson`.', '-wet N': 'As `wet`.' },
  args: ['time', 'feedback'],
  inlets: {
    in: FILTER_INPUT,
    time: duration('The delay.'),
    feedback: dual({ help: 'The gain from each echo to the next.' }),
  },
  outlets: { out: signal('The mix.') },
  attributes: {
    cutoff: { help: "The filter's cutoff.", unit: 'Hz', default: 20000 },
    reson: { help: 'Its resonance.', range: [0, 1] },
    wet: { help: 'The share of the echoes in the mix.', default: 0.5, range: [0, 1] },
    freeze: { help: 'Unless 0, it takes no input, and repeats what it holds.' },
  },
  messages: CLEAR,
  create: (box) => ({ inlets: [{ messages: { clear: emptyLine(box) } }] }),
  kernel({ in: x, time, feedback: gain, cutoff, reson, wet, freeze }, { rate }) {
    const line = clearableLine(lineLength((LONGEST_ECHO * rate) / 1000));
    const late = line.readSmoothly(max(1, samplesOf(time, rate)), 1);
    const filtered = stateVariable(late, tuning(cutoff, rate), mul(Math.SQRT1_2, exp2(mul(reson, 4)))).low;
    const echo = withoutDc(softClip(filtered), 1 - (2 * Math.PI * 5) / rate);
    line.write(select(eq(freeze, 0), add(x, mul(gain, echo)), late));
    return weighted([x, echo], equalPower(sub(mul(2, wet), 1)));
  },
});

/** What a [del.in~] shares with its readers: a ring of samples, and the index after the newest. */
interface SharedLine {
  readonly samples: SampleBuffer;
  readonly head: SampleBuffer;
  /** The signal graph in which its writer was last prepared. */
  build: number;
}

const sharedLines = () => new Registry<SharedLine>();
const SAMPLES_FLAG = { '-samps': 'Times are in samples.' };
const LINE_NAME = listArgument('name and time', "The line's name, by default one for the whole patch, then");
const SHARED_EXAMPLE = '[osc~ 440] -> [else/del.in~ echo 100]\n[else/del.out~ echo 50] -> [*~ 0.1] => [dac~]';

const lineName = (box: Box, rest: Atoms) => symbolOf(rest[0], `line of ${box.canvas.owner.dollarZero}`);
const timeIn = (rest: Atoms) => floatOf(rest.find((atom) => typeof atom === 'number'));

const writer = signalObject({
  name: 'del.in~',
  help: 'Writes a delay line for [del.out~].',
  example: SHARED_EXAMPLE,
  flags: SAMPLES_FLAG,
  args: [{ ...LINE_NAME, help: `${LINE_NAME.help} its length.` }],
  inlets: { in: signal('The signal.') },
  outlets: { order: monitor('Silence. A cord from here makes a reader run after it.') },
  attributes: { freeze: { help: 'Unless 0, it takes no input, and repeats what it holds.' } },
  messages: { ...CLEAR, 'size N': 'Changes its length.' },
  create(box, { rest, flags }) {
    const line: SharedLine = { samples: box.allocate(0), head: box.allocate(1), build: -1 };
    let time = timeIn(rest);
    function resize(): void {
      const { rate, blockSize } = box.blocking();
      const length = lineLength(time * (flags.has('samps') ? 1 : rate / 1000)) + blockSize + 2;
      if (length === line.samples.length) return;
      line.samples.resize(length);
      line.head.samples.fill(0);
    }
    const messages: Messages = {
      clear: () => void line.samples.samples.fill(0),
      size: ([next]) => {
        time = floatOf(next);
        resize();
      },
    };
    box.bind('line', line.samples);
    box.bind('head', line.head);
    function prepare(_: Setup, build: number): void {
      resize();
      line.build = build;
    }
    return {
      inlets: [{ messages }],
      prepare,
      channels: () => 1,
      dispose: box.shared(sharedLines).define(lineName(box, rest), line),
    };
  },
  kernel({ in: x, freeze }, { blockSize }) {
    const [line, head] = [buffer('line'), buffer('head')];
    const first = int.bitsOf(head.read(0));
    const wrapped = (index: Int) => int.select(int.lt(index, line.length), index, int.sub(index, line.length));
    line.write(int.select(eq(freeze, 0), wrapped(int.add(first, sampleIndex)), -1), flush(x));
    head.write(0, int.fromBits(wrapped(int.add(first, blockSize))));
    return 0;
  },
});

/** How many samples the writer has yet to write in this block when the reader runs. */
const WRITER_LAG = cell('writer lag', 'f32');

const reader = signalObject({
  name: 'del.out~',
  help: 'Reads the line of a [del.in~], at a delay that may vary.',
  example: SHARED_EXAMPLE,
  flags: SAMPLES_FLAG,
  args: [{ ...LINE_NAME, help: `${LINE_NAME.help} the delay.` }],
  inlets: { time: duration('The delay: at least a block, unless it runs after the writer.') },
  outlets: { out: signal('The delayed signal.') },
  messages: { 'set NAME': 'Reads another line.' },
  create(box, { rest }) {
    let [name, currentBuild] = [lineName(box, rest), -1];
    function attach(): void {
      const line = box.shared(sharedLines).find(name);
      if (!line) box.warn(`there is no [del.in~ ${name}]`);
      box.bind('line', line?.samples);
      box.bind('head', line?.head);
      box.cell(WRITER_LAG).set(line?.build === currentBuild ? 0 : box.blocking().blockSize);
    }
    if (rest.some((atom) => typeof atom === 'number')) box.parameter('time').set(timeIn(rest));
    const set = ([next]: Atoms) => {
      name = symbolOf(next);
      box.recompile();
    };
    return {
      inlets: [{ messages: { set } }],
      prepare: (_, build) => {
        currentBuild = build;
        attach();
      },
    };
  },
  variant: ({ args }) => args.includes('-samps'),
  kernel({ time }, { rate, blockSize, variant: isInSamples }) {
    const [line, lag] = [buffer('line'), setting(WRITER_LAG)];
    const delay = clamp(
      isInSamples ? double(time) : samplesOf(time, rate),
      lag,
      sub(int.toDouble(line.length), blockSize + 2),
    );
    // Counted back from the newest sample in the line.
    const age = add(sub(delay, lag), sub(blockSize - 1, int.toDouble(sampleIndex)));
    const newest = int.sub(int.bitsOf(buffer('head').read(0)), 1);
    return interpolate('spline', age, (back) => {
      const index = int.sub(newest, int.max(back, 0));
      return line.read(int.select(int.lt(index, 0), int.add(index, line.length), index));
    });
  },
});

export const echoes = [pingPong, revdelay, filterdelay, writer, reader];
