import type { Family } from '../runtime/authoring/index.ts';
import { families as control } from './control/index.ts';
import { families as data } from './data/index.ts';
import { families as effects } from './effects/index.ts';
import { families as expr } from './expr/index.ts';
import { families as extra } from './extra/index.ts';
import { families as files } from './files/index.ts';
import { families as filters } from './filters/index.ts';
import { families as gui } from './gui/index.ts';
import { families as midi } from './midi/index.ts';
import { families as network } from './network/index.ts';
import { families as noise } from './noise/index.ts';
import { families as signal } from './signal/index.ts';
import { families as spectral } from './spectral/index.ts';
import { families as structure } from './structure/index.ts';
import { families as system } from './system/index.ts';
import { families as tables } from './tables/index.ts';

/** Every built-in object, in the order of the reference. */
export const catalogue: readonly Family[] = [
  noise,
  effects,
  signal,
  filters,
  tables,
  spectral,
  expr,
  files,
  control,
  gui,
  data,
  midi,
  system,
  network,
  extra,
  structure,
].flat();
