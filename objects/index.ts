import type { Family } from '../runtime/authoring/index.ts';
import { families as control } from './pd/control/index.ts';
import { families as data } from './pd/data/index.ts';
import { families as effects } from './tildeflow/effects/index.ts';
import { families as expr } from './pd/expr/index.ts';
import { families as extra } from './pd/extra/index.ts';
import { families as files } from './pd/files/index.ts';
import { families as filters } from './pd/filters/index.ts';
import { families as gui } from './pd/gui/index.ts';
import { families as midi } from './pd/midi/index.ts';
import { families as network } from './pd/network/index.ts';
import { families as noise } from './tildeflow/noise/index.ts';
import { families as signal } from './pd/signal/index.ts';
import { families as spectral } from './pd/spectral/index.ts';
import { families as structure } from './pd/structure/index.ts';
import { families as system } from './pd/system/index.ts';
import { families as tables } from './pd/tables/index.ts';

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
