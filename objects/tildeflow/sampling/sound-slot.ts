/** The sound that a box plays or studies: a table, or a file of any format, which is read whole and once. */
import {
  type Argument,
  type Atoms,
  type SampleBuffer,
  type SignalBox,
  sound,
  suggestion,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { spendOnReading } from '../../pd/files/costs.ts';
import { inputPath } from '../../pd/files/sound-files.ts';
import { attempt } from '../../shared/messages.ts';

export interface Sound {
  /** Interleaved. */
  readonly buffer: SampleBuffer;
  readonly channels: number;
  readonly rate: number;
}

export const framesOf = ({ buffer, channels }: Sound): number => Math.floor(buffer.length / channels);

export const planesOf = ({ buffer, channels }: Sound): Float32Array[] =>
  Array.from({ length: channels }, (_, channel) => sound.channelOf(buffer.samples, channels, channel));

const INPUT = '--input';

export const soundArgument = (help: string): Argument => ({
  name: 'file',
  type: 'symbol',
  help: `A sound file, a table, or the word ${INPUT} for the file that was given with that flag. ${help}`,
});

export const SOUND_MESSAGES = {
  'open NAME': 'Takes another file or table, or reads a table afresh.',
  'set NAME': 'The same.',
};

const filesByPath = () => new Map<string, Sound>();

/** The samples go into the engine's memory as they are decoded, so that its limit stops a file that is too long. */
function readFile(box: SignalBox, name: string, path: string): Sound {
  spendOnReading(box);
  const file = sound.openSoundFile(box.environment, path, { name, warn: (message) => box.warn(message) });
  const buffer = box.allocate(0);
  let length = 0;
  try {
    buffer.resize((file.frames ?? 0) * file.channels);
    for (const piece of sound.piecesOf(file)) {
      if (length + piece.length > buffer.length) buffer.resize(2 * (length + piece.length));
      buffer.samples.set(piece, length);
      length += piece.length;
    }
  } finally {
    buffer.resize(length);
    file.close();
  }
  if (length === 0) throw new Error(`${name} holds no sound`);
  return { buffer, channels: file.channels, rate: file.rate };
}

function fileNamed(box: SignalBox, name: string, path = inputPath(box, name)): Sound {
  const files = box.shared(filesByPath);
  // The samples are freed with the box that read them.
  if (!files.get(path)?.buffer.length) files.set(path, readFile(box, name, path));
  return files.get(path)!;
}

function inputFileOf(box: SignalBox): Sound {
  const path = box.environment.inputFile;
  if (path === undefined) throw new Error(`no file was given with ${INPUT}`);
  if (path === '-') throw new Error('it reads the input whole, so that must be a file and not a pipe');
  const found = fileNamed(box, path, path);
  // Asking for a bus is what counts as hearing that channel of the input.
  for (let channel = 1; channel <= found.channels; channel++) box.bus('in', channel);
  return found;
}

const hasExtension = (name: string): boolean => /\.\w+$/.test(name);

export class SoundSlot {
  sound: Sound | undefined;
  /** Counts the times that a sound was asked for, so that what is worked out from it can be redone. */
  version = 0;
  name: string;
  readonly messages = { open: (atoms: Atoms) => this.open(atoms), set: (atoms: Atoms) => this.open(atoms) };

  /** A file that cannot be read is an error of the patch. A table may be defined further on, so it is found later. */
  constructor(
    private readonly box: SignalBox,
    private readonly onOpen?: () => void,
  ) {
    this.name = symbolOf(box.args[0]);
    if (this.name === INPUT && box.environment.inputFile === undefined) this.name = '';
    if (hasExtension(this.name) || this.name === INPUT) this.sound = this.find(this.name);
    box.follow(box.words[0], (value) => this.open([value]));
  }

  /** To be called from `prepare`. */
  refresh(): void {
    const isTable = this.sound && this.sound.buffer === this.box.tables.find(this.name);
    if (isTable) this.box.uses(this.sound!.buffer, 'read');
    else if (this.name && !this.sound?.buffer.length) this.open([this.name]);
  }

  private open([name]: Atoms): void {
    const { box } = this;
    if (typeof name !== 'string') return box.warn('it needs the name of a file or a table');
    const found = attempt(box, () => this.find(name));
    if (!found) return;
    if (found.channels !== (this.sound?.channels ?? 1)) box.recompile();
    [this.name, this.sound] = [name, found];
    this.version++;
    box.uses(found.buffer, 'read');
    this.onOpen?.();
  }

  private find(name: string): Sound {
    const { box } = this;
    if (name === INPUT) return inputFileOf(box);
    const table = box.tables.find(name);
    if (table) return { buffer: table, channels: 1, rate: box.rate };
    if (hasExtension(name) || box.findFile(name) !== undefined) return fileNamed(box, name);
    throw new Error(`there is no table or file "${name}". ${suggestion(name, box.tables.names()) ?? ''}`.trim());
  }
}
