import {
  type Atom,
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
  type SampleBuffer,
  sound,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { defineTable } from '../../pd/data/table.ts';
import type { Flags } from '../../pd/files/flags.ts';
import { createFile, openFile, planFile } from '../../pd/files/sound-files.ts';
import { fillTables } from '../../pd/files/soundfiler.ts';
import { argument, attempt, clamp as clampNumber, ignoring, withSymbol } from '../../shared/messages.ts';
import { byFloat, floatsOf, withFile } from '../parts.ts';
import { channelsOf, WAVE_BUFFER } from './channels.ts';
import { applying, filling } from './generators.ts';

const SAMPLE_FORMATS: Readonly<Record<string, number>> = { 16: 2, int16: 2, 24: 3, int24: 3, 32: 4, float32: 4 };

/** The tables of one [buffer~]. */
class Channels {
  private readonly defined: ReturnType<typeof defineTable>[] = [];

  constructor(
    private readonly box: Box,
    private name: string,
  ) {}

  get tables(): SampleBuffer[] {
    return this.defined.map(({ table }) => table);
  }

  create(count: number): void {
    for (let i = 0; i < count; i++) this.defined.push(defineTable(this.box, this.nameOf(i, count), 1));
  }

  rename(name: string): void {
    this.name = name;
    this.defined.forEach(({ methods }, i) => methods.messages!.rename([this.nameOf(i, this.defined.length)]));
  }

  resize(length: number): void {
    for (const table of this.tables) table.resize(length >= 1 ? Math.trunc(length) : 1);
    this.box.spend((this.defined[0].table.length * this.defined.length) / 64);
  }

  change(change: (sample: number, index: number, length: number) => number): void {
    for (const { samples, length } of this.tables) {
      this.box.spend(length / 2);
      for (let i = 0; i < length; i++) samples[i] = change(samples[i], i, length);
    }
  }

  /** With no `length`, the file decides it. The first file of a buffer without channels decides those too. */
  read(file: string, length?: number): void {
    const source = openFile(this.box, file, 0, undefined);
    try {
      if (this.defined.length === 0) this.create(channelsOf(source.channels));
      this.resize(length ?? 1);
      for (const { samples } of this.tables) samples.fill(0);
      const frames = fillTables(this.box, source, this.tables, length ?? Infinity);
      this.resize(length ?? frames);
    } finally {
      source.close();
    }
  }

  write(file: string, flags: Flags, rate: number): void {
    const planes = this.tables.map(({ samples }) => samples);
    this.box.spend((planes[0].length * planes.length) / 8);
    const { name, settings } = planFile(file, flags, { rate, channels: planes.length, frames: planes[0].length });
    const sink = createFile(this.box, name, settings);
    sink.write(sound.interleave(planes).slice());
    sink.close();
  }

  dispose(): void {
    for (const { dispose } of this.defined) dispose();
  }

  private nameOf(index: number, count: number): string {
    return count > 1 ? `${index}-${this.name}` : this.name;
  }
}

export const bufferObject = defineControl({
  name: 'buffer~',
  help: 'Holds sound of one or more channels, for [play~], [record~] and their kin.',
  example: `${WAVE_BUFFER}\n[phasor~ 20] -> [cyclone/wave~ wave] => [dac~]`,
  args: [
    argument('name', 'symbol', 'The name of its table, or with several channels of 0-name, 1-name and so on.'),
    argument(
      'contents',
      'rest',
      "A file if there is one, the length in milliseconds (−1 is the file's), and the channels.",
    ),
  ],
  inlets: { in: control('Takes messages.') },
  outlets: {},
  attributes: {
    size: { help: 'The length.', unit: 'ms', fixed: true },
    samps: { help: 'The length in samples.', fixed: true },
  },
  messages: {
    'read FILE, readagain': 'Loads a sound file.',
    'write FILE, writewave FILE, writeaiff FILE': 'Saves one.',
    'filetype wave|aiff, format int16|int24|float32, sr N': 'Says how.',
    'setsize MS, sizeinsamps N': 'Changes the length.',
    'crop FROM TO': 'Keeps what lies between two times.',
    clear: 'Fills it with 0.',
    'fill N, fill sin|cos [CYCLES [DIVISOR]], fill sinc CROSSINGS [HALF]': 'Fills it.',
    'apply gain|offset N, apply getdeltas, apply WINDOW [half]':
      'Changes every sample. The windows are triangle, welch, hanning, hamming, blackman and kaiser.',
    'normalize PEAK': 'Scales it to a peak.',
    'set NAME, name NAME': 'Changes its name.',
  },
  create(box) {
    const channels = new Channels(box, symbolOf(box.args[0]) || `buffer${box.place}`);
    const samplesIn = (time: Atom | undefined) => Math.trunc((floatOf(time) * box.rate) / 1000);
    const [time, count] = floatsOf(box.args.slice(1));
    const length = floatOf(box.attribute('samps'), samplesIn(box.attribute('size') ?? time));
    let [lastFile, fileType, bytes, rate] = [symbolOf(box.args[1]), 'aiff', 2, box.rate];
    if (count > 0) channels.create(channelsOf(count));
    if (lastFile) attempt(box, () => channels.read(lastFile, length > 0 ? length : undefined));
    if (channels.tables.length === 0) channels.create(1);
    if (!lastFile) channels.resize(length);

    const read = withFile(box, (file) => attempt(box, () => channels.read((lastFile = file))));
    const writing = (type?: string) =>
      withFile(box, (file) => {
        const flags = new Map<string, Atoms>([['bytes', [bytes]]]);
        if (type || !sound.containerOf(file)) flags.set(type ?? fileType, []);
        attempt(box, () => channels.write(file, flags, Math.round(rate)));
      });
    const rename = withSymbol(box, (name) => channels.rename(name));
    const messages: Methods['messages'] = {
      ...ignoring('open close wclose'),
      read,
      readagain: () => read(lastFile ? [lastFile] : []),
      write: writing(),
      writewave: writing('wave'),
      writeaiff: writing('aiff'),
      filetype: withSymbol(box, (type) => (fileType = type)),
      format([format]) {
        if (Object.hasOwn(SAMPLE_FORMATS, String(format))) bytes = SAMPLE_FORMATS[String(format)];
        else box.warn('the format is int16, int24 or float32');
      },
      sr: byFloat((value) => (rate = value)),
      setsize: ([milliseconds]) => channels.resize(samplesIn(milliseconds)),
      sizeinsamps: byFloat((samples) => channels.resize(samples)),
      crop(times) {
        const [from, to] = [0, 1].map((i) => clampNumber(samplesIn(times[i]), 0, channels.tables[0].length));
        for (const { samples } of channels.tables) samples.copyWithin(0, Math.min(from, to));
        channels.resize(Math.abs(to - from));
      },
      clear: () => channels.change(() => 0),
      fill: (atoms) => attempt(box, () => channels.change(filling(atoms))),
      apply: (atoms) => attempt(box, () => channels.change(applying(atoms))),
      normalize([wanted]) {
        const peak = Math.max(...channels.tables.map(({ samples }) => sound.peakOf(samples)));
        channels.change((sample) => peak && (sample * (floatOf(wanted) || 1)) / peak);
      },
      set: rename,
      name: rename,
    };
    return { inlets: [{ messages }], dispose: () => channels.dispose() };
  },
});
