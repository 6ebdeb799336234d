/** Objects that record messages. */
import {
  type Atom,
  type Atoms,
  type Box,
  type Clock,
  control,
  defineControl,
  floatOf,
  type Methods,
  numbered,
  sendAtom,
  TICKS_PER_MILLISECOND,
} from '../../../runtime/authoring/index.ts';
import { writeText } from '../../pd/data/files.ts';
import { printf } from '../../pd/system/printf.ts';
import { argument, asList, formatAtom, ignoring, intOf } from '../../shared/messages.ts';
import { atomsOf, countOf, lineOf, readLines, sendData, withFile } from '../parts.ts';

const capture = defineControl({
  name: 'capture',
  help: 'Keeps the latest atoms that it has had.',
  example: '[loadbang] -> (1 2 3 4, dump) -> [cyclone/capture 3] -> [print]',
  args: [
    argument('size', 'any', 'How many. Default: 512.'),
    argument('style', 'any', 'In a file: x for hexadecimal, m for that above 127, a for symbols only.'),
  ],
  inlets: { in: control('Anything.') },
  outlets: { out: control('The atoms of a dump.'), count: control('The answer to count.') },
  attributes: { precision: { help: 'Decimal places in a file.', default: 4 } },
  messages: {
    dump: 'Sends the atoms, oldest first.',
    count: 'Sends how many have come since it was last asked.',
    clear: 'Forgets them.',
    'write FILE': 'Saves them as text.',
  },
  create(box) {
    const size = countOf(box.args[0], 512, Infinity);
    const style = box.args.find((atom) => typeof atom === 'string');
    let kept: Atom[] = [];
    let [count, places] = [0, 4];
    function list(atoms: Atoms): void {
      for (const atom of atoms) kept.push(atom);
      // Trimming only now and then keeps each message cheap.
      if (kept.length > 2 * size) kept = kept.slice(-size);
      box.checkAtomCount(kept.length);
      count += atoms.length;
    }
    function latest(): Atoms {
      box.spend(kept.length);
      return kept.slice(-size);
    }
    function written(atom: Atom): string[] {
      if (typeof atom !== 'number') return [formatAtom(atom)];
      const isHex = style === 'x' || (style === 'm' && atom > 127);
      return style === 'a' ? [] : [printf(Number.isInteger(atom) ? (isHex ? '%x' : '%d') : `%.${places}f`, atom)];
    }
    const messages: Methods['messages'] = {
      ...ignoring('open wclose'),
      dump: () => latest().forEach((atom) => sendAtom(box.outlets[0], atom)),
      count() {
        const answer = count;
        count = 0;
        box.outlets[1].float(answer);
      },
      clear: () => (kept = []),
      precision: ([value]) => (places = countOf(value, 1, 99)),
      write: withFile(box, (name) => writeText(box, name, `${latest().flatMap(written).join(' ')}\n`)),
    };
    return { inlets: [{ ...asList(list), messages }] };
  },
});

interface Event {
  /** Milliseconds since the event before. */
  wait: number;
  readonly atoms: Atoms;
}

class Track {
  events: Event[] = [];
  isMuted = false;
  private state: 'stopped' | 'recording' | 'playing' = 'stopped';
  private place = 0;
  private lastTime = 0;
  private lead = 0;
  private atoms = 0;
  private readonly clock: Clock;

  constructor(
    private readonly box: Box,
    readonly number: number,
  ) {
    this.clock = box.clock(() => {
      const event = this.events[this.place++];
      this.waitForNext(0);
      this.send(event);
    });
  }

  take(atoms: Atoms): void {
    if (this.state !== 'recording') return;
    this.add({ wait: Math.fround((this.box.now() - this.lastTime) / TICKS_PER_MILLISECOND), atoms });
    this.lastTime = this.box.now();
  }

  add(event: Event): void {
    this.events.push(event);
    this.box.checkAtomCount((this.atoms += 4 + event.atoms.length));
  }

  /** What a track does for each of the messages that [mtr] hands on. */
  readonly actions: Record<string, (value: number) => unknown> = {
    record: () => {
      this.actions.clear(0);
      [this.state, this.lastTime] = ['recording', this.box.now()];
    },
    play: () => {
      [this.state, this.place] = ['playing', 0];
      this.waitForNext(this.lead);
    },
    stop: () => {
      this.state = 'stopped';
      this.clock.unset();
    },
    clear: () => {
      this.actions.stop(0);
      [this.events, this.atoms, this.place] = [[], 0, 0];
    },
    next: () => {
      if (this.state !== 'stopped' || this.place >= this.events.length) return;
      const event = this.events[this.place++];
      this.box.outlets[0].list([this.number, event.wait]);
      this.send(event);
    },
    rewind: () => this.state === 'stopped' && (this.place = 0),
    mute: () => (this.isMuted = true),
    unmute: () => (this.isMuted = false),
    delay: (wait) => this.events.length > 0 && (this.events[0].wait = wait),
    first: (wait) => (this.lead = wait),
  };

  get text(): string {
    this.box.spend(this.atoms);
    const lines = this.events.map(({ wait, atoms }) => `${lineOf([wait, ...atoms])};\n`);
    return `track ${this.number};\n${lines.join('')}end;\n`;
  }

  private waitForNext(more: number): void {
    if (this.place >= this.events.length) this.actions.stop(0);
    else this.clock.delay(Math.max(0, more + this.events[this.place].wait));
  }

  private send({ atoms }: Event): void {
    if (!this.isMuted) sendData(this.box.outlets[this.number], atoms);
  }
}

/** `trackFor` gives the track that takes those which the file numbers so. */
function readTracks(box: Box, name: string, trackFor: (number: number) => Track | undefined): void {
  let track: Track | undefined;
  for (const [head, ...atoms] of readLines(box, name)?.map(atomsOf) ?? []) {
    if (head === 'track') (track = trackFor(intOf(atoms[0])))?.actions.clear(0);
    else if (head === 'end') track = undefined;
    else track?.add({ wait: floatOf(head), atoms });
  }
}

const tracksOf = ([count]: Atoms) => countOf(count, 1, 64);

const mtr = defineControl({
  name: 'mtr',
  help: 'Records messages with their times on several tracks, and plays them back.',
  example:
    'tape = [cyclone/mtr]\ntape.1 -> [print]\n[loadbang] -> (record) -> tape\nat 10ms: (60) -> tape.1\nat 20ms: (play) -> tape',
  args: [argument('tracks', 'float', 'How many. Default: 1.')],
  inlets: (args) => ({
    all: control('Messages for every track, or for those whose numbers follow.'),
    ...numbered('track', tracksOf(args), control('What to record, and messages for this track.'), 1),
  }),
  outlets: (args) => ({
    step: control("With next, the track's number and the event's wait."),
    ...numbered('track', tracksOf(args), control('What it plays.'), 1),
  }),
  messages: {
    'record, play, stop, clear': 'Works the tracks.',
    'next, rewind': 'Steps through a stopped track.',
    'mute, unmute': 'Silences a track while it plays on.',
    'delay MS': "Sets the first event's wait.",
    'first MS': 'Waits this much more before playing.',
    'read FILE, write FILE': 'Loads or saves the tracks as text.',
  },
  create(box) {
    const tracks = Array.from({ length: tracksOf(box.args) }, (_, i) => new Track(box, i + 1));
    function messagesFor(own: readonly Track[], trackFor: (number: number) => Track | undefined): Methods['messages'] {
      const handler = (name: string) => (atoms: Atoms) => {
        const takesAll = atoms.length === 0 || own !== tracks || name === 'delay' || name === 'first';
        for (const track of own) if (takesAll || atoms.includes(track.number)) track.actions[name](floatOf(atoms[0]));
      };
      return {
        ...Object.fromEntries(Object.keys(own[0].actions).map((name) => [name, handler(name)])),
        read: withFile(box, (name) => readTracks(box, name, trackFor)),
        write: withFile(box, (name) => writeText(box, name, own.map(({ text }) => text).join(''))),
      };
    }
    const inlet = (track: Track): Methods => ({
      ...asList((atoms) => track.take(atoms.length > 0 ? atoms : ['bang'])),
      messages: messagesFor([track], () => track),
    });
    return { inlets: [{ messages: messagesFor(tracks, (number) => tracks[number - 1]) }, ...tracks.map(inlet)] };
  },
});

export const recorders = [capture, mtr];
