/** What the signal objects that name a table have in common. */
import {
  type Argument,
  type Atoms,
  type SampleBuffer,
  type SignalBox,
  type SignalInstance,
  suggestion,
  symbolOf,
} from '../../../runtime/authoring/index.ts';

export const TABLE_ARGUMENT: Argument = { name: 'table', type: 'symbol', help: 'The name of the table.' };
export const SET_MESSAGE = { 'set NAME': 'Uses another table.' };

export interface TableName {
  /** Finds the table afresh. It is to be called from `prepare`. */
  readonly find: () => void;
  readonly set: (atoms: Atoms) => void;
}

/** By default, the table is bound to the kernel's `buffer('table')`. */
export function tableName(
  box: SignalBox,
  use = (table: SampleBuffer | undefined): void => box.bind('table', table),
): TableName {
  let name = symbolOf(box.args[0]);
  function find(): void {
    const table = box.tables.find(name);
    if (name && !table) box.warn(`there is no table "${name}"`, suggestion(name, box.tables.names()));
    use(table);
  }
  return {
    find,
    set(atoms) {
      name = symbolOf(atoms[0]);
      find();
    },
  };
}

/** For an object whose only message is `set`. */
export function usingTable(box: SignalBox): SignalInstance {
  const { find, set } = tableName(box);
  return { inlets: [{ messages: { set } }], prepare: find };
}

/** An example's first lines: a table `wave` with one cycle and the guard points that interpolation needs. */
export const WAVE = '[table wave 515]\n[loadbang] -> (; wave sinesum 512 0.1 0.05 0.03)';
