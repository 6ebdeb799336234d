import complexMod from '../../../patches/library/complex-mod~.patch?raw';
import hilbert from '../../../patches/library/hilbert~.patch?raw';
import output from '../../../patches/library/output~.patch?raw';
import rev1 from '../../../patches/library/rev1~.patch?raw';
import rev2 from '../../../patches/library/rev2~.patch?raw';
import rev3 from '../../../patches/library/rev3~.patch?raw';
import type { Family } from '../../../runtime/authoring/index.ts';
import { bob } from './bob.ts';
import { choice } from './choice.ts';
import { loop } from './loop.ts';
import { lrshift } from './lrshift.ts';

export const families: readonly Family[] = [
  {
    title: "Pd's extras",
    objects: [bob, loop, lrshift, choice],
    patches: [
      { name: 'output~', text: output },
      { name: 'hilbert~', text: hilbert },
      { name: 'complex-mod~', text: complexMod },
      { name: 'rev1~', text: rev1 },
      { name: 'rev2~', text: rev2 },
      { name: 'rev3~', text: rev3 },
    ],
  },
];
