/** The shipped effects as boxes: the same text, with a port in place of the input and of the output. */
import cassette from '../../../patches/cassette.patch?raw';
import lofi from '../../../patches/lofi.patch?raw';
import record from '../../../patches/record.patch?raw';
import type { LibraryPatch } from '../../../runtime/authoring/index.ts';

const boxed = (name: string, text: string, help: string, ports: Record<string, string>): LibraryPatch => ({
  name,
  text: text
    .replace(/^#.*/, `# ${help}`)
    .replace(/\[input~( file)?\]/, '[inlet~ in]')
    .replace('[dac~ 1]', '[outlet~ out]'),
  ports: {
    in: 'Any number of channels.',
    out: 'The same channels.',
    volume: 'The gain of the result, in dB.',
    ...ports,
  },
  example: `[input~] -> [${name}] -> [dac~ 1]`,
});

export const boxedPatches = [
  boxed('cassette', cassette, 'A cassette deck, with wow, saturation and hiss: the shipped patch, as a box.', {
    wow: 'How much the speed wavers.',
    drive: 'The recording level, in dB.',
    hiss: 'The level of the hiss, in dB.',
  }),
  boxed('record', record, 'A worn record, with dust, a scratch and a sway in pitch: the shipped patch, as a box.', {
    wear: 'How much noise there is.',
    music: 'The level of the input.',
  }),
  boxed('lofi', lofi, 'An old sampler playing a dusty record: the shipped patch, as a box.', {
    wobble: 'How far the pitch strays, in per cent.',
    drive: 'The gain into the saturation, in dB.',
    bits: "The sampler's bits.",
    tone: 'The cutoff of the treble, in Hz.',
    dust: "The level of the record's noise.",
  }),
];
