import { describe, expect, it } from 'vitest';
import { playMidi } from '../../../../runtime/tools/midi/play.ts';
import { readMidi } from '../../../../runtime/sound/formats/midi.ts';
import { load, pull } from '../../../support/render.ts';

const chunk = (name, bytes) => [...Buffer.from(name), 0, 0, 0, bytes.length, ...bytes];
const END = [0, 0xff, 0x2f, 0];
const fileOf = (division, ...tracks) =>
  Uint8Array.from([
    ...chunk('MThd', [0, 1, 0, tracks.length, ...division]),
    ...tracks.flatMap((track) => chunk('MTrk', [...track, ...END])),
  ]);

/** 100 ticks to the beat, and twice the speed after the first beat. The second note uses running status. */
const SONG = fileOf(
  [0, 100],
  [100, 0xff, 0x51, 3, 0x03, 0xd0, 0x90],
  [0, 0x91, 60, 100, 100, 62, 90, 100, 0x81, 60, 64],
);

function heard(bytes, text) {
  const { engine, prints } = load(text);
  playMidi(engine, readMidi(bytes, 'song.mid'));
  pull(engine, 48000);
  return prints;
}

describe('a MIDI file', () => {
  it('plays its notes at the times of its tempo map', () => {
    const text =
      'in = [notein]\nall = [pack 0 0 0 0] -> [print -n]\nin.0 -> all.0\nin.1 -> all.1\nin.2 -> all.2\nwatch = [timer] -> all.3\nin.2 -> [b] -> watch.1';
    expect(heard(SONG, text)).toEqual(['60 100 2 0', '62 90 2 500', '60 0 2 750']);
    expect(readMidi(SONG, 'song.mid').seconds).toBe(0.75);
  });

  it.each([
    ['ctlin 7', [0xb0, 7, 99], ['99']],
    ['pgmin', [0xc0, 4], ['5']],
    ['bendin', [0xe0, 1, 0x40], ['8193']],
    ['touchin', [0xd0, 30], ['30']],
    ['polytouchin', [0xa0, 60, 31], ['31']],
    ['midiin', [0x90, 60, 0], ['144', '60', '0']],
    ['sysexin', [0xf0, 2, 5, 0xf7], ['240', '5', '247']],
  ])('drives [%s]', (box, event, expected) => {
    expect(heard(fileOf([0, 100], [0, ...event]), `[${box}] -> [print -n]`)).toEqual(expected);
  });

  const NOTE = [0, 0x90, 60, 100, 50, 0x80, 60, 0];
  const header = (...extra) => chunk('MThd', [0, 0, 0, 1, 0, 100, ...extra]);
  it.each([
    ['an unknown chunk', [...header(), ...chunk('XFIH', [1, 2, 3]), ...chunk('MTrk', [...NOTE, ...END])]],
    ['a longer header', [...header(0, 0), ...chunk('MTrk', [...NOTE, ...END])]],
    ['padding after its end', [...header(), ...chunk('MTrk', [...NOTE, ...END, 0, 0, 0]), 0x1a, 0x1a]],
    ['no closing event', [...header(), ...chunk('MTrk', NOTE)]],
    ['a sequence number of no length', fileOf([0, 100], [0, 0xff, 0, 0, ...NOTE])],
    ['a key signature with a byte to spare', fileOf([0, 100], [0, 0xff, 0x59, 3, 0, 0, 0, ...NOTE])],
    ['a bare clock byte', fileOf([0, 100], [0, 0xf8, ...NOTE])],
    ['running status across a text', fileOf([0, 100], [0, 0x90, 60, 100, 0, 0xff, 1, 1, 65, 50, 60, 0])],
  ])('may have %s', (_, bytes) => {
    expect(heard(Uint8Array.from(bytes), 'in = [notein]\nin.1 -> [print -n]')).toEqual(['100', '0']);
  });

  it('gives all of a system-exclusive message that comes in packets, and escaped real-time bytes', () => {
    const file = fileOf([0, 100], [0, 0xf0, 2, 67, 18, 10, 0xf7, 2, 1, 0xf7, 0, 0xf7, 2, 0xfa, 0xf8]);
    expect(heard(file, '[sysexin] -> [print -n]')).toEqual(['240', '67', '18', '1', '247']);
    expect(heard(file, '[midirealtimein] -> [print -n]')).toEqual(['250', '248']);
  });

  it('may count its time in frames', () => {
    expect(readMidi(fileOf([256 - 25, 40], [100, 0xc0, 0]), 'song.mid').seconds).toBe(0.1);
  });

  it('is refused in plain words if it is something else, or cut short anywhere', () => {
    expect(() => readMidi(Buffer.from('RIFF....WAVE'), 'a.wav')).toThrow('a.wav is not a MIDI file');
    for (let length = 4; length < SONG.length; length++) {
      expect(() => readMidi(SONG.subarray(0, length), 'song.mid')).toThrow('damaged or cut short');
    }
  });
});
