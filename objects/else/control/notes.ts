/** MIDI notes: voices, the pedal, names and tunings. */
import { type Atom, type Atoms, type Clock, control, floatOf } from '../../../runtime/authoring/index.ts';
import { asList, formatAtom } from '../../shared/messages.ts';
import { controlObject, type Messages, numberArgument } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { isOn, total, wholeWithin } from '../parts/numbers.ts';
import { numberInlets } from './math.ts';

const MOST_VOICES = 1024;

interface Voice {
  readonly index: number;
  /** Undefined while it is free. */
  pitch: Atom | undefined;
  isReleased: boolean;
  /** When it last started or was freed, as a count of such events. */
  age: number;
  readonly freeing: Clock;
}

const voices = controlObject({
  name: 'voices',
  help: 'Gives each note a voice, for [clone].',
  example: printed('60 100, 64 100, 60 0', 'voices 4'),
  flags: {
    '-n N': 'As `n`.',
    '-rel MS': 'As `rel`.',
    '-retrig N': 'As `retrig`.',
    '-offset N': 'As `offset`.',
    '-steal': 'As `steal 1`.',
  },
  args: [numberArgument('voices', 'Default: 1.'), numberArgument('steal', 'As `steal`.')],
  inlets: {
    in: control(
      'A pitch, a velocity and anything more. Another message goes to the voice of the pitch after its selector.',
    ),
    rel: control('As `rel`.'),
  },
  outlets: { out: control("The same after the voice's number."), extra: control('Notes that found no voice.') },
  messages: {
    'noteoff PITCH VELOCITY': 'Ends a note, with a release velocity.',
    'n N': 'Sets the number of voices.',
    'rel MS': 'How long a voice stays taken after its note ends.',
    'steal N': 'Unless 0, a note that finds no voice takes the oldest.',
    'retrig N':
      'A pitch that is already sounding goes 0 to another voice, 1 to its voice again, 2 to the extra outlet.',
    'offset N': 'The number of the first voice.',
    flush: 'Ends all notes.',
    clear: 'Forgets all notes.',
  },
  create(box, { rest }) {
    const [out, extra] = box.outlets;
    const made: Voice[] = [];
    let [all, events] = [made, 0];
    const settings = { rel: 0, steal: floatOf(rest[1]), retrig: 0, offset: 0 };
    const send = (voice: Voice, atoms: Atoms) => out.list([voice.index + Math.trunc(settings.offset), ...atoms]);
    const oldest = (some: Voice[]) =>
      some.reduce<Voice | undefined>((best, voice) => (best && best.age <= voice.age ? best : voice), undefined);
    const sounding = (pitch: Atom) => oldest(all.filter((voice) => voice.pitch === pitch && !voice.isReleased));
    function free(voice: Voice): void {
      voice.freeing.unset();
      Object.assign(voice, { pitch: undefined, isReleased: false, age: ++events });
    }
    function resize([count]: Atoms): void {
      const wanted = wholeWithin(count, 1, MOST_VOICES);
      for (let index = made.length; index < wanted; index++) {
        made.push({ index, pitch: undefined, isReleased: false, age: 0, freeing: box.clock(() => free(made[index])) });
      }
      all = made.slice(0, wanted);
    }
    function begin(atoms: Atoms): void {
      const same = settings.retrig >= 1 ? all.find((voice) => voice.pitch === atoms[0]) : undefined;
      if (same && !same.isReleased) return settings.retrig < 2 ? send(same, atoms) : extra.list(atoms);
      const voice =
        same ?? oldest(all.filter(({ pitch }) => pitch === undefined)) ?? (settings.steal ? oldest(all) : undefined);
      if (!voice) return extra.list(atoms);
      const stolen = voice === same ? undefined : voice.pitch;
      free(voice);
      voice.pitch = atoms[0];
      if (stolen !== undefined) send(voice, [stolen, 0]);
      send(voice, atoms);
    }
    function end(pitch: Atom, atoms: Atoms): void {
      const voice = sounding(pitch);
      if (!voice) return extra.list(atoms);
      voice.isReleased = true;
      if (settings.rel > 0) voice.freeing.delay(settings.rel);
      else free(voice);
      send(voice, atoms);
    }
    function list(atoms: Atoms): void {
      if (atoms.length < 2) box.warn('a note needs a pitch and a velocity');
      else if (floatOf(atoms[1]) > 0) begin(atoms);
      else end(atoms[0], atoms);
    }
    function anything(selector: string, atoms: Atoms): void {
      const voice = sounding(atoms[0]);
      if (voice) send(voice, [selector, ...atoms]);
      else extra.list(atoms);
    }
    const clear = () => made.forEach((voice) => [free(voice), (voice.age = 0)]);
    function flush(): void {
      const held = all.flatMap((voice) => (voice.pitch === undefined ? [] : [[voice, voice.pitch] as const]));
      clear();
      for (const [voice, pitch] of held) send(voice, [pitch, 0]);
    }
    const messages: Messages = {
      ...numberSetters(settings),
      n: (count) => {
        flush();
        resize(count);
      },
      noteoff: (atoms) => end(atoms[0], ['noteoff', ...atoms]),
      flush,
      clear,
    };
    resize(rest);
    return { inlets: [{ list, anything, messages }, { float: (time) => void (settings.rel = time) }] };
  },
});

/** One message for each number, which replaces it. */
export const numberSetters = (settings: Record<string, number>): Messages =>
  Object.fromEntries(
    Object.keys(settings).map((name) => [name, ([value]: Atoms) => void (settings[name] = floatOf(value))]),
  );

const suspedal = controlObject({
  name: 'suspedal',
  help: 'A sustain pedal: holds back the ends of notes while it is down.',
  example: printed('60 100', 'suspedal'),
  flags: { '-retrig N': 'As `retrig`.', '-tonal': 'As `tonal 1`.' },
  args: [numberArgument('pedal', 'Unless 0, it starts down.')],
  inlets: {
    pitch: control('A pitch, or a list of that and a velocity.'),
    velocity: control('The velocity.'),
    pedal: control('0 lifts the pedal.'),
  },
  outlets: { pitch: control('The pitch.'), velocity: control('The velocity.') },
  messages: {
    'sustain N': 'As the third inlet.',
    'tonal N': 'Unless 0, it holds only the notes that were down when it was pressed.',
    'retrig N':
      'A held note that is played again is 0 dropped, 1 passed, 2 ended and passed, 3 passed and ended once more.',
    flush: 'Ends the held notes.',
    clear: 'Forgets them.',
  },
  create(box, { rest }) {
    const [settings, down] = [{ retrig: 0, tonal: 0 }, new Set<number>()];
    let [velocity, isDown, held, caught] = [0, isOn(rest[0]), [] as number[], new Set<number>()];
    const send = (pitch: number, force: number) => {
      box.outlets[1].float(force);
      box.outlets[0].float(pitch);
    };
    function float(pitch: number): void {
      if (velocity > 0) down.add(pitch);
      else down.delete(pitch);
      box.checkAtomCount(down.size + held.length);
      if (!isDown || (settings.tonal && !caught.has(pitch))) return send(pitch, velocity);
      const isHeld = held.includes(pitch);
      if (velocity <= 0) return void ((!isHeld || settings.retrig >= 3) && held.push(pitch));
      if (isHeld && settings.retrig === 2) send(pitch, 0);
      if (!isHeld || settings.retrig >= 1) send(pitch, velocity);
    }
    const flush = () => held.splice(0).forEach((pitch) => send(pitch, 0));
    function pedal(state: number): void {
      if (!isDown) caught = new Set(down);
      isDown = state !== 0;
      if (!isDown) flush();
    }
    const messages: Messages = {
      ...numberSetters(settings),
      flush,
      clear: () => void (held = []),
      sustain: ([state]) => pedal(floatOf(state)),
    };
    return { inlets: [{ float, messages }, { float: (force) => void (velocity = force) }, { float: pedal }] };
  },
});

const [NOTE_OFF, NOTE_ON] = [0x80, 0x90];

const noteIn = controlObject({
  name: 'note.in',
  help: 'Gives the notes of the MIDI input, or of raw bytes that it is sent.',
  example: printed('144, 60, 100', 'note.in'),
  flags: {
    '-rel': 'Gives note-offs an outlet of their own.',
    '-both': 'Adds the release velocity to each note.',
    '-ext': 'As `ext 1`.',
  },
  args: [numberArgument('channel', 'The only channel that it passes. Default: all.')],
  inlets: { bytes: control('Raw MIDI.'), channel: control('As the argument.') },
  outlets: (args) => ({
    note: control('A pitch and a velocity.'),
    ...(args.includes('-rel') && { off: control('A pitch and a release velocity.') }),
    channel: control('The channel.'),
  }),
  messages: { 'ext N': 'Unless 0, it takes only the raw bytes.' },
  create(box, { rest, flags }) {
    const [wanted, settings] = [[floatOf(rest[0])], { ext: 0 }];
    let [status, pitch] = [0, -1];
    function note(isEnding: boolean, key: number, force: number, channel: number): void {
      if (wanted[0] > 0 && wanted[0] !== channel) return;
      box.outlets.at(-1)!.float(channel);
      if (flags.has('rel')) box.outlets[Number(isEnding)].list([key, force]);
      else box.outlets[0].list([key, isEnding ? 0 : force, ...(flags.has('both') ? [isEnding ? force : 0] : [])]);
    }
    function float(byte: number): void {
      const kind = status & 0xf0;
      if (byte >= 0xf8 || byte < 0) return;
      if (byte >= 0x80) [status, pitch] = [byte, -1];
      else if (pitch < 0) pitch = Math.trunc(byte);
      else {
        const key = pitch;
        pitch = -1;
        if (kind === NOTE_ON || kind === NOTE_OFF) note(kind === NOTE_OFF, key, Math.trunc(byte), (status & 15) + 1);
      }
    }
    box.listen('#notein', {
      list: ([key, force, channel]) => settings.ext || note(false, floatOf(key), floatOf(force), floatOf(channel)),
    });
    return { inlets: [{ float, messages: numberSetters(settings) }, ...numberInlets(wanted)] };
  },
});

const SEMITONES: Readonly<Record<string, number>> = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };
const ACCIDENTALS: Readonly<Record<string, number>> = { '#': 1, '♯': 1, b: -1, '♭': -1, x: 2, '+': 0.5, '-': -0.5 };

const note2midi = controlObject({
  name: 'note2midi',
  help: 'Turns note names into MIDI pitches: C4 is 60, and + and - are quarter tones.',
  example: printed('C#4', 'note2midi'),
  flags: { '-list': 'Gives one list, and not a float for each.' },
  inlets: { in: control('Names. The octave may be a number of its own.') },
  outlets: { out: control('The pitches.') },
  create(box, { flags }) {
    function list(atoms: Atoms): void {
      const names = [
        ...atoms
          .map(formatAtom)
          .join(' ')
          .matchAll(/([A-G])([#♯b♭x+-]*) ?(\d)/g),
      ];
      if (names.length === 0) return box.warn('it takes note names such as C4 or Eb3');
      const pitches = names.map(
        ([, letter, signs, octave]) =>
          12 * (Number(octave) + 1) + SEMITONES[letter] + total([...signs].map((sign) => ACCIDENTALS[sign])),
      );
      if (flags.has('list')) box.outlets[0].list(pitches);
      else for (const pitch of pitches) box.outlets[0].float(pitch);
    }
    return { inlets: [asList(list)] };
  },
});

export const noteObjects = [voices, suspedal, noteIn, note2midi];
