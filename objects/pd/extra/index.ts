import complexMod from '../../../patches/library/complex-mod~.patch?raw';
import hilbert from '../../../patches/library/hilbert~.patch?raw';
import newerOutput from '../../../patches/library/output~-0.54.patch?raw';
import output from '../../../patches/library/output~.patch?raw';
import type { Family } from '../../../runtime/authoring/index.ts';
import { analysers } from './analysers/index.ts';
import { bob } from './bob.ts';
import { choice } from './choice.ts';
import { loop } from './loop.ts';
import { lrshift } from './lrshift.ts';
import { reverbs } from './reverbs.ts';
import { stdout } from './stdout.ts';

export const families: readonly Family[] = [
  {
    title: "Pd's extras",
    objects: [bob, loop, lrshift, choice, ...analysers, stdout],
    patches: [
      {
        name: 'output~',
        text: output,
        newer: { since: 54, text: newerOutput },
        example: 'out = [output~]\n[osc~ 440] => out\n[loadbang] -> (level 80) -> out',
      },
      { name: 'hilbert~', text: hilbert },
      { name: 'complex-mod~', text: complexMod },
      ...reverbs,
    ],
  },
];
