/** The two older text objects, which each own their text. */
import {
  type Atoms,
  type Box,
  type NamedReceivers,
  control,
  defineControl,
  floatOf,
  type Methods,
  SEMI,
  sendAtoms,
  symbolOf,
  TICKS_PER_MILLISECOND,
} from '../../../runtime/authoring/index.ts';
import { channelNamed, clamp, ignoring, sendTrimmed } from '../../shared/messages.ts';
import { Cursor, type Line, literalAtom, literalWord, TextBuffer } from './text-buffer.ts';

const { fround } = Math;

const EDITING = {
  rewind: 'Goes to the start.',
  'add ATOMS…': 'Adds a line.',
  'add2 ATOMS…': 'Adds atoms without ending the line.',
  'set ATOMS…': 'Replaces the contents by one line.',
  clear: 'Empties it.',
  'read FILE [cr]': 'Reads a file; with cr, each line of it is a message.',
  'write FILE [cr]': 'Writes a file; with cr, without semicolons.',
};

function editing(box: Box, text: TextBuffer, rewind: (line?: number) => void): Methods['messages'] {
  const replace = (atoms?: Atoms) => {
    rewind();
    text.replace(box, atoms ? [...atoms.map(literalWord), SEMI] : []);
  };
  return {
    ...ignoring('print click close'),
    rewind: () => rewind(),
    add: (atoms) => text.add(box, [...atoms.map(literalWord), SEMI]),
    add2: (atoms) => text.add(box, atoms.map(literalWord)),
    set: replace,
    clear: () => replace(),
    read([name, format]) {
      text.read(box, symbolOf(name), format === 'cr');
      // As in Pd, it stands at the end until it is rewound.
      rewind(Infinity);
    },
    write: ([name, format]) => text.write(box, symbolOf(name), format === 'cr'),
  };
}

const textfile = defineControl({
  name: 'textfile',
  help: 'Holds lines of atoms, and gives them one at a time.',
  example: '[loadbang] -> (add 60 loud, rewind, bang) -> [textfile] -> [print]',
  inlets: { in: control('A bang gives the next line.') },
  outlets: { out: control('The line, as a message.'), end: control('A bang after the last line.') },
  messages: EDITING,
  create(box) {
    const text = new TextBuffer();
    let next = Infinity;
    const bang = () => {
      while (text.lines[next]?.words.length === 0) next++;
      if (next < text.lines.length) return sendTrimmed(box.outlets[0], text.lines[next++].words.map(literalAtom));
      next = Infinity;
      box.outlets[1].bang();
    };
    return { inlets: [{ bang, messages: editing(box, text, (line = 0) => (next = line)) }] };
  },
});

class CueList {
  readonly text = new TextBuffer();
  private readonly cursor = new Cursor();
  private readonly clock;
  /** Milliseconds for each unit of a wait. */
  private pace = 1;
  private isPlaying = false;
  private rewinds = 0;

  constructor(private readonly box: Box) {
    this.clock = box.clock(() => this.advance('automatic'));
  }

  rewind(line = 0): void {
    this.cursor.moveTo(line);
    this.clock.unset();
    this.rewinds++;
  }

  start(): void {
    this.rewind();
    if (this.isPlaying) this.clock.delay(0);
    else this.advance('automatic');
  }

  setSpeed(speed: number): void {
    const pace = fround(1 / clamp(speed, 1e-20, 1e20));
    const { due } = this.clock;
    if (due !== undefined)
      this.clock.delay(fround(((due - this.box.now()) / TICKS_PER_MILLISECOND) * (pace / this.pace)));
    this.pace = pace;
  }

  advance(manner: 'automatic' | 'manual' | 'silent'): void {
    if (this.isPlaying) return this.box.warn('"next" came from the list itself');
    this.isPlaying = true;
    const hasEnded = this.playToWait(manner);
    this.isPlaying = false;
    if (!hasEnded) return;
    this.cursor.moveTo(Infinity);
    this.box.outlets[1].bang();
  }

  /** True if it reached the end. */
  private playToWait(manner: string): boolean {
    const { box, cursor, rewinds } = this;
    let target: NamedReceivers | undefined;
    for (let line: Line | undefined; (line = this.text.lines[cursor.line]);) {
      box.spend(1);
      if (!target && typeof line.words[cursor.field] === 'number') {
        const wait = cursor.takeFloats(line);
        if (manner === 'automatic') this.clock.delay(fround(floatOf(wait[0]) * this.pace));
        else box.outlets[0].list(wait);
        return false;
      }
      const atoms = cursor.takeRest(line).map(literalAtom);
      if (!target && atoms.length > 0) target = channelNamed(box, atoms.shift());
      if (target && manner !== 'silent') sendAtoms(target, atoms);
      if (this.rewinds !== rewinds) return false;
      if (line.end?.kind === 'semi') target = undefined;
    }
    return true;
  }
}

const qlist = defineControl({
  name: 'qlist',
  help: 'Plays a cue list: lines of a wait, a receiver and a message.',
  example: '[loadbang] -> (add 20 pitch 60, add 20 pitch 64, bang) -> [qlist]\n[receive pitch] -> [print]',
  inlets: { in: control('A bang plays from the start.') },
  outlets: { wait: control('The numbers at which "next" stops.'), end: control('A bang at the end.') },
  messages: {
    'next [1]': 'Plays up to the next wait; with 1, without sending.',
    'tempo N': 'Plays N times as fast.',
    ...EDITING,
  },
  create(box) {
    const cues = new CueList(box);
    const messages: Methods['messages'] = {
      ...editing(box, cues.text, (line) => cues.rewind(line)),
      next: ([drop]) => cues.advance(floatOf(drop) === 0 ? 'manual' : 'silent'),
      tempo: ([speed]) => cues.setSpeed(floatOf(speed)),
    };
    return { inlets: [{ bang: () => cues.start(), messages }] };
  },
});

export const cueLists = [qlist, textfile];
