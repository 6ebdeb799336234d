/** The meta events of a MIDI file, as `[midifile]` reports and takes them. */
import { type Atoms, decodeText, encodeText } from '../../runtime/authoring/index.ts';
import { bigEndian } from '../pd/data/midi-files.ts';
import { intOf } from '../shared/messages.ts';

const [SEQUENCE_NUMBER, NAME, CHANNEL, END, TEMPO, SMPTE, TIME, KEY] = [0, 3, 0x20, 0x2f, 0x51, 0x54, 0x58, 0x59];
const TEXTS = [undefined, 'text', 'copyright', 'name', 'instr_name', 'lyrics', 'marker', 'cue'];
const FRAME_RATES = [24, 25, Math.fround(29.97), 30];

/** By fifths. C major has 7 keys before it, and its relative minor is 3 further on. */
const KEYS = 'Cb Gb Db Ab Eb Bb F C G D A E B F# C# G# D# A#'.split(' ');

const numberOf = (bytes: readonly number[]): number => bytes.reduce((sum, byte) => sum * 256 + byte, 0);

/** The message for an event, if it has one. */
export function describeMeta([type, ...data]: readonly number[], track: number, tick: number): Atoms | undefined {
  const [label, text] = [TEXTS[type], () => decodeText(Uint8Array.from(data))];
  if (label) return type === NAME ? [label, track, text()] : [label, text()];
  if (type === SEQUENCE_NUMBER) return ['seq_num', numberOf(data.slice(0, 2))];
  if (type === CHANNEL) return ['channel', track, ...data.slice(0, 1)];
  if (type === END) return ['end', track, tick];
  if (type === TEMPO) return ['microsec_per_quarternote', numberOf(data.slice(0, 3))];
  if (type === SMPTE && data.length >= 5)
    return ['smpte', data[0] & 31, ...data.slice(1, 5), FRAME_RATES[(data[0] >> 5) & 3]];
  if (type === TIME && data.length >= 4) return ['time_sig', data[0], 1 << data[1], data[2], data[3]];
  if (type !== KEY || data.length < 2) return undefined;
  const [sharps, isMinor] = [(data[0] << 24) >> 24, data[1]];
  return ['key_sig', sharps, isMinor, `${KEYS[7 + sharps + (isMinor ? 3 : 0)] ?? ''}${isMinor ? 'Minor' : 'Major'}`];
}

/** The data of the event that `meta TYPE …` asks for. In a text, an underscore stands for a space. */
export function metaData(type: number, atoms: Atoms): number[] {
  if (typeof atoms[0] === 'string') return [...encodeText(atoms[0].replaceAll('_', ' '))];
  if (type === TEMPO || type === SEQUENCE_NUMBER) return bigEndian(intOf(atoms[0]), type === TEMPO ? 3 : 2);
  return atoms.map((atom) => intOf(atom) & 0xff);
}
