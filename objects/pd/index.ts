import { defineLibrary } from '../../runtime/authoring/index.ts';
import { families as control } from './control/index.ts';
import { families as data } from './data/index.ts';
import { families as expr } from './expr/index.ts';
import { families as extras } from './extra/index.ts';
import { families as files } from './files/index.ts';
import { families as filters } from './filters/index.ts';
import { families as gui } from './gui/index.ts';
import { families as midi } from './midi/index.ts';
import { families as network } from './network/index.ts';
import { families as signal } from './signal/index.ts';
import { families as spectral } from './spectral/index.ts';
import { families as structure } from './structure/index.ts';
import { families as system } from './system/index.ts';
import { families as tables } from './tables/index.ts';

export const pd = defineLibrary(
  { name: 'pd', rank: 'builtIn' },
  [signal, filters, tables, spectral, expr, files, control, gui, data, midi, system, network, structure].flat(),
);

export const extra = defineLibrary({ name: 'extra', rank: 'standard' }, extras);
