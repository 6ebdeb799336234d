/** Objects that keep track of notes. */
import { control, defineControl, floatOf, type Methods } from '../../../runtime/authoring/index.ts';
import { TimedQueue } from '../../shared/timed-queue.ts';
import { argument, takeFlags, toInt, withFloat } from '../../shared/messages.ts';

const NOTE_OUTLETS = { pitch: control('The pitch.'), velocity: control('The velocity; 0 ends the note.') };
const NOTE_INLETS = { pitch: control('A pitch.'), velocity: control('Its velocity; 0 ends the note.') };

const makenote = defineControl({
  name: 'makenote',
  help: 'Starts a note, and ends it after a time.',
  example: '[loadbang] -> (60) -> [makenote 100 50] -> [print]',
  args: ['velocity', 'duration'],
  inlets: {
    pitch: control('Starts a note.'),
    velocity: control('With 0, nothing is sent.'),
    duration: control('In milliseconds.'),
  },
  outlets: NOTE_OUTLETS,
  messages: { stop: 'Ends all notes now.', clear: 'Forgets all notes.' },
  create(box) {
    let [velocity, duration] = [floatOf(box.args[0]), floatOf(box.args[1])];
    const send = (pitch: number, strength: number) => {
      box.outlets[1].float(strength);
      box.outlets[0].float(pitch);
    };
    const endings = new TimedQueue<number>(box, (pitch) => send(pitch, 0));
    const hot: Methods = {
      float(pitch) {
        if (velocity === 0) return;
        send(pitch, velocity);
        endings.add(pitch, duration);
      },
      messages: { stop: () => endings.flush(), clear: () => endings.clear() },
    };
    return {
      inlets: [hot, { float: (value) => void (velocity = value) }, { float: (value) => void (duration = value) }],
    };
  },
});

const stripnote = defineControl({
  name: 'stripnote',
  help: 'Passes only the starts of notes.',
  example: '[loadbang] -> (60 100, 60 0) -> [stripnote] -> [print]',
  inlets: NOTE_INLETS,
  outlets: { ...NOTE_OUTLETS, velocity: control('The velocity.') },
  create({ outlets }) {
    let velocity = 0;
    const float = (pitch: number) => {
      if (velocity === 0) return;
      outlets[1].float(velocity);
      outlets[0].float(pitch);
    };
    return { inlets: [{ float }, { float: (value) => void (velocity = value) }] };
  },
});

interface Voice {
  readonly number: number;
  pitch: number;
  isSounding: boolean;
  /** Counts up with each start and end of a note. */
  changedAt: number;
}

const poly = defineControl({
  name: 'poly',
  help: 'Gives each note a voice.',
  example: '[loadbang] -> (60 100, 64 100) -> [poly 4 1] -> [print voice]',
  args: [
    argument('voices', 'float', 'Default: 1.'),
    argument('steal', 'float', 'If not 0, a note that finds no free voice takes the oldest.'),
  ],
  inlets: NOTE_INLETS,
  outlets: { voice: control('The voice, from 1.'), ...NOTE_OUTLETS },
  messages: {
    stop: 'Ends all notes.',
    clear: 'Forgets all notes.',
    'resize N': 'Changes the number of voices, and ends the notes of those that go.',
    'steal N': 'Replaces that argument.',
  },
  create(box) {
    const voices: Voice[] = [];
    let steals = floatOf(box.args[1]) !== 0;
    let [velocity, changes] = [0, 0];
    const oldest = (fits: (voice: Voice) => boolean) => {
      box.spend(voices.length >> 3);
      let best: Voice | undefined;
      for (const voice of voices) if (fits(voice) && (!best || voice.changedAt < best.changedAt)) best = voice;
      return best;
    };
    const play = (voice: Voice, pitch: number, strength: number) => {
      Object.assign(voice, { pitch, isSounding: strength > 0, changedAt: changes++ });
      box.outlets[2].float(strength);
      box.outlets[1].float(pitch);
      box.outlets[0].float(voice.number);
    };
    const float = (pitch: number) => {
      const strength = velocity > 0 ? velocity : 0;
      const voice = oldest((other) => (strength > 0 ? !other.isSounding : other.isSounding && other.pitch === pitch));
      if (voice) return play(voice, pitch, strength);
      const stolen = steals && strength > 0 && oldest(() => true);
      if (!stolen) return;
      play(stolen, stolen.pitch, 0);
      play(stolen, pitch, strength);
    };
    const end = (voice: Voice) => voice.isSounding && play(voice, voice.pitch, 0);
    const resize = (wanted: number) => {
      const count = Math.max(1, toInt(wanted));
      box.checkAtomCount(count * 4);
      box.spend(count);
      voices.slice(count).forEach(end);
      voices.splice(count);
      while (voices.length < count)
        voices.push({ number: voices.length + 1, pitch: 0, isSounding: false, changedAt: 0 });
    };
    resize(floatOf(box.args[0]));
    const messages = {
      resize: withFloat(box, resize),
      steal: withFloat(box, (value) => (steals = value !== 0)),
      stop: () => voices.forEach(end),
      clear: () => voices.forEach((voice) => Object.assign(voice, { isSounding: false, changedAt: 0 })),
    };
    return { inlets: [{ float, messages }, { float: (value) => void (velocity = value) }] };
  },
});

const bag = defineControl({
  name: 'bag',
  help: 'Collects numbers, such as the notes that are held.',
  example: '[loadbang] -> (60 1, 64 1, 60 0, flush) -> [bag] -> [print]',
  args: [argument('flag', 'rest', '-u keeps each number only once.')],
  inlets: {
    in: control('A number to add or remove. A bang sends them all.'),
    add: control('0 removes; any other number adds.'),
  },
  outlets: { out: control('Each number.'), count: control('The answer to `count`, and a bang for a refused repeat.') },
  messages: {
    flush: 'Sends all numbers and empties the bag.',
    clear: 'Empties the bag.',
    'count N': 'Tells how often N is in the bag.',
    'unique N': 'If N is not 0, repeats are refused from now on.',
  },
  create(box) {
    const [out, count] = box.outlets;
    const numbers: number[] = [];
    let [adds, isUnique] = [false, takeFlags(box, box.args, { '-u': 0 }).flags.has('-u')];
    const send = (values: readonly number[]) => values.forEach((value) => out.float(value));
    const indexOf = (value: number) => {
      box.spend(numbers.length >> 4);
      return numbers.indexOf(value);
    };
    const hot: Methods = {
      bang: () => send([...numbers]),
      float(value) {
        const index = adds && !isUnique ? -1 : indexOf(value);
        if (adds && index < 0) box.checkAtomCount(numbers.push(value));
        else if (adds) count.bang();
        else if (index >= 0) numbers.splice(index, 1);
      },
      messages: {
        flush: () => send(numbers.splice(0)),
        clear: () => void numbers.splice(0),
        count: withFloat(box, (value) => {
          box.spend(numbers.length >> 4);
          count.float(numbers.filter((other) => other === value).length);
        }),
        unique: withFloat(box, (value) => (isUnique = value !== 0)),
      },
    };
    return { inlets: [hot, { float: (value) => void (adds = value !== 0) }] };
  },
});

export const notes = [makenote, stripnote, poly, bag];
