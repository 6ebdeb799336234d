/** Objects that keep track of notes. */
import { control, defineControl, floatOf, type Methods } from '../../../runtime/authoring/index.ts';
import { TimedQueue } from '../../shared/timed-queue.ts';
import { argument, intOf } from '../../shared/messages.ts';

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
  messages: { stop: 'Ends all notes.', clear: 'Forgets all notes.' },
  create(box) {
    const [count, steals] = [Math.max(1, intOf(box.args[0])), floatOf(box.args[1]) !== 0];
    box.checkAtomCount(count * 4);
    box.spend(count);
    const voices = Array.from({ length: count }, (_, i): Voice => ({
      number: i + 1,
      pitch: 0,
      isSounding: false,
      changedAt: 0,
    }));
    let [velocity, changes] = [0, 0];
    const oldest = (fits: (voice: Voice) => boolean) => {
      box.spend(count >> 3);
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
    const messages = {
      stop: () => voices.forEach((voice) => voice.isSounding && play(voice, voice.pitch, 0)),
      clear: () => voices.forEach((voice) => Object.assign(voice, { isSounding: false, changedAt: 0 })),
    };
    return { inlets: [{ float, messages }, { float: (value) => void (velocity = value) }] };
  },
});

const bag = defineControl({
  name: 'bag',
  help: 'Collects numbers, such as the notes that are held.',
  example: '[loadbang] -> (60 1, 64 1, 60 0, flush) -> [bag] -> [print]',
  inlets: { in: control('A number to add or remove.'), add: control('0 removes; any other number adds.') },
  outlets: { out: control('Each number, on "flush".') },
  messages: { flush: 'Sends all numbers and empties the bag.', clear: 'Empties the bag.' },
  create(box) {
    const numbers: number[] = [];
    let adds = false;
    const hot: Methods = {
      float(value) {
        if (adds) return box.checkAtomCount(numbers.push(value));
        box.spend(numbers.length >> 4);
        if (numbers.includes(value)) numbers.splice(numbers.indexOf(value), 1);
      },
      messages: {
        flush: () => numbers.splice(0).forEach((value) => box.outlets[0].float(value)),
        clear: () => void numbers.splice(0),
      },
    };
    return { inlets: [hot, { float: (value) => void (adds = value !== 0) }] };
  },
});

export const notes = [makenote, stripnote, poly, bag];
