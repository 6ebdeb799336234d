import {
  type Atoms,
  type Box,
  control,
  decodeText,
  defineControl,
  encodeText,
  formatNumber,
  type SampleBuffer,
  sound,
  type SoundSource,
} from '../../../runtime/authoring/index.ts';
import { attempt } from '../../shared/messages.ts';
import { countOf, type Flags, parseFileMessage, TYPE_FLAGS } from './flags.ts';
import {
  createFile,
  inputPath,
  MOST_CHANNELS,
  openFile,
  outputPath,
  planFile,
  rateOf,
  rawLayout,
  warnOfRate,
  WRITE_FLAGS,
} from './sound-files.ts';

const READ_SYNTAX = { ...TYPE_FLAGS, ascii: '', skip: 'n', resize: '', maxsize: 'n', raw: 'nnns' };
const WRITE_SYNTAX = { ...WRITE_FLAGS, ascii: '', skip: 'n', nframes: 'n', normalize: '' };
const PIECE_FRAMES = 8192;

/** What the right outlet tells. */
type Format = Pick<sound.PcmLayout, 'rate' | 'channels' | 'headerBytes' | 'bytesPerSample' | 'bigEndian'>;

interface Outcome {
  readonly frames: number;
  readonly format: Format;
}

/** Text and compressed files count as floats with no header. */
const floats = (rate: number, channels: number): Format => ({
  rate,
  channels,
  headerBytes: 0,
  bytesPerSample: 4,
  bigEndian: false,
});

const FAILURE: Outcome = { frames: 0, format: { ...floats(0, 0), bytesPerSample: 0 } };

const hasTextName = (file: string): boolean => /\.txt$/i.test(file);
const isText = (file: string, flags: Flags): boolean =>
  flags.has('ascii') ||
  (hasTextName(file) && ![...flags.keys()].some((flag) => flag === 'raw' || Object.hasOwn(TYPE_FLAGS, flag)));

function tablesNamed(box: Box, names: Atoms): SampleBuffer[] {
  if (names.length > MOST_CHANNELS) throw new Error(`a file has at most ${MOST_CHANNELS} tables`);
  return names.map((name) => {
    const table = typeof name === 'string' ? box.tables.find(name) : undefined;
    if (!table)
      throw new Error(typeof name === 'string' ? `there is no table ${name}` : "a table's name must be a symbol");
    return table;
  });
}

function openText(box: Box, file: string, channels: number, skip: number): sound.SoundFile {
  if (channels === 0) throw new Error('a text file needs at least one table');
  const bytes = box.environment.readFile(inputPath(box, file));
  if (!bytes) throw new Error(`cannot find the file ${file}`);
  box.spend(bytes.length >> 2);
  const numbers = Float32Array.from(decodeText(bytes).match(/[^\s;,]+/g) ?? [], Number);
  const whole = numbers.subarray(skip * channels, numbers.length - (numbers.length % channels));
  const samples = whole.map((value) => (Number.isFinite(value) ? value : 0));
  return { ...sound.memorySource(samples, box.rate, channels), layout: undefined };
}

/** Copies up to `limit` frames. Tables grow as they must, since a compressed file does not tell its length. */
export function fillTables(box: Box, source: SoundSource, tables: readonly SampleBuffer[], limit: number): number {
  const { channels } = source;
  let done = 0;
  for (const piece of sound.piecesOf(source, limit)) {
    const frames = piece.length / channels;
    box.spend(piece.length >> 4);
    tables.slice(0, channels).forEach((table, channel) => {
      if (table.length < done + frames)
        table.resize(Math.min(source.frames ?? Math.ceil(1.25 * (done + frames)), limit));
      const { samples } = table;
      for (let frame = 0; frame < frames; frame++) samples[done + frame] = piece[frame * channels + channel];
    });
    done += frames;
  }
  return done;
}

function read(box: Box, atoms: Atoms): Outcome {
  const { flags, file, names } = parseFileMessage(atoms, READ_SYNTAX);
  const tables = tablesNamed(box, names);
  const skip = countOf(flags, 'skip') ?? 0;
  const raw = flags.get('raw');
  const source = isText(file, flags)
    ? openText(box, file, tables.length, skip)
    : openFile(box, file, skip, raw && rawLayout(box, raw));
  try {
    const format = source.layout ?? floats(source.rate, source.channels);
    if (tables.length === 0) return { frames: source.frames ?? fillTables(box, source, [], Infinity), format };

    // A patch that takes the file's rate from the right outlet is trusted to allow for it.
    if (!box.outlets[1].isConnected) warnOfRate(box, file, source.rate, box.rate);
    const resizing =
      flags.has('resize') || flags.has('maxsize') || tables.some(({ length }) => length !== tables[0].length);
    const most = countOf(flags, 'maxsize') ?? Infinity;
    const frames = fillTables(box, source, tables, resizing ? most : tables[0].length);
    // Pd sizes the tables for a raw file as if its header were samples too.
    const spare = raw && frames > 0 ? Math.ceil(format.headerBytes / format.bytesPerSample / format.channels) : 0;
    if (resizing && source.read(new Float32Array(source.channels)) > 0)
      box.warn(`${file} was cut to ${frames} frames by -maxsize`);
    tables.forEach((table, channel) => {
      if (resizing) table.resize(Math.max(Math.min(frames + spare, most), 1));
      if (channel >= source.channels) table.samples.fill(0);
      else table.samples.fill(0, frames);
    });
    return { frames, format };
  } finally {
    source.close();
  }
}

function write(box: Box, atoms: Atoms): Outcome {
  const { flags, file, names } = parseFileMessage(atoms, WRITE_SYNTAX);
  const tables = tablesNamed(box, names);
  if (tables.length === 0) throw new Error('name at least one table to write');
  const skip = countOf(flags, 'skip') ?? 0;
  const frames = Math.min(countOf(flags, 'nframes') ?? Infinity, ...tables.map(({ length }) => length - skip));
  if (frames <= 0) throw new Error(`there are no samples to write from ${skip} on`);
  box.spend(frames * tables.length * (isText(file, flags) ? 4 : 1 / 8));
  const planes = tables.map(({ samples }) => samples.subarray(skip, skip + frames));
  const peak = Math.max(...planes.map(sound.peakOf));
  // Pd's full scale is the largest 16-bit sample.
  const normalized = (wanted: boolean) => (wanted && peak > 0 ? Math.fround(32767 / 32768 / peak) : 1);

  if (isText(file, flags)) {
    const gain = normalized(flags.has('normalize'));
    const lines = Array.from(
      planes[0],
      (_, frame) => `${planes.map((plane) => formatNumber(plane[frame] * gain)).join(' ')}\n`,
    );
    box.environment.writeFile(outputPath(box, hasTextName(file) ? file : `${file}.txt`), encodeText(lines.join('')));
    return { frames, format: floats(rateOf(flags, box.rate), planes.length) };
  }

  const { name, settings } = planFile(file, flags, { rate: box.rate, channels: planes.length, frames });
  const tooLoud = peak > 1 && settings.format !== 'f32' && !flags.has('normalize');
  if (tooLoud) box.warn(`${name} was turned down to fit: its peak was ${Number(peak.toPrecision(8))}`);
  const gain = normalized(tooLoud || flags.has('normalize'));
  const sink = createFile(box, name, settings);
  for (let at = 0; at < frames; at += PIECE_FRAMES) {
    sink.write(
      sound.interleave(planes.map((plane) => plane.subarray(at, at + PIECE_FRAMES))).map((sample) => sample * gain),
    );
  }
  sink.close();
  if (!sound.isPcm(settings.container)) return { frames, format: floats(settings.rate, planes.length) };
  const bytesPerSample = sound.BYTES_PER_SAMPLE[settings.format];
  const headerBytes = sound.pcmHeader(settings).length;
  return { frames, format: { ...settings, headerBytes, bytesPerSample, bigEndian: sound.isBigEndian(settings) } };
}

export const soundfiler = defineControl({
  name: 'soundfiler',
  help: 'Reads a sound file into tables, or writes tables to one.',
  example: '[table take 4800]\n[loadbang] -> (write -bytes 3 take.wav take) -> [soundfiler] -> [print frames]',
  inlets: { in: control('read or write') },
  outlets: {
    frames: control('The number of frames read or written, or 0 after a fault'),
    format: control(
      'The rate, the size of the header, the channels, the bytes a sample, and b or l for the byte order',
    ),
  },
  messages: {
    'read [FLAGS] FILE TABLE…':
      'One channel into each table. Flags: -skip N, -resize, -maxsize N, -ascii, -raw HEADER CHANNELS BYTES b|l|n.',
    'write [FLAGS] FILE TABLE…':
      'One channel from each table. Flags: -skip N, -nframes N, -normalize, -bytes 2|3|4, -rate N, -big, -little, -wave, -aiff, -caf, -next, -ascii.',
  },
  create(box) {
    const reporting = (action: typeof read) => (atoms: Atoms) => {
      const { frames, format } = attempt(box, () => action(box, atoms)) ?? FAILURE;
      const { rate, headerBytes, channels, bytesPerSample, bigEndian } = format;
      box.outlets[1].list([rate, Math.fround(headerBytes), channels, bytesPerSample, bigEndian ? 'b' : 'l']);
      box.outlets[0].float(Math.fround(frames));
    };
    return { inlets: [{ messages: { read: reporting(read), write: reporting(write) } }] };
  },
});
