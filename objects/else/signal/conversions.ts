/** Between messages and signals. */
import {
  type Atoms,
  type Box,
  channelCount,
  channelOf,
  control,
  floatOf,
  type ObjectDeclaration,
  type Setup,
  signal,
  type SignalBox,
  suggestion,
} from '../../../runtime/authoring/index.ts';
import { variableNamed } from '../../pd/control/variables.ts';
import { drawEnvelope } from '../../pd/signal/draw-envelope.ts';
import { Envelope } from '../../pd/signal/envelope.ts';
import { reportClock } from '../../pd/signal/report-clock.ts';
import { argument, intOf } from '../../shared/messages.ts';
import {
  controlObject,
  listArgument,
  type Messages,
  multichannelObject,
  numberArgument,
  signalObject,
} from '../parts/declare.ts';
import { fedWith, shapingTone } from '../parts/examples.ts';
import { onset } from '../parts/kernels.ts';
import { sendNumbers, within } from '../parts/numbers.ts';
import { bangOnEvent, noteEvent } from '../parts/reports.ts';

/** For an object with one channel for each number of a list. */
function listChannels(box: SignalBox): { take(values: Atoms): number; channels(): number } {
  let count = 1;
  return {
    take(values) {
      if (channelCount(values.length) !== count) box.recompile();
      count = channelCount(values.length);
      return floatOf(channelOf(values, box.channelIndex));
    },
    channels: () => count,
  };
}

const DRAWN_BY_MESSAGES = {
  variant: ({ rate, isSteering }: SignalBox) => ({ engineRate: rate, isSteering }),
  kernel: (
    _: unknown,
    { rate, blockSize, variant }: Setup & { variant: { engineRate: number; isSteering: boolean } },
  ) => drawEnvelope(blockSize, rate / variant.engineRate, variant.isSteering),
};

const USUAL_RAMP = 10;

const float2sig = signalObject({
  name: 'float2sig~',
  aliases: ['f2s~'],
  help: 'Ramps to each float that it is sent. A list gives one channel for each number.',
  example: shapingTone('[loadbang] -> (1)', 'float2sig~ 50'),
  args: [
    numberArgument('time', `The time of the ramp. Default: ${USUAL_RAMP} ms.`),
    listArgument('values', 'Where it starts.'),
  ],
  inlets: { in: control('A float or a list.'), time: control('The time of the ramp, in milliseconds.') },
  outlets: { out: signal('The ramp.') },
  create(box) {
    const [envelope, { take, channels }] = [new Envelope(box), listChannels(box)];
    let time = floatOf(box.args[0], USUAL_RAMP);
    const ramp = (values: Atoms) => {
      const target = take(values);
      if (Number.isFinite(target)) envelope.add(target, within(time, 0, Infinity), 0);
    };
    if (box.args.length > 1) envelope.hold(take(box.args.slice(1)));
    return {
      inlets: [{ list: (values) => values.length > 0 && ramp(values) }, { float: (next) => void (time = next) }],
      channels,
      prepare: ({ rate }) => envelope.setRate(rate),
    };
  },
  ...DRAWN_BY_MESSAGES,
});

const float2imp = signalObject({
  name: 'float2imp~',
  help: 'Gives one sample of each float, at the exact time of the message.',
  example: fedWith('[loadbang] -> [metro 50]', 'float2imp~'),
  args: [listArgument('values', 'What a bang gives, with one channel for each. Default: 1.')],
  inlets: { in: control('A float, a list or a bang.'), value: control('Sets what a bang gives.') },
  outlets: { out: signal('The impulses.') },
  create(box) {
    const [envelope, { take, channels }] = [new Envelope(box), listChannels(box)];
    let [height, period] = [take(box.args.length > 0 ? box.args : [1]), 1000 / box.rate];
    const set = (values: Atoms) => void (values.length > 0 && (height = take(values)));
    function list(values: Atoms): void {
      set(values);
      envelope.add(Number.isFinite(height) ? height : 0, 0, 0);
      envelope.add(0, 0, period);
    }
    function prepare({ rate }: Setup): void {
      envelope.setRate(rate);
      period = 1000 / rate;
    }
    return { inlets: [{ list }, { list: set }], channels, prepare };
  },
  ...DRAWN_BY_MESSAGES,
});

const sig2float = multichannelObject({
  name: 'sig2float~',
  aliases: ['s2f~'],
  help: 'Gives a sample of a signal as a float, over and over.',
  example: '[osc~ 1] -> [else/sig2float~ 50] -> [print]',
  flags: { '-off': 'Waits to be started.' },
  args: [numberArgument('time', 'As the second inlet.'), numberArgument('offset', 'As `offset`.')],
  inlets: {
    in: signal('The signal. A float starts or stops it, and a bang starts the count afresh.'),
    time: control('The time between floats, in milliseconds. With 0, each block.'),
  },
  outlets: { out: control('The sample, or a list with one for each channel.') },
  messages: {
    'start, stop': 'Starts or stops it.',
    'set MS': 'Sets the time.',
    'offset N': 'Which sample of the block is read.',
  },
  create(box, { rest, flags }) {
    let [time, offset, isRunning, blocksLeft] = [floatOf(rest[0]), intOf(rest[1]), !flags.has('off'), 0];
    let values: number[] = [];
    const report = reportClock(box, () => sendNumbers(box.outlets[0], values));
    const bang = () => void (blocksLeft = 0);
    function float(state: number): void {
      if (!isRunning) bang();
      isRunning = state !== 0;
    }
    const messages: Messages = {
      start: () => float(1),
      stop: () => float(0),
      set: ([next]) => void (time = floatOf(next)),
      offset: ([next]) => void (offset = intOf(next)),
    };
    return {
      inlets: [{ bang, float, messages }, { float: (next) => void ([time, blocksLeft] = [next, 0]) }],
      prepare({ rate, blockSize }) {
        return (inputs) => {
          if (!isRunning || --blocksLeft > 0) return;
          blocksLeft = Math.trunc((time * rate) / (1000 * blockSize)) || 0;
          values = inputs.map((block) => block[within(offset, 0, blockSize - 1)]);
          report.delay(0);
        };
      },
    };
  },
});

const trig2bang = signalObject({
  name: 'trig2bang~',
  help: 'Bangs after each block in which a signal leaves 0.',
  example: '[else/impulse~ 20] -> [else/trig2bang~] -> [print]',
  inlets: { in: signal('The triggers.') },
  outlets: { out: control('A bang.') },
  create: (box) => ({ prepare: bangOnEvent(box, box.outlets[0]) }),
  kernel: ({ in: x }) => noteEvent(onset(x)),
});

/** Boxes that report a fact about the engine at load, in a choice of units. */
function reporter(
  name: string,
  help: string,
  units: Readonly<Record<string, (box: Box) => number>>,
): ObjectDeclaration {
  const words = Object.keys(units);
  return controlObject({
    name,
    help,
    example: `[else/${name}] -> [print]`,
    flags: Object.fromEntries(words.slice(1).map((word) => [`-${word}`, 'Chooses this unit.'])),
    args: [argument('name', 'symbol', 'A [value] to keep it in.')],
    inlets: { in: control('A bang asks again.') },
    outlets: { out: control(`The number, in ${words[0]} unless another unit is chosen.`) },
    messages: { [words.join(', ')]: 'Chooses the unit, and answers.' },
    create(box, { rest, flags }) {
      let unit = words.find((word) => flags.has(word)) ?? words[0];
      function bang(): void {
        const value = Math.fround(units[unit](box));
        if (typeof rest[0] === 'string') variableNamed(box, rest[0]).set(value);
        box.outlets[0].float(value);
      }
      const anything = (word: string) => {
        if (!words.includes(word)) return box.warn(`no method for "${word}"`, suggestion(word, words));
        const isNew = word !== unit;
        unit = word;
        if (isNew || name !== 'blocksize~') bang();
      };
      if (typeof rest[0] === 'string')
        Object.assign(variableNamed(box, rest[0]), { isDeclared: true, value: Math.fround(units[unit](box)) });
      return { inlets: [{ bang, anything }], loadbang: bang };
    },
  });
}

const frequencyUnits = (share: number): Record<string, (box: Box) => number> => ({
  hz: ({ rate }) => share * rate,
  khz: ({ rate }) => (share * rate) / 1000,
  ms: ({ rate }) => 1000 / (share * rate),
  sec: ({ rate }) => 1 / (share * rate),
});

export const conversions = [
  float2sig,
  float2imp,
  sig2float,
  trig2bang,
  reporter('sr~', 'Gives the sample rate, at load and when asked.', frequencyUnits(1)),
  reporter('nyquist~', 'Gives half the sample rate, at load and when asked.', frequencyUnits(0.5)),
  reporter('blocksize~', 'Gives the size of a block, at load and when asked.', {
    samps: (box) => box.blocking().blockSize,
    ms: (box) => (1000 * box.blocking().blockSize) / box.rate,
    hz: (box) => box.rate / box.blocking().blockSize,
  }),
];
