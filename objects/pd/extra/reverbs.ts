import rev1 from '../../../patches/library/rev1~.patch?raw';
import rev2 from '../../../patches/library/rev2~.patch?raw';
import rev3 from '../../../patches/library/rev3~.patch?raw';
import type { Argument, LibraryPatch } from '../../../runtime/authoring/index.ts';

const CLAP = `clap = [*~]
[noise~] -> clap
[loadbang] -> (0.3, 0 80) -> [line~] -> clap.1`;

const SETTINGS = {
  level: 'The level of the reverberation in dB: 100 is unity, and 0 is silence.',
  liveness: 'How long it rings, up to 100 for ever. Rooms are from about 80 to 95.',
  crossover: 'The frequency in Hz above which `damping` acts. As an argument, 0 means 3000.',
  damping: 'How much sooner the treble dies, from 0 to 100.',
};

const network = {
  args: Object.entries(SETTINGS).map(([name, help]): Argument => ({ name, type: 'float', help })),
  ports: {
    ...SETTINGS,
    left2: 'With `right2`, a second pair for rear speakers.',
  },
};

export const reverbs: readonly LibraryPatch[] = [
  {
    name: 'rev1~',
    text: rev1,
    ports: { decay: 'The level left after one second, in dB up to 100.', clear: 'A bang empties it.' },
    example: `${CLAP}\nroom = [rev1~]\n[loadbang] -> (80) -> room.decay\nclap -> room => [dac~]`,
  },
  {
    ...network,
    name: 'rev2~',
    text: rev2,
    example: `${CLAP}\nroom = [rev2~ 100 90 3000 20]\nclap -> room\nclap, room.left -> [dac~ 1]\nclap, room.right -> [dac~ 2]`,
  },
  {
    ...network,
    name: 'rev3~',
    text: rev3,
    example: `${CLAP}\nroom = [rev3~ 100 90 3000 20]\nclap => room\nclap, room.left -> [dac~ 1]\nclap, room.right -> [dac~ 2]`,
  },
];
