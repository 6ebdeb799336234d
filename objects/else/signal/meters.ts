/** Levels, measured under a Hann window and given as messages. */
import {
  type Atoms,
  control,
  floatOf,
  portable,
  type Routine,
  signal,
  type SignalBox,
} from '../../../runtime/authoring/index.ts';
import { reportClock } from '../../pd/signal/report-clock.ts';
import { intOf } from '../../shared/messages.ts';
import { multichannelObject, numberArgument, signalObject } from '../parts/declare.ts';
import { onTone } from '../parts/examples.ts';
import { isOn, sendNumbers, times, wholeWithin } from '../parts/numbers.ts';
import { numberedInputs, signalsIn, signalsOut } from '../parts/ports.ts';

const USUAL_WINDOW = 1024;
const LARGEST_WINDOW = 2 ** 20;
const MOST_OVERLAP = 32;

const decibelsOf = (level: number): number => (level > 0 ? Math.max(-999, 20 * portable.log10(level)) : -999);

interface Level {
  readonly rms: number;
  readonly peak: number;
}

/** Gives the handler of `set` and a routine that measures each of its inputs, and calls `report` after a hop. */
function measuring(box: SignalBox, sizes: Atoms, report: (levels: Level[]) => void) {
  const [weights, squares] = [box.allocate(0), box.allocate(0)];
  let [size, hop, newest, wait] = [0, 0, 0, 0];
  let [peaks, levels] = [[] as number[], [] as Level[]];
  const clock = reportClock(box, () => report(levels));
  function set([window, period]: Atoms): void {
    size = floatOf(window) >= 1 ? wholeWithin(window, 1, LARGEST_WINDOW) : USUAL_WINDOW;
    hop = Math.max(floatOf(period) >= 1 ? intOf(period) : size >> 1, Math.trunc(size / MOST_OVERLAP) + 1);
    weights.resize(size);
    weights.samples.forEach((_, i, all) => (all[i] = (1 - portable.cos((2 * Math.PI * i) / size)) / size));
    squares.resize(size * peaks.length);
    squares.samples.fill(0);
    box.spend(size);
    [newest, wait] = [0, 0];
  }
  function levelOf(channel: number): Level {
    const [window, ring] = [weights.samples, squares.samples];
    let sum = 0;
    for (let k = 0; k < size; k++) sum += window[k] * ring[channel * size + ((newest + size - k) % size)];
    return { rms: Math.sqrt(sum), peak: peaks[channel] };
  }
  function measure(inputs: readonly Float32Array[]): void {
    const [ring, { length }] = [squares.samples, inputs[0]];
    inputs.forEach((block, channel) => {
      for (let i = 0; i < length; i++) {
        ring[channel * size + ((newest + i + 1) % size)] = block[i] * block[i];
        peaks[channel] = Math.max(peaks[channel], Math.abs(block[i]));
      }
    });
    newest = (newest + length) % size;
    if (wait <= 0) {
      levels = peaks.map((_, channel) => levelOf(channel));
      peaks.fill(0);
      wait = hop;
      clock.delay(0);
    }
    wait -= length;
  }
  function routineFor(channels: number): typeof measure {
    if (channels !== peaks.length) [peaks] = [times(channels, () => 0), squares.resize(size * channels)];
    return measure;
  }
  set(sizes);
  return { set, routineFor };
}

const SIZES = [
  numberArgument('window', `In samples. Default: ${USUAL_WINDOW}.`),
  numberArgument('hop', 'The samples between reports. Default: half the window.'),
];
const SET_SIZES = { 'set WINDOW HOP': 'Replaces the arguments.' };

const rms = multichannelObject({
  name: 'rms~',
  help: 'Reports the RMS of a signal, in dB below full scale.',
  example: '[osc~ 440] -> [else/rms~ 4096] -> [print]',
  flags: { '-lin': 'As `lin 1`.' },
  args: SIZES,
  inlets: { in: signal('The signal.') },
  outlets: { out: control('The level of each channel.') },
  messages: { ...SET_SIZES, 'lin N': 'Unless 0, it gives the amplitude.' },
  create(box, { rest }) {
    let isLinear = false;
    const { set, routineFor } = measuring(box, rest, (levels) =>
      sendNumbers(
        box.outlets[0],
        levels.map((level) => (isLinear ? level.rms : decibelsOf(level.rms))),
      ),
    );
    return {
      inlets: [{ messages: { set, lin: ([flag]) => void (isLinear = isOn(flag)) } }],
      prepare: ({ channels }) => routineFor(channels.in),
    };
  },
});

const vu = signalObject({
  name: 'vu~',
  help: 'Reports the RMS and the peak of a signal, in dB below full scale.',
  example: '[osc~ 440] -> [else/vu~ 4096] -> [print]',
  args: SIZES,
  inlets: { in: signal('The signal.') },
  outlets: { rms: control('The RMS.'), peak: control('The peak since the last report.') },
  messages: SET_SIZES,
  create(box) {
    const { set, routineFor } = measuring(box, box.args, ([level]) => {
      sendNumbers(box.outlets[1], [decibelsOf(level.peak)]);
      sendNumbers(box.outlets[0], [decibelsOf(level.rms)]);
    });
    return { inlets: [{ messages: { set } }], prepare: () => routineFor(1) };
  },
});

const meter = (name: string, count: number) =>
  signalObject({
    name,
    help: `A level meter for ${count === 1 ? 'one signal' : `${count} signals`}. It passes its input on, and draws nothing.`,
    example: onTone(name),
    args: SIZES,
    inlets: signalsIn(count),
    outlets: { ...signalsOut(count), levels: control('The RMS and the peak of each, in dB below full scale.') },
    create(box) {
      const { routineFor } = measuring(box, box.args, (levels) =>
        sendNumbers(
          box.outlets[count],
          levels.flatMap((level) => [level.rms, level.peak].map(decibelsOf)),
        ),
      );
      const measure = routineFor(count);
      const routine: Routine = (inputs, outputs) => {
        outputs.forEach((output, i) => output.set(inputs[i]));
        measure(inputs);
      };
      return { prepare: () => (box.outlets[count].isConnected ? routine : undefined) };
    },
    kernel: (inputs) => numberedInputs(inputs, count),
  });

export const meters = [rms, vu, meter('meter~', 1), meter('meter2~', 2), meter('meter4~', 4), meter('meter8~', 8)];
