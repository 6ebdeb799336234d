/** Objects that load sound files into tables. The tables of a name's channels are `0-name`, `1-name` and so on. */
import {
  type Atoms,
  type Box,
  control,
  floatOf,
  type Instance,
  type SampleBuffer,
  sound,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { spendOnReading } from '../../pd/files/costs.ts';
import { createFile, inputPath, openFile, planFile } from '../../pd/files/sound-files.ts';
import { argument, attempt, ignoring, intOf } from '../../shared/messages.ts';
import { numberSetters } from '../control/notes.ts';
import { normalise } from '../oscillators/tables.ts';
import { controlObject, type Given, listArgument, type Messages } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { sendNumbers, times, wholeWithin, within } from '../parts/numbers.ts';
import { channelTable, requireTable } from '../parts/tables.ts';
import { loadFile, MOST_FILE_CHANNELS, SOUND_EXAMPLE, USUAL_BITS } from './load-file.ts';

const sfload = controlObject({
  name: 'sfload',
  help: 'Loads a sound file of any format into a table.',
  example: `[table take]\n${printed(`load ${SOUND_EXAMPLE}`, 'sfload take')}`,
  flags: { '-t': 'Loads in another thread in ELSE. Here, it is done at once.' },
  args: [argument('table', 'symbol', 'Its name.')],
  inlets: { in: control('Messages.') },
  outlets: { out: control('The number of samples, the rate, the channels and the bits.') },
  messages: {
    'load FILE [CHANNEL MS START]': 'Loads one channel, from 0, or with -1 all of them.',
    'set NAME': 'Uses another table.',
  },
  create(box, { rest }) {
    let name = symbolOf(rest[0]);
    function load([file, channel, length, start]: Atoms): void {
      const wanted = intOf(channel, -1);
      const tablesFor = (count: number) =>
        times(count, (i) =>
          wanted >= 0
            ? i === wanted
              ? requireTable(box, name)
              : undefined
            : (i ? channelTable : requireTable)(box, name, i),
        );
      const loaded = attempt(box, () => loadFile(box, symbolOf(file), tablesFor, floatOf(length), floatOf(start)));
      if (loaded) box.outlets[0].list([loaded.frames, loaded.rate, loaded.channels, loaded.bits]);
    }
    const download = () => box.warn('a patch may not download files');
    return {
      inlets: [
        { messages: { load, download, set: ([next]) => void (name = symbolOf(next)), ...ignoring('threaded') } },
      ],
    };
  },
});

/** The body of an AIFF file's chunk. */
function aiffChunk(bytes: Uint8Array, name: string): DataView | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const tagAt = (at: number) => String.fromCharCode(...bytes.subarray(at, at + 4));
  for (
    let at = 12;
    tagAt(0) === 'FORM' && at + 8 <= bytes.length;
    at += 8 + 2 * Math.ceil(view.getUint32(at + 4) / 2)
  ) {
    if (tagAt(at) === name) return new DataView(bytes.buffer, bytes.byteOffset + at + 8, bytes.length - at - 8);
  }
  return undefined;
}

/** The base note, its detuning, the ranges of keys and velocities, the gain, and the ends of the sustain loop. */
function instrumentOf(bytes: Uint8Array): number[] {
  const [instrument, marks] = [aiffChunk(bytes, 'INST'), aiffChunk(bytes, 'MARK')];
  if (!instrument) throw new Error('the file has no AIFF instrument');
  const positions = new Map<number, number>();
  for (let [left, at] = [marks?.getUint16(0) ?? 0, 2]; marks && left > 0; left--) {
    positions.set(marks.getUint16(at), marks.getUint32(at + 2));
    at += 6 + 2 * Math.ceil((marks.getUint8(at + 6) + 1) / 2);
  }
  const loop = [10, 12].map((at) => positions.get(instrument.getUint16(at)) ?? 0);
  return [...times(6, (i) => instrument.getInt8(i)), instrument.getInt16(6), ...loop];
}

const sfinfo = controlObject({
  name: 'sfinfo',
  help: 'Tells about a sound file.',
  example: printed(`read ${SOUND_EXAMPLE}, channels`, 'sfinfo'),
  inlets: { in: control('Messages.') },
  outlets: { out: control('The answer, after the name of the question.') },
  messages: {
    'read FILE': 'Chooses the file.',
    channels: 'Gives its number of channels.',
    inst: "Gives an AIFF file's base note, detuning, lowest and highest key and velocity, gain, and the ends of its loop.",
  },
  create(box) {
    let name = '';
    function channels(): number[] {
      const file = openFile(box, name, 0, undefined);
      file.close();
      return [file.channels];
    }
    function inst(): number[] {
      const bytes = box.environment.readFile(inputPath(box, name)) ?? new Uint8Array();
      spendOnReading(box, bytes.length);
      return instrumentOf(bytes);
    }
    const answering = (selector: string, ask: () => number[]) => () => {
      const answer = attempt(box, ask);
      if (answer) box.outlets[0].message(selector, answer);
    };
    const read = ([file]: Atoms) => void (name = symbolOf(file));
    return {
      inlets: [{ messages: { read, channels: answering('channels', channels), inst: answering('inst', inst) } }],
    };
  },
});

function createSample(box: Box, { rest, flags }: Given): Instance {
  const [tables, definitions] = [[] as SampleBuffer[], [] as (() => void)[]];
  const settings = { sr: box.rate, depth: USUAL_BITS };
  let [name, count] = [symbolOf(rest[0], `sample_${box.canvas.owner.dollarZero}`), 0];
  const framesOf = (milliseconds: number) => wholeWithin((milliseconds * settings.sr) / 1000, 0, Infinity);
  const used = () => tables.slice(0, count);
  const release = () => definitions.splice(0).forEach((undefine) => undefine());
  function define(channels = count): SampleBuffer[] {
    release();
    count = wholeWithin(channels, 1, MOST_FILE_CHANNELS);
    while (tables.length < count) tables.push(box.allocate(1));
    definitions.push(
      box.tables.define(name, tables[0]),
      ...used().map((one, i) => box.tables.define(`${i}-${name}`, one)),
    );
    return used();
  }
  const info = () =>
    sendNumbers(box.outlets[0], [
      tables[0].length,
      settings.sr,
      (1000 * tables[0].length) / settings.sr,
      count,
      settings.depth,
    ]);
  const size = ([time]: Atoms) => used().forEach((one) => one.resize(Math.max(framesOf(floatOf(time)), 1)));
  function open([file, channels, length, start]: Atoms): boolean {
    const loaded = attempt(box, () =>
      loadFile(
        box,
        symbolOf(file),
        (found) => define(floatOf(channels) >= 1 ? floatOf(channels) : found),
        floatOf(length),
        floatOf(start),
      ),
    );
    if (loaded) Object.assign(settings, { sr: loaded.rate, depth: loaded.bits });
    return loaded !== undefined;
  }
  function trim([from, to]: Atoms): void {
    const [first, end] = [framesOf(floatOf(from)), Math.min(framesOf(floatOf(to)), tables[0].length)];
    for (const one of used()) {
      one.samples.copyWithin(0, first, end);
      one.resize(Math.max(end - first, 1));
    }
    info();
  }
  function norm([peak]: Atoms): void {
    const largest = Math.max(...used().map(({ samples }) => sound.peakOf(samples)));
    for (const { samples } of used()) normalise(samples, (floatOf(peak, 1) * sound.peakOf(samples)) / largest);
  }
  function save([file]: Atoms): void {
    if (typeof file !== 'string') throw new Error('save needs the name of a file');
    const shape = { rate: Math.round(settings.sr), channels: count, frames: tables[0].length };
    const plan = planFile(file, new Map([['bytes', [within(Math.round(settings.depth / 8), 2, 4)]]]), shape);
    const sink = createFile(box, plan.name, plan.settings);
    const planes = used().map(({ samples }) => samples);
    sink.write(
      Float32Array.from({ length: shape.frames * count }, (_, i) => planes[i % count][Math.floor(i / count)] ?? 0),
    );
    sink.close();
  }
  const onWhole = (action: (atoms: Atoms) => void) => (atoms: Atoms) => {
    action(atoms);
    box.spend((count * tables[0].length) >> 6);
  };
  const messages: Messages = {
    ...numberSetters(settings),
    ...ignoring('show hide'),
    info,
    open: (atoms) => open(atoms) && info(),
    size: onWhole(size),
    trim: onWhole(trim),
    norm: onWhole(norm),
    clear: onWhole(() => used().forEach(({ samples }) => samples.fill(0))),
    save: onWhole((atoms) => attempt(box, () => save(atoms))),
    set: ([next]) => {
      name = symbolOf(next);
      define();
    },
  };
  define(floatOf(flags.get('ch')?.[0], 1));
  size([1000]);
  if (rest.length > 1) open(rest.slice(1));
  return { inlets: [{ messages }], loadbang: info, dispose: release };
}

const sample = controlObject({
  name: 'sample~',
  help: 'Holds a sound in tables: one of its name, and `0-name`, `1-name`… for the channels.',
  example: `[else/sample~ take ${SOUND_EXAMPLE}] -> [print]`,
  flags: {
    '-size MS': 'As `size`. Default: 1000.',
    '-ch N': 'The number of channels.',
    '-sr HZ': 'As `sr`.',
    '-depth N': 'As `depth`.',
  },
  args: [argument('name', 'symbol', 'Default: sample_$0.'), listArgument('file', 'As after `open`.')],
  inlets: { in: control('Messages.') },
  outlets: { out: control('The number of samples, the rate, the length in milliseconds, the channels and the bits.') },
  messages: {
    'open FILE [CHANNELS MS START]': 'Loads a file, or a part of it.',
    'save FILE': 'Writes a file.',
    'sr HZ, depth BITS': 'Sets the rate and the depth of that file.',
    'size MS': 'Changes the length.',
    'trim START END': 'Keeps only this part, in milliseconds.',
    'norm PEAK': 'Scales it to a peak.',
    'set NAME': 'Changes the name.',
    info: 'Sends its facts.',
    clear: 'Fills it with zeros.',
  },
  create: createSample,
});

export const soundLoaders = [sample, sfload, sfinfo];
