/** `[file handle]`: a file's bytes, held in memory while it is open and written when it is closed. */
import {
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
  Registry,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, attempt, parseFlags } from '../../shared/messages.ts';
import { bytesOf } from '../data/list.ts';
import { spendOnWriting } from '../files/costs.ts';
import { outputPath } from '../files/sound-files.ts';
import { FileAccess } from './file-access.ts';

class Handle {
  mode: 'read' | 'write' | 'append' | undefined;
  position = 0;
  length = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private path = '';

  open(files: FileAccess, name: string, letter: string): void {
    if (this.mode) files.fail('a file is open already');
    const { box } = files;
    const mode = letter === 'a' ? 'append' : letter === 'w' || letter === 'c' ? 'write' : 'read';
    this.path = mode === 'read' ? '' : outputPath(box, name);
    const keeps = letter !== 'c' && files.factsIfReadable(this.path) !== undefined;
    this.bytes =
      mode === 'read' ? files.read(name) : new Uint8Array((keeps && box.environment.readFile(this.path)) || []);
    if (mode !== 'read') {
      spendOnWriting(box, this.bytes.length);
      // Writing now makes the file exist, and shows at once if it may not.
      box.environment.writeFile(this.path, this.bytes);
    }
    [this.mode, this.position, this.length] = [mode, 0, this.bytes.length];
  }

  read(count: number): Uint8Array {
    const bytes = this.bytes.subarray(this.position, Math.min(this.length, this.position + count));
    this.position += bytes.length;
    return bytes;
  }

  write(box: Box, bytes: Uint8Array): void {
    const start = this.mode === 'append' ? this.length : this.position;
    this.position = start + bytes.length;
    box.checkAtomCount(this.position / 16);
    if (this.position > this.bytes.length) {
      const larger = new Uint8Array(2 * this.position);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.set(bytes, start);
    this.length = Math.max(this.length, this.position);
  }

  close(box: Box): void {
    if (!this.mode) return;
    const [mode, bytes] = [this.mode, this.bytes.subarray(0, this.length)];
    [this.mode, this.bytes] = [undefined, new Uint8Array(0)];
    if (mode !== 'read') attempt(box, () => box.environment.writeFile(this.path, bytes));
  }
}

const namedHandles = () => new Registry<Handle>();

const nameOf = ({ args }: Box): string => symbolOf(parseFlags(args, { '-m': 1 }).rest[0]);

const define = defineControl({
  name: 'file define',
  help: 'Names an open file, so that several file handle boxes can share it.',
  example: '[file define log]\n[file handle log]',
  args: [argument('name', 'rest', 'The name.')],
  inlets: {},
  outlets: {},
  create(box) {
    const handle = new Handle();
    const undefine = box.shared(namedHandles).define(nameOf(box), handle);
    return {
      dispose() {
        undefine();
        handle.close(box);
      },
    };
  },
});

const handle = defineControl({
  name: 'file handle',
  aliases: ['file'],
  help: 'Reads and writes the bytes of a file.',
  example: '[file handle] -> [print]',
  args: [argument('name', 'rest', 'That of a file define, after -q to keep faults quiet.')],
  inlets: {
    in: control('When reading, a float asks for that many bytes. When writing, a list gives them.'),
    name: control('A symbol picks a file define.'),
  },
  outlets: { out: control('The bytes.'), state: control('A bang at the end or on a fault, and "seek POSITION".') },
  messages: {
    'open PATH [r|w|a|c]': 'Opens to read, to write, to append, or to write anew.',
    close: 'Closes the file, which only now holds what was written.',
    'seek [N] [start|current|end]': 'Moves, and reports the position.',
  },
  create(box) {
    const [out, state] = box.outlets;
    const [files, own] = [new FileAccess(box), new Handle()];
    let name = nameOf(box);
    const current = () => (name && box.shared(namedHandles).find(name)) || own;
    const list = (atoms: Atoms) => {
      const file = current();
      if (file.mode && file.mode !== 'read') return file.write(box, bytesOf(atoms));
      const count = Math.trunc(floatOf(atoms[0]));
      if (file.mode && count < 1) return box.warn('the number of bytes to read must be 1 or more');
      const bytes = file.read(count);
      box.checkAtomCount(bytes.length);
      if (bytes.length > 0) return out.list(Array.from(bytes));
      file.close(box);
      state.bang();
    };
    const seek = ([offset, from = offset === undefined ? 'current' : 'start']: Atoms) => {
      const file = current();
      const base = from === 'end' ? file.length : from === 'start' || from === 'set' ? 0 : file.position;
      const position = base + Math.trunc(floatOf(offset));
      const isValid = file.mode !== undefined && position >= 0;
      if (isValid) file.position = position;
      state.message('seek', [isValid ? Math.fround(position) : -1]);
    };
    const messages: Methods['messages'] = {
      ...files.messages,
      open: ([path, mode]) => files.attempt(() => current().open(files, symbolOf(path), symbolOf(mode).charAt(0))),
      close: () => current().close(box),
      seek,
    };
    return { inlets: [{ list, messages }, { symbol: (other) => void (name = other) }], dispose: () => own.close(box) };
  },
});

export const fileHandles = [handle, define];
