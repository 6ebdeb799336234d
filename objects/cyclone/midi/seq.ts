import {
  type Atoms,
  type Box,
  type Clock,
  control,
  defineControl,
  floatOf,
  type Methods,
  symbolOf,
  TICKS_PER_MILLISECOND,
} from '../../../runtime/authoring/index.ts';
import { writeText } from '../../pd/data/files.ts';
import { readMidiFile, writeMidiFile } from '../../pd/data/midi-files.ts';
import { argument, ignoring, toInt } from '../../shared/messages.ts';
import { atomsOf, byFloat, floatsOf, lineOf, readLines, startingFile, withFile } from '../parts.ts';
import { MidiStream, PRESSURE, PROGRAM } from './stream.ts';

const NORMAL_TEMPO = 1024;
/** A tick is a 24th of a beat at 120 beats a minute. */
const MILLISECONDS_PER_TICK = 1000 / 48;
const [SYSTEM_EXCLUSIVE, END_OF_EXCLUSIVE, REAL_TIME] = [0xf0, 0xf7, 0xf8];

interface TimedBytes {
  readonly milliseconds: number;
  readonly bytes: readonly number[];
}

/** Gives a function that takes bytes, and hands on each whole message with the time of its last byte. */
function gathering(box: Box, deliver: (bytes: number[]) => void): (value: number) => void {
  let exclusive: number[] | undefined;
  const stream = new MidiStream((kind, channel, first, second) =>
    deliver([(kind << 4) | channel, first, second].slice(0, kind === PROGRAM || kind === PRESSURE ? 2 : 3)),
  );
  return (value) => {
    const byte = toInt(value);
    if (byte >= REAL_TIME && byte < 0x100) return deliver([byte]);
    if (exclusive && byte >= 0x80) deliver([...exclusive, END_OF_EXCLUSIVE]);
    if (byte >= 0x80) exclusive = byte === SYSTEM_EXCLUSIVE ? [] : undefined;
    if (exclusive) box.checkAtomCount(exclusive.push(byte));
    stream.take(byte);
  };
}

function readEvents(box: Box, name: string): readonly TimedBytes[] | undefined {
  if (!/\.txt$/i.test(name)) return readMidiFile(box, name)?.events;
  return readLines(box, name)
    ?.map((line) => floatsOf(atomsOf(line)))
    .map(([milliseconds = 0, ...bytes]) => ({ milliseconds, bytes }));
}

const linesOf = (events: readonly TimedBytes[]): string[] =>
  events.map(({ milliseconds, bytes }) => `${lineOf([milliseconds, ...bytes])};`);

/** Sends events at their times, at a speed that may change on the way. */
class Player {
  private events: readonly TimedBytes[] = [];
  private place = 0;
  /** The position in the sequence, in its own milliseconds, at the logical time `since`. */
  private position = 0;
  private since = 0;
  speed = 0;
  private readonly clock: Clock;

  constructor(private readonly box: Box) {
    this.clock = box.clock(() => {
      const { milliseconds, bytes } = this.events[this.place++];
      const isLast = this.place === this.events.length;
      [this.position, this.since] = [milliseconds, box.now()];
      this.setSpeed(this.speed);
      for (const byte of bytes) box.outlets[0].float(byte);
      if (isLast) box.outlets[1].bang();
    });
  }

  start(events: readonly TimedBytes[], speed: number): void {
    [this.events, this.place, this.position, this.since] = [events, 0, 0, this.box.now()];
    this.setSpeed(speed);
  }

  /** 0 holds it where it is. */
  setSpeed(speed: number): void {
    this.position += ((this.box.now() - this.since) / TICKS_PER_MILLISECOND) * this.speed;
    [this.speed, this.since] = [speed, this.box.now()];
    const next = this.events[this.place];
    if (next && speed > 0) this.clock.delay(Math.max(0, (next.milliseconds - this.position) / speed) || 0);
    else this.clock.unset();
  }
}

export const seq = defineControl({
  name: 'seq',
  help: 'Records and plays MIDI bytes, and reads and writes MIDI files.',
  example: '[loadbang] -> (record, 144, 60, 100, start) -> [cyclone/seq] -> [print]',
  args: [argument('file', 'symbol', 'A file to start from.')],
  inlets: { in: control('A byte to record; a bang plays.') },
  outlets: { out: control('Each byte.'), done: control('A bang after the last.') },
  messages: {
    'start [TEMPO]': `Plays, where ${NORMAL_TEMPO} is as recorded. With −1, it follows tick.`,
    tick: 'A 24th of a beat. 48 in a second play as recorded.',
    'stop, pause, continue': 'Ends it, holds it, or goes on.',
    'record, append, clear': 'Records afresh, records after the end, or forgets all.',
    'delay MS, addeventdelay MS': 'Sets the time of the first event, or adds to it.',
    'hook N': 'Multiplies all the times.',
    'read FILE, write FILE': 'Loads or saves a MIDI file, or for .txt lines of a time and bytes.',
    print: 'Shows the first events on the console.',
  },
  create(box) {
    const player = new Player(box);
    let events: TimedBytes[] = [];
    /** Logical times: the sequence's start while it records, and the last tick while it follows ticks. */
    let [origin, lastTick]: (number | undefined)[] = [];
    let [followsTicks, pausedSpeed] = [false, 0];
    const since = (time: number) => (box.now() - time) / TICKS_PER_MILLISECOND;
    const take = gathering(box, (bytes) =>
      box.checkAtomCount(8 * events.push({ milliseconds: since(origin!), bytes })),
    );
    function stop(): void {
      [origin, lastTick, followsTicks, pausedSpeed] = [undefined, undefined, false, 0];
      player.start([], 0);
    }
    function start([tempo]: Atoms): void {
      stop();
      followsTicks = floatOf(tempo) < 0;
      player.start(events, followsTicks ? 0 : (floatOf(tempo) || NORMAL_TEMPO) / NORMAL_TEMPO);
    }
    function replace(others: readonly TimedBytes[]): void {
      stop();
      box.checkAtomCount(8 * others.length);
      events = [...others];
    }
    function append(): void {
      stop();
      origin = box.now() - (events.at(-1)?.milliseconds ?? 0) * TICKS_PER_MILLISECOND;
    }
    function retime(change: (milliseconds: number) => number): void {
      box.spend(events.length);
      events.forEach(({ milliseconds, bytes }, i) => (events[i] = { milliseconds: change(milliseconds), bytes }));
    }
    const shift = (by: number) => retime((time) => Math.max(0, time + by));
    const read = withFile(box, (name) => replace(readEvents(box, name) ?? events));
    const messages: Methods['messages'] = {
      ...ignoring('open wclose'),
      start,
      stop,
      append,
      read,
      clear: () => replace([]),
      record() {
        events = [];
        append();
      },
      tick() {
        if (!followsTicks) return;
        if (lastTick !== undefined && since(lastTick) > 0) player.setSpeed(MILLISECONDS_PER_TICK / since(lastTick));
        lastTick = box.now();
      },
      pause() {
        pausedSpeed ||= player.speed;
        player.setSpeed(0);
      },
      continue() {
        player.setSpeed(pausedSpeed || player.speed);
        pausedSpeed = 0;
      },
      delay: byFloat((time) => shift(time - (events[0]?.milliseconds ?? 0))),
      addeventdelay: byFloat(shift),
      hook: byFloat((factor) => retime((time) => time * Math.max(0, factor))),
      write: withFile(box, (name) => {
        box.spend(8 * events.length);
        if (/\.txt$/i.test(name))
          writeText(
            box,
            name,
            linesOf(events)
              .map((line) => `${line}\n`)
              .join(''),
          );
        else writeMidiFile(box, name, events);
      }),
      print: () => linesOf(events.slice(0, 16)).forEach((line) => box.post(line)),
    };
    if (symbolOf(box.args[0])) read([startingFile(box, symbolOf(box.args[0])) ?? box.args[0]]);
    return {
      inlets: [{ bang: () => start([]), float: (byte) => void (origin !== undefined && take(byte)), messages }],
    };
  },
});
