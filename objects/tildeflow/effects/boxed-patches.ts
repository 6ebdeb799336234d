/** The shipped effects as boxes: the same text, with a port in place of the input and of the output. */
import cassette from '../../../patches/cassette.patch?raw';
import lofi from '../../../patches/lofi.patch?raw';
import record from '../../../patches/record.patch?raw';
import type { LibraryPatch } from '../../../runtime/authoring/index.ts';

const boxed = (name: string, text: string, what: string): LibraryPatch => ({
  name,
  text: text
    .replace(/^#.*/, `# ${what}: the shipped patch, as a box.`)
    .replace(/\[input~( file)?\]/, '[inlet~ in]')
    .replace('[dac~ 1]', '[outlet~ out]'),
  ports: { in: 'Any number of channels.', out: 'The same channels.' },
  example: `[input~] -> [${name}] -> [dac~ 1]`,
});

export const boxedPatches = [
  boxed('cassette', cassette, 'A cassette deck, with wow, saturation and hiss'),
  boxed('record', record, 'A worn record, with dust, a scratch and a sway in pitch'),
  boxed('lofi', lofi, 'An old sampler playing a dusty record'),
];
