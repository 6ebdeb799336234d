import noisegen from '../../../patches/library/noisegen~.patch?raw';
import type { Family } from '../../../runtime/authoring/index.ts';
import { crackle } from './crackle.ts';
import { drift } from './drift.ts';
import { lores } from './lores.ts';
import { noiselike } from './noiselike/index.ts';
import { noiseosc, pink } from './noiseosc.ts';
import { noises } from './noises/index.ts';
import { sign, sparse, velvet } from './sparse.ts';
import { asperity, envfollow, tapehiss } from './tape.ts';
import { tilt } from './tilt.ts';
import { vinyl } from './vinyl.ts';

export const families: readonly Family[] = [
  {
    title: 'Noise',
    objects: [
      noises,
      tilt,
      noiselike,
      drift,
      noiseosc,
      pink,
      sparse,
      velvet,
      sign,
      crackle,
      vinyl,
      tapehiss,
      asperity,
      envfollow,
      lores,
    ],
    patches: [{ name: 'noisegen~', text: noisegen }],
  },
];
