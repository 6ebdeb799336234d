/** From signals to messages. */
import {
  type Atoms,
  blockState,
  cell,
  control,
  declared,
  defineControl,
  defineMultichannel,
  defineSignal,
  floatOf,
  formatNumber,
  lastOf,
  signal,
  symbolOf,
  TICKS_PER_MILLISECOND,
} from '../../../runtime/authoring/index.ts';
import { reportClock } from './report-clock.ts';

const sampleCell = (channel: number) => cell(`sample${channel}`, 'f32', { observed: true });

const sampling = (name: string, help: string) => ({
  name,
  help,
  example: `probe = [${name}]\n[osc~ 1] -> probe -> [print]\n[loadbang] -> [metro 100] -> probe`,
  inlets: { in: signal('The signal. A bang reads it.') },
  outlets: { out: control('The sample.') },
});

const snapshot = defineMultichannel({
  ...sampling('snapshot~', "Gives the last sample of a signal's latest block, or a list with that of each channel."),
  messages: { 'set VALUE': 'Stands in for the signal until the next block. More values are for more channels.' },
  create(box) {
    const [first, outlet] = [box.cell(sampleCell(0)), box.outlets[0]];
    let samples = [first];
    const bang = () =>
      samples.length === 1 ? outlet.float(first.get()) : outlet.list(samples.map((one) => one.get()));
    const set = (values: Atoms) =>
      samples.slice(0, Math.max(1, values.length)).forEach((sample, i) => sample.set(floatOf(values[i])));
    return {
      inlets: [{ bang: declared(bang), messages: { set } }],
      prepare({ channels }) {
        samples = Array.from({ length: channels.in }, (_, channel) => box.cell(sampleCell(channel)));
      },
    };
  },
  kernel: ({ in: channels }) => channels.forEach((x, channel) => blockState(sampleCell(channel)).set(lastOf(x))),
});

const vsnapshot = defineSignal({
  ...sampling('vsnapshot~', 'Gives the sample of a signal from exactly one block before the bang.'),
  create(box) {
    let block = new Float32Array(1);
    let [blockTime, samplesPerMillisecond] = [0, 0];
    function bang(): void {
      const index = Math.trunc(((box.now() - blockTime) / TICKS_PER_MILLISECOND) * samplesPerMillisecond);
      box.outlets[0].float(block[Math.max(0, Math.min(index, block.length - 1))]);
    }
    return {
      inlets: [{ bang }],
      prepare({ rate, blockSize }) {
        if (block.length !== blockSize) block = new Float32Array(blockSize);
        samplesPerMillisecond = Math.fround(rate / 1000);
        return (inputs) => {
          block.set(inputs[0]);
          blockTime = box.now();
        };
      },
    };
  },
});

const bang = defineSignal({
  name: 'bang~',
  help: 'Bangs after each block.',
  example: '[bang~] -> count\ncount = [f]\ncount -> [+ 1] -> count.1\ncount -> [sel 10] -> [print tenth]',
  inlets: { in: control('Unused.') },
  outlets: { out: control('A bang.') },
  create(box) {
    const clock = reportClock(
      box,
      declared(() => box.outlets[0].bang()),
    );
    return { prepare: () => () => clock.delay(0) };
  },
});

const samplerate = defineControl({
  name: 'samplerate~',
  help: 'Gives the sample rate where it stands.',
  example: '[loadbang] -> [samplerate~] -> [print]',
  inlets: { in: control('A bang asks.') },
  outlets: { out: control('The rate, in Hz.') },
  create(box) {
    function bang(): void {
      const { rate, overlap } = box.blocking();
      box.outlets[0].float(rate / overlap);
    }
    return { inlets: [{ bang }] };
  },
});

const SAMPLES_PER_LINE = 8;

const print = defineMultichannel({
  name: 'print~',
  help: 'Shows blocks of a signal on the console.',
  example: 'show = [print~ ramp]\n[phasor~ 750] -> show\n[loadbang] -> show',
  args: [{ name: 'label', type: 'symbol', help: 'Heads each block.' }],
  inlets: { in: signal('The signal. A bang shows one block, and a float that many.') },
  outlets: {},
  create(box) {
    let wanted = 0;
    function show(blocks: readonly Float32Array[]): void {
      if (wanted < 1) return;
      wanted--;
      box.post(`${symbolOf(box.args[0]) || 'print~'}:`);
      blocks.forEach((block, channel) => {
        if (blocks.length > 1) box.post(`channel ${channel + 1}:`);
        for (let i = 0; i < block.length; i += SAMPLES_PER_LINE) {
          box.post(Array.from(block.subarray(i, i + SAMPLES_PER_LINE), (x) => formatNumber(x)).join(' '));
        }
      });
    }
    return {
      inlets: [{ bang: () => void (wanted = 1), float: (count) => void (wanted = count) }],
      prepare: () => show,
    };
  },
});

export const probes = [snapshot, vsnapshot, bang, samplerate, print];
