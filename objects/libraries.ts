/** The libraries of Pd that we have written again, in their order of look-up. */
import { defineLibrary, type Library } from '../runtime/authoring/index.ts';
import { families as ablLink } from './abl_link/index.ts';
import { families as arraysize } from './arraysize/index.ts';
import { families as creb } from './creb/index.ts';
import { families as cyclone } from './cyclone/index.ts';
import { families as elseFamilies } from './else/index.ts';
import { families as freeverb } from './freeverb/index.ts';
import { families as ggee } from './ggee/index.ts';
import { families as hcs } from './hcs/index.ts';
import { families as iemlib } from './iemlib/index.ts';
import { families as maxlib } from './maxlib/index.ts';
import { families as mrpeach } from './mrpeach/index.ts';
import { families as pddp } from './pddp/index.ts';
import { families as unauthorized } from './unauthorized/index.ts';
import { families as zexy } from './zexy/index.ts';

export const externals: readonly Library[] = [
  defineLibrary({ name: 'else', rank: 'external' }, elseFamilies),
  defineLibrary({ name: 'cyclone', rank: 'external' }, cyclone),
  defineLibrary({ name: 'zexy', rank: 'external' }, zexy),
  defineLibrary({ name: 'iemlib', aliases: ['iemlib1', 'iemlib2', 'iem_t3_lib', 'iemabs'], rank: 'external' }, iemlib),
  defineLibrary({ name: 'ggee', rank: 'external' }, ggee),
  defineLibrary({ name: 'maxlib', rank: 'external' }, maxlib),
  defineLibrary({ name: 'freeverb~', aliases: ['freeverb'], rank: 'external' }, freeverb),
  defineLibrary({ name: 'unauthorized', rank: 'external' }, unauthorized),
  defineLibrary({ name: 'creb', rank: 'external' }, creb),
  defineLibrary({ name: 'hcs', rank: 'external' }, hcs),
  defineLibrary({ name: 'arraysize', rank: 'external' }, arraysize),
  defineLibrary({ name: 'mrpeach', aliases: ['osc'], rank: 'external' }, mrpeach),
  defineLibrary({ name: 'abl_link~', aliases: ['abl_link'], rank: 'external' }, ablLink),
  defineLibrary({ name: 'pddp', rank: 'external' }, pddp),
];
