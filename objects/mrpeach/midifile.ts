import {
  type Atoms,
  type Box,
  control,
  defineControl,
  sendAtoms,
  sound,
  symbolOf,
} from '../../runtime/authoring/index.ts';
import { readBytes } from '../pd/data/files.ts';
import { type TimedBytes, variableLength, writeMidiTracks } from '../pd/data/midi-files.ts';
import { argument, attempt, clamp, ignoring, intOf } from '../shared/messages.ts';
import { describeMeta, metaData } from './midi-meta.ts';

const [META, END_OF_TRACK, SYSTEM_EXCLUSIVE] = [0xff, 0x2f, 0xf0];
const MOST_TRACKS = 128;

/** A file that is being played, one tick for each step. */
class Player {
  private next = 0;

  constructor(
    private readonly box: Box,
    private readonly events: readonly sound.MidiTrackEvent[],
  ) {}

  seek(tick: number): void {
    this.box.spend(this.events.length / 16);
    const index = this.events.findIndex((event) => event.tick >= tick);
    this.next = index < 0 ? this.events.length : index;
  }

  /** A negative track means all. */
  step(tick: number, chosen: number): void {
    const { box, events } = this;
    const [out, , status] = box.outlets;
    while (events[this.next]?.tick === tick) {
      const { bytes, meta, track } = events[this.next++];
      const isLast = this.next === events.length;
      box.spend(1);
      if (chosen < 0 || chosen === track) {
        if (bytes) out.list(bytes);
        else if (meta) sendAtoms(status, describeMeta(meta, track, tick) ?? []);
      }
      if (isLast) return status.bang();
    }
  }
}

interface Recording {
  readonly name: string;
  readonly division: number;
  readonly tracks: TimedBytes[][];
  size: number;
}

/** The header's word for ticks in a quarter note, or for frames in a second and ticks in a frame. */
function divisionOf([first, second]: Atoms): number {
  if (intOf(first) > 0 && intOf(second) > 0) return ((-intOf(first) & 0xff) << 8) | (intOf(second) & 0xff);
  return clamp(intOf(second) || intOf(first) || 90, 1, 0x7fff);
}

export const midifile = defineControl({
  name: 'midifile',
  help: 'Plays or records a MIDI file, one tick for each bang.',
  example:
    '[loadbang] -> (write tune.mid, 144 60 100, 90, 144 60 0, flush, read tune.mid, bang) -> [mrpeach/midifile] -> [print]',
  args: [argument('file', 'symbol', 'A file to read.'), argument('unused', 'rest', 'Ignored.')],
  inlets: {
    in: control('A bang is a tick, and a list is recorded. A float goes to a tick, or in a recording adds so many.'),
  },
  outlets: {
    out: control('Each MIDI message, as a list of bytes.'),
    tick: control('The ticks so far.'),
    status: control("The file's header and meta events, and a bang at its end."),
  },
  messages: {
    'read FILE': 'Opens a file to play.',
    rewind: 'Goes to its start.',
    'track N': 'Picks the track to play or record, from 0. -1 plays all.',
    'write FILE TICKS': 'Begins a recording, with 90 ticks in a quarter note by default.',
    'meta TYPE ATOMS…': 'Records a meta event.',
    flush: 'Saves the recording.',
  },
  create(box) {
    const [, ticks, status] = box.outlets;
    let player: Player | undefined;
    let recording: Recording | undefined;
    let [tick, track] = [0, -1];
    const goTo = (value: number) => ticks.float((tick = value));

    function read([name]: Atoms): void {
      const bytes = readBytes(box, symbolOf(name));
      if (!bytes) return;
      box.checkAtomCount(bytes.length);
      box.spend(bytes.length);
      const file = attempt(box, () => sound.readMidiTracks(bytes, symbolOf(name)));
      if (!file) return;
      [player, recording] = [new Player(box, file.events), undefined];
      goTo(0);
      status.message('format', [file.format]);
      status.message('tracks', [file.tracks]);
      if (file.division < 0x8000) status.message('ticks_per_quarternote', [file.division]);
      else {
        status.message('frames_per_sec', [256 - (file.division >> 8)]);
        status.message('ticks_per_frame', [file.division & 0xff]);
      }
      goTo(0);
    }
    function write([name, ...rest]: Atoms): void {
      [player, recording] = [undefined, { name: symbolOf(name), division: divisionOf(rest), tracks: [], size: 0 }];
      goTo(0);
    }
    function record(bytes: number[]): void {
      if (!recording) return box.warn('it is not recording', 'Send it write FILE first.');
      box.checkAtomCount((recording.size += bytes.length));
      (recording.tracks[clamp(track, 0, MOST_TRACKS - 1)] ??= []).push({ tick, bytes });
    }
    function meta([first, ...rest]: Atoms): void {
      const [type, data] = [intOf(first) & 0x7f, metaData(intOf(first), rest)];
      // Each track gets its end when it is saved.
      if (type !== END_OF_TRACK) record([META, type, ...variableLength(data.length), ...data]);
    }
    function list(atoms: Atoms): void {
      const [first, ...data] = atoms.map((atom) => intOf(atom) & 0xff);
      if (first === META) meta([atoms[1], ...atoms.slice(3)]);
      else record([first, ...(first === SYSTEM_EXCLUSIVE ? variableLength(data.length) : []), ...data]);
    }
    function flush(): void {
      if (!recording) return;
      const { name, tracks, division } = recording;
      recording = undefined;
      if (writeMidiTracks(box, name, tracks.filter(Boolean), division)) status.bang();
      goTo(0);
    }
    function bang(): void {
      if (!player && !recording) return;
      const now = tick++;
      player?.step(now, track);
      ticks.float(tick);
    }
    function float(value: number): void {
      const count = Math.max(0, intOf(value));
      player?.seek(count);
      if (player || recording) goTo(player ? count : tick + count);
    }
    const rewind = () => void (player && float(0));
    const messages = {
      ...ignoring('verbose dump'),
      read,
      write,
      meta,
      flush,
      rewind,
      track: ([n]: Atoms) => void (track = intOf(n)),
    };
    return {
      inlets: [{ bang, float, list, messages }],
      loadbang: () => void (symbolOf(box.args[0]) && read(box.args)),
    };
  },
});
