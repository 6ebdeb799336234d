/** Objects that keep track of notes. */
import {
  type Box,
  control,
  defineControl,
  type Methods,
  TICKS_PER_MILLISECOND,
} from '../../../runtime/authoring/index.ts';
import { clamp, toInt } from '../../shared/messages.ts';
import { byFloat, onFloat } from '../parts.ts';

const NOTE_INLETS = { pitch: control('A pitch makes a note.'), velocity: control('0 ends a note.') };
const NOTE_OUTLETS = { pitch: control('The pitch.'), velocity: control('The velocity.') };

const isPitch = (pitch: number) => pitch >= 0 && pitch < 128;

function sendNote({ outlets }: Box, pitch: number, velocity: number): void {
  outlets[1].float(velocity);
  outlets[0].float(pitch);
}

/** How often each note has begun and not ended. */
export class NoteCounts {
  private readonly counts = new Map<number, number>();

  note(key: number, isOn: boolean): void {
    this.counts.set(key, Math.max(0, (this.counts.get(key) ?? 0) + (isOn ? 1 : -1)));
  }

  /** Ends each as often as it sounds, from the lowest. */
  flush(end: (key: number) => void): void {
    const counts = [...this.counts].sort(([a], [b]) => a - b);
    this.clear();
    for (const [key, count] of counts) for (let i = 0; i < count; i++) end(key);
  }

  clear(): void {
    this.counts.clear();
  }
}

const flush = defineControl({
  name: 'flush',
  help: 'Passes notes, and on a bang ends those that still sound.',
  example: '[loadbang] -> (60 100, bang) -> [cyclone/flush] -> [print]',
  inlets: NOTE_INLETS,
  outlets: NOTE_OUTLETS,
  messages: { clear: 'Forgets the notes.' },
  create(box) {
    const sounding = new NoteCounts();
    let velocity = 0;
    function float(value: number): void {
      const pitch = toInt(value);
      if (!isPitch(pitch)) return;
      sounding.note(pitch, velocity !== 0);
      sendNote(box, pitch, velocity);
    }
    const bang = () => sounding.flush((pitch) => sendNote(box, pitch, 0));
    const hot: Methods = { float, bang, messages: { clear: () => sounding.clear() } };
    return { inlets: [hot, onFloat((value) => (velocity = value))] };
  },
});

const [RETRIGGER, STOP_LAST] = [1, 2];

const sustain = defineControl({
  name: 'sustain',
  help: 'Holds back the ends of notes while a pedal is down.',
  example: '[loadbang] -> (60 100, 60 0, sustain 0) -> [cyclone/sustain @sustain 1] -> [print]',
  inlets: { ...NOTE_INLETS, pedal: control('0 lets the held notes end.') },
  outlets: NOTE_OUTLETS,
  attributes: {
    sustain: { help: 'The pedal.' },
    repeatmode: { help: 'A held note that is played again ends as often (0), ends first (1), or ends only once (2).' },
  },
  messages: { flush: 'Ends the held notes.', clear: 'Forgets them.' },
  create(box) {
    let held: number[] = [];
    let [velocity, isDown, mode] = [0, false, 0];
    function float(value: number): void {
      const pitch = toInt(value);
      if (!isPitch(pitch)) return;
      const isHeld = mode !== 0 && held.includes(pitch);
      if (isDown && velocity === 0) return void (isHeld || box.checkAtomCount(held.push(pitch)));
      if (isHeld && mode === RETRIGGER) sendNote(box, pitch, 0);
      sendNote(box, pitch, velocity);
    }
    const flush = () => held.splice(0).forEach((pitch) => sendNote(box, pitch, 0));
    const pedal = (value: number) => void ((isDown = value !== 0) || flush());
    const messages = {
      flush,
      clear: () => (held = []),
      sustain: byFloat(pedal),
      repeatmode: byFloat((value) => (mode = clamp(toInt(value), 0, STOP_LAST))),
    };
    return { inlets: [{ float, messages }, onFloat((value) => (velocity = value)), { float: pedal }] };
  },
});

const borax = defineControl({
  name: 'borax',
  aliases: ['Borax'],
  help: 'Numbers and times notes, and gives each a voice.',
  example: 'notes = [cyclone/borax]\n[loadbang] -> (60 100, 64 100) -> notes\nnotes.voice -> [print]',
  inlets: { ...NOTE_INLETS, reset: control('A bang ends every note, and starts counting again.') },
  outlets: {
    serial: control("The note's number, from 1."),
    voice: control('The lowest voice that was free, from 1.'),
    sounding: control('How many notes sound.'),
    ...NOTE_OUTLETS,
    ended: control('The count of durations.'),
    duration: control("At a note's end, its length in milliseconds."),
    started: control('The count of gaps.'),
    gap: control('The milliseconds since the last note began.'),
  },
  messages: { delta: 'Sends the gap so far.' },
  create(box) {
    const notes = new Map<number, { serial: number; voice: number; time: number }>();
    let [velocity, serials, durations, gaps, lastTime] = [0, 0, 0, 0, box.now()];
    const since = (time: number) => (box.now() - time) / TICKS_PER_MILLISECOND;
    /** From the right, ending at the outlet `first`. */
    function send(first: number, values: number[]): void {
      for (let i = values.length - 1; i >= 0; i--) box.outlets[first + i].float(values[i]);
    }
    const delta = () => send(7, [++gaps, since(lastTime)]);
    function start(pitch: number): void {
      const taken = new Set([...notes.values()].map(({ voice }) => voice));
      let voice = 1;
      while (taken.has(voice)) voice++;
      notes.set(pitch, { serial: ++serials, voice, time: box.now() });
      delta();
      lastTime = box.now();
      send(0, [serials, voice, notes.size, pitch, velocity]);
    }
    function end(pitch: number): void {
      const note = notes.get(pitch);
      if (!note) return;
      notes.delete(pitch);
      send(0, [note.serial, note.voice, notes.size, pitch, 0, ++durations, since(note.time)]);
    }
    function float(value: number): void {
      const pitch = toInt(value);
      if (pitch !== value) box.warn('a pitch must be a whole number');
      else if (velocity === 0) end(pitch);
      else if (isPitch(pitch) && !notes.has(pitch)) start(pitch);
    }
    function bang(): void {
      [...notes.keys()].sort((a, b) => a - b).forEach(end);
      [serials, durations, gaps, lastTime] = [0, 0, 0, box.now()];
    }
    return { inlets: [{ float, messages: { delta } }, onFloat((value) => (velocity = toInt(value))), { bang }] };
  },
});

export const notes = [flush, sustain, borax];
