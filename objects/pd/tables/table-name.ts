/** What the signal objects that name a table have in common. */
import {
  type Argument,
  type Atoms,
  channelOf,
  type Methods,
  type SampleBuffer,
  type SignalBox,
  type SignalInstance,
  suggestion,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { readsChannels } from '../../shared/channel-width.ts';

export const TABLE_ARGUMENT: Argument = {
  name: 'table',
  type: 'symbol',
  help: 'The name of the table. Further names are further channels.',
};
export const SET_MESSAGE = { 'set NAME': 'Uses another table. More names are for more channels.' };

/** One name for each channel. With none given, the channels stay, but have no tables. */
export function tableNames(box: SignalBox, atoms: Atoms, before: readonly string[] = ['']): string[] {
  const further = readsChannels(box, 54) ? atoms.slice(1).filter((atom) => typeof atom === 'string') : [];
  const names = [symbolOf(atoms[0]), ...further];
  return atoms.length > 0 ? names : before.map(() => '');
}

export function findTable(box: SignalBox, name: string): SampleBuffer | undefined {
  const table = box.tables.find(name);
  if (name && !table) box.warn(`there is no table "${name}"`, suggestion(name, box.tables.names()));
  return table;
}

export interface TableName {
  /** Finds the table afresh. It is to be called from `prepare`. */
  readonly find: () => void;
  readonly set: (atoms: Atoms) => void;
  /** How many tables are named. */
  readonly count: () => number;
}

/** The table of one copy of a box. By default, it is bound to the kernel's `buffer('table')`. */
export function tableName(
  box: SignalBox,
  use = (table: SampleBuffer | undefined): void => box.bind('table', table),
): TableName {
  let names = tableNames(box, box.args);
  const find = () => use(findTable(box, channelOf(names, box.channelIndex)));
  return {
    find,
    set(atoms) {
      const before = names;
      names = tableNames(box, atoms, before);
      if (names.length !== before.length) box.recompile();
      find();
    },
    count: () => names.length,
  };
}

/** For a reader whose only message is `set`. The fewer of its tables and its channels repeat. */
export function readingTable(box: SignalBox): SignalInstance {
  const { find, set, count } = tableName(box);
  const channels = (inlets: Record<string, number>) => Math.max(count(), ...Object.values(inlets));
  return { inlets: [{ messages: { set } }], channels, prepare: find };
}

/** Since Pd 0.54, naming other tables stops playing or recording. */
export const stopsOnSet = (box: SignalBox, names: Atoms): boolean => box.pdVersion >= 54 && names.length > 0;

/** For a writer, which fills as many tables as it has channels. `methods` are its own, beside `set`. */
export function writingTable(box: SignalBox, methods: Methods = {}): SignalInstance {
  const { find, set: name, count } = tableName(box);
  function set(names: Atoms): void {
    if (stopsOnSet(box, names)) methods.messages?.stop?.([]);
    name(names);
  }
  let sent = 1;
  return {
    inlets: [{ ...methods, messages: { set, ...methods.messages } }],
    channels: (inlets) => Math.min(count(), (sent = inlets.in)),
    prepare() {
      if (sent > count()) box.warn(`it keeps only ${count()} of its ${sent} channels`, 'Name a table for each.');
      find();
    },
  };
}

/** An example's first lines: a table `wave` with one cycle and the guard points that interpolation needs. */
export const WAVE = '[table wave 515]\n[loadbang] -> (; wave sinesum 512 0.1 0.05 0.03)';
