/** Open Sound Control packets as lists of bytes, with Pd's way of laying out addresses and blobs. */
import {
  type Atom,
  type Atoms,
  type Box,
  control,
  defineControl,
  encodeText,
  floatOf,
  type Methods,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, formatAtom, intOf, takeFlags } from '../../shared/messages.ts';
import { bytesOf, textOf } from '../data/list.ts';

const roundUp = (length: number): number => (length + 3) & ~3;

export const padded = (bytes: ArrayLike<number>, length = bytes.length): number[] =>
  Array.from({ length: roundUp(length) }, (_, i) => bytes[i] ?? 0);

export function stringBytes(text: string): number[] {
  const bytes = encodeText(text);
  return padded(bytes, bytes.length + 1);
}

export function numberBytes(type: 'setInt32' | 'setFloat32', value: number): number[] {
  const view = new DataView(new ArrayBuffer(4));
  view[type](0, value);
  return Array.from(new Uint8Array(view.buffer));
}

function packetOf(box: Box, address: string, format: string, atoms: Atoms): number[] | undefined {
  const parts: number[][] = [];
  let [tags, size] = [',', 0];
  for (let i = 0; i < atoms.length; i++) {
    const atom = atoms[i];
    const tag = format.at(parts.length) ?? (typeof atom === 'string' ? 's' : 'f');
    if (tag === 's' && typeof atom !== 'string') return void box.warn(`atom ${i + 1} must be a symbol`);
    if (tag === 's') parts.push(stringBytes(symbolOf(atom)));
    else if (tag === 'i') parts.push(numberBytes('setInt32', intOf(atom)));
    else if (tag === 'f') parts.push(numberBytes('setFloat32', floatOf(atom)));
    else {
      const blob = atoms.slice(i + 1, intOf(atom, -1) < 0 ? undefined : i + 1 + intOf(atom));
      const bytes = blob.map((byte) => (typeof byte === 'string' ? (encodeText(byte).at(0) ?? 0) : intOf(byte) & 0xff));
      parts.push([...numberBytes('setInt32', blob.length), ...padded(bytes)]);
      i += blob.length;
    }
    tags += tag;
    box.checkAtomCount((size += parts[parts.length - 1].length));
  }
  box.spend(40 + address.length + size * 4);
  return [stringBytes(address), stringBytes(tags), ...parts].flat();
}

const addressOf = (atoms: Atoms): string =>
  atoms
    .map((atom) => symbolOf(atom, formatAtom(atom)))
    .map((name) => (name.startsWith('/') ? name : `/${name}`))
    .join('');

const oscformat = defineControl({
  name: 'oscformat',
  help: 'Makes an OSC packet of a list.',
  example: '[loadbang] -> (440) -> [oscformat synth pitch] -> [print]',
  args: [argument('address', 'rest', 'Its parts, after -f FORMAT if there is one.')],
  inlets: { in: control('The arguments.') },
  outlets: { out: control('A list of bytes.') },
  messages: {
    'set PARTS…': 'Changes the address.',
    'format LETTERS': 'Types the arguments: f, i, s, or b for a count and that many bytes.',
  },
  create(box) {
    const { flags, rest } = takeFlags(box, box.args, { '-f': 1 });
    let [address, format] = [addressOf(rest), ''];
    const setFormat = ([letters]: Atoms) => {
      if (/^[fisb]*$/.test(symbolOf(letters))) format = symbolOf(letters);
      else box.warn('a format may hold only f, i, s and b');
    };
    setFormat(flags.get('-f') ?? []);
    const hot: Methods = {
      list(atoms) {
        const packet = packetOf(box, address, format, atoms);
        if (packet) box.outlets[0].list(packet);
      },
      messages: { set: (atoms) => void (address = addressOf(atoms)), format: setFormat },
    };
    return { inlets: [hot] };
  },
});

/** Throws a `RangeError` where the packet ends too early. */
export class PacketReader {
  position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  take(length: number): Uint8Array {
    if (length < 0 || this.position + length > this.bytes.length) throw new RangeError('short packet');
    const start = this.position;
    this.position += roundUp(length);
    return this.bytes.subarray(start, start + length);
  }

  number(type: 'getInt32' | 'getFloat32'): number {
    const { buffer, byteOffset } = this.take(4);
    return Math.fround(new DataView(buffer, byteOffset)[type](0));
  }

  string(): string {
    const end = this.bytes.indexOf(0, this.position);
    return textOf(this.take(end < 0 ? -1 : end + 1 - this.position));
  }
}

const BUNDLE_HEAD = 16;

type OscMessage = [address: string, values: Atom[]];

/** Reads an argument of a type other than f, i and s, or gives undefined if it cannot. */
type OtherTypes = (tag: string, reader: PacketReader) => Atom[] | undefined;

function messagesIn(box: Box, packet: Uint8Array, readOther: OtherTypes): OscMessage[] {
  const messages: OscMessage[] = [];
  const pending = [packet];
  for (let bytes; (bytes = pending.pop());) {
    const reader = new PacketReader(bytes);
    const address = reader.string();
    if (address === '#bundle') {
      const elements = [];
      for (reader.position = BUNDLE_HEAD; reader.position < bytes.length;)
        elements.push(reader.take(reader.number('getInt32')));
      for (const element of elements.reverse()) pending.push(element);
      continue;
    }
    const tags = reader.string();
    if (!address.startsWith('/') || !tags.startsWith(',')) throw new RangeError('no address or no types');
    const values = [...tags.slice(1)].flatMap((tag): Atom[] => {
      if (tag === 'f' || tag === 'i') return [reader.number(tag === 'f' ? 'getFloat32' : 'getInt32')];
      if (tag === 's') return [reader.string()];
      const atoms = readOther(tag, reader);
      if (!atoms) box.warn(`the OSC type "${tag}" is not supported`);
      return atoms ?? [];
    });
    messages.push([address, values]);
  }
  return messages;
}

/** The messages of a packet or a bundle. A damaged one gives none, and a warning. */
export function readPacket(box: Box, atoms: Atoms, readOther: OtherTypes): OscMessage[] {
  box.spend(50 + atoms.length);
  try {
    return atoms.length > 0 ? messagesIn(box, bytesOf(atoms), readOther) : [];
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    box.warn('the bytes are no OSC packet');
    return [];
  }
}

const countedBlob: OtherTypes = (tag, reader) => {
  const blob = tag === 'b' ? reader.take(reader.number('getInt32')) : undefined;
  return blob && [blob.length, ...blob];
};

const oscparse = defineControl({
  name: 'oscparse',
  help: 'Reads an OSC packet or bundle.',
  example: '[loadbang] -> (440) -> [oscformat synth pitch] -> [oscparse] -> [print]',
  args: [argument('flag', 'rest', '-n turns parts of the address that are numbers into floats.')],
  inlets: { in: control('A list of bytes.') },
  outlets: {
    out: control("A list of the address's parts and the arguments."),
    split: control('How many atoms belong to the address.'),
  },
  create(box) {
    // As in Pd, a part such as `2nd` counts as its leading number.
    const partOf = (name: string) =>
      box.args[0] === '-n' && Number.isFinite(parseFloat(name)) ? Math.fround(parseFloat(name)) : name;
    const list = (atoms: Atoms) => {
      for (const [path, values] of readPacket(box, atoms, countedBlob)) {
        const address = path.split('/').filter(Boolean);
        box.outlets[1].float(address.length);
        box.outlets[0].list([...address.map(partOf), ...values]);
      }
    };
    return { inlets: [{ list }] };
  },
});

export const osc = [oscformat, oscparse];
