import {
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
} from '../../../runtime/authoring/index.ts';
import { argument, channelNamed, intOf, NO_ATOMS, parseFlags, sendTrimmed, takeFlags } from '../../shared/messages.ts';
import { TEMPO_MESSAGE, TempoClock } from '../control/tempo.ts';
import { argumentsAfterSource, SOURCE_HELP, sourceInlet } from './client.ts';
import { SCORE, textClient } from './text.ts';
import { Cursor, type Line } from './text-buffer.ts';

const FLAGS = { '-g': 0, '-w': 1, '-t': 2 };

function modeOf(args: Atoms) {
  const { flags } = parseFlags(argumentsAfterSource(args), FLAGS);
  const [isGlobal, wait] = [flags.has('-g'), flags.get('-w')?.[0]];
  const waitTag = typeof wait === 'string' ? wait : undefined;
  const waitCount = isGlobal ? Infinity : Math.max(0, intOf(wait));
  return { isGlobal, waitTag, waitCount, hasWaits: waitTag !== undefined || waitCount > 0 };
}

class Sequencer {
  readonly client;
  readonly clock;
  args = NO_ATOMS;
  private readonly mode;
  private readonly cursor = new Cursor();
  /** The receiver of the line before, if that ended in a comma. */
  private target: string | undefined;
  /** Whether the floats at the cursor follow a wait, and so are a message. */
  private hasWaited = false;
  private isRunning = false;
  private isAutomatic = false;
  private nextDelay = 0;

  constructor(private readonly box: Box) {
    this.client = textClient(box);
    this.mode = modeOf(box.args);
    this.clock = new TempoClock(box, takeFlags(box, this.client.args, FLAGS).flags.get('-t') ?? NO_ATOMS, () =>
      this.tick(),
    );
  }

  goTo(line: number): void {
    const text = this.client.find();
    if (!text) return;
    if (!text.lines[line]) this.box.warn(`there is no line ${line}`);
    this.cursor.moveTo(text.lines[line] ? line : Infinity);
    [this.target, this.hasWaited] = [undefined, false];
  }

  runToWait(args = this.args): void {
    for (this.isRunning = true; this.isRunning;) this.step(args);
  }

  start(): void {
    this.clock.unset();
    this.isAutomatic = true;
    this.tick();
  }

  stop(): void {
    this.isRunning = this.isAutomatic = false;
    this.clock.unset();
  }

  step(args = this.args): void {
    const { box, cursor, mode } = this;
    box.spend(1);
    const lines = this.client.find()?.lines ?? [];
    const line = lines[cursor.line] as Line | undefined;
    if (!line) {
      cursor.moveTo(Infinity);
      this.isRunning = this.isAutomatic = false;
      return box.outlets[box.outlets.length - 1].bang();
    }
    const head = line.words.at(cursor.field);
    const isTimed = typeof head === 'number' && mode.waitCount > 0 && !this.hasWaited;
    this.hasWaited = this.target === undefined && (isTimed || (head !== undefined && head === mode.waitTag));
    const atoms =
      this.hasWaited && isTimed
        ? cursor.takeFloats(line, mode.waitCount)
        : cursor.takeRest(line).map((word) => box.expand(word, args));
    if (cursor.line >= lines.length || (!line.end && cursor.field >= line.words.length)) cursor.moveTo(Infinity);
    if (this.hasWaited) this.wait(isTimed ? atoms : atoms.slice(1));
    else this.send(this.target === undefined ? atoms : [this.target, ...atoms], line.end?.kind === 'comma');
  }

  private tick(): void {
    this.target = undefined;
    do this.runToWait();
    while (this.isAutomatic && !(this.nextDelay > 0));
    if (this.isAutomatic) this.clock.delay(this.nextDelay);
  }

  private wait(atoms: Atoms): void {
    this.isRunning = false;
    if (this.isAutomatic && atoms.length === 1 && typeof atoms[0] === 'number') this.nextDelay = atoms[0];
    else {
      this.isAutomatic = false;
      this.box.outlets[this.mode.isGlobal ? 0 : 1].list(atoms);
    }
  }

  private send(atoms: Atoms, goesOn: boolean): void {
    const [name] = atoms;
    this.target = goesOn && typeof name === 'string' ? name : undefined;
    if (!this.mode.isGlobal) return this.box.outlets[0].list(atoms);
    const channel = atoms.length > 0 && channelNamed(this.box, name);
    if (channel) sendTrimmed(channel, atoms.slice(1));
  }
}

export const textSequence = defineControl({
  name: 'text sequence',
  help: 'Plays the lines of a text, with waits between them.',
  example: `${SCORE}at 10ms: (line 0, auto) -> [text sequence score -w 1] -> [print]`,
  args: [
    argument(
      'text and flags',
      'rest',
      `${SOURCE_HELP}. Then -g to send each line to the name that starts it, -w COUNT or -w WORD for what marks a wait, and -t N UNIT for the tempo.`,
    ),
  ],
  inlets: { in: control('A bang plays up to the next wait; a list does so with its atoms as $1, $2…'), ...sourceInlet },
  outlets(args) {
    const { isGlobal, hasWaits } = modeOf(args);
    return {
      ...(!isGlobal && { out: control('Each line. With -g, this outlet is missing.') }),
      ...(hasWaits && { wait: control('Each wait that is not served automatically.') }),
      end: control('A bang at the end.'),
    };
  },
  messages: {
    'line N': 'Goes to a line.',
    step: 'Plays one line.',
    auto: 'Plays on by itself, taking waits as delays.',
    stop: 'Stops.',
    'args ATOMS…': 'Sets $1, $2…',
    ...TEMPO_MESSAGE,
  },
  create(box) {
    const sequencer = new Sequencer(box);
    const hot: Methods = {
      list: (atoms) => sequencer.runToWait(atoms.length > 0 ? atoms : undefined),
      messages: {
        line: ([line]) => sequencer.goTo(Math.trunc(floatOf(line))),
        step() {
          sequencer.stop();
          sequencer.step();
        },
        auto: () => sequencer.start(),
        stop: () => sequencer.stop(),
        args: (atoms) => void (sequencer.args = atoms),
        tempo: (atoms) => sequencer.clock.setTempo(atoms),
      },
    };
    return { inlets: [hot, sequencer.client.inlet] };
  },
});
