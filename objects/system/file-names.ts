/** `[file …]` on names alone. */
import { type Atoms, baseName, control, defineControl, type Outlet, symbolOf } from '../../runtime/authoring/index.ts';
import { argument, formatAtom } from '../control/parts.ts';

export const FILE_FLAGS = argument('flags', 'rest', '-q keeps faults quiet, and -v reports them.');

const onName = (
  name: string,
  help: string,
  first: string,
  second: string,
  action: (path: string, outlets: readonly Outlet[]) => void,
) =>
  defineControl({
    name: `file ${name}`,
    help,
    example: `[loadbang] -> (symbol takes/rain.wav) -> [file ${name}] -> [print]`,
    args: [FILE_FLAGS],
    inlets: { in: control('A path.') },
    outlets: { out: control(first), other: control(second) },
    create: ({ outlets }) => ({ inlets: [{ symbol: (path) => action(path, outlets) }] }),
  });

const join = defineControl({
  name: 'file join',
  help: 'Joins names into a path.',
  example: '[loadbang] -> (list takes rain.wav) -> [file join] -> [print]',
  args: [FILE_FLAGS],
  inlets: { in: control('A list of names.') },
  outlets: { out: control('The path.'), other: control('Silent.') },
  create({ outlets: [out] }) {
    const pathOf = (atoms: Atoms) => atoms.map((atom) => symbolOf(atom, formatAtom(atom))).join('/');
    return { inlets: [{ list: (atoms) => out.symbol(pathOf(atoms).replace(/\/+/g, '/').slice(0, 999)) }] };
  },
});

export const fileNames = [
  onName(
    'split',
    'Splits a path into its names.',
    'The list of names.',
    '/ if the path ends in one, else a bang.',
    (path, [out, other]) => {
      if (path.endsWith('/')) other.symbol('/');
      else other.bang();
      out.list([...(path.startsWith('/') ? ['/'] : []), ...path.split('/').filter(Boolean)]);
    },
  ),
  join,
  onName(
    'splitext',
    "Splits off a path's extension.",
    'The rest and the extension.',
    'A path without one.',
    (path, [out, other]) => {
      const extension = /.\.([^.]+)$/.exec(baseName(path))?.[1];
      if (extension) out.list([path.slice(0, -extension.length - 1), extension]);
      else other.symbol(path);
    },
  ),
  onName(
    'splitname',
    "Splits off a path's last name.",
    'The folder and the name.',
    'A path without a folder.',
    (path, [out, other]) => {
      const slash = path.lastIndexOf('/');
      if (slash <= 0) other.symbol(path);
      else if (slash === path.length - 1) out.symbol(path.slice(0, slash));
      else out.list([path.slice(0, slash), path.slice(slash + 1)]);
    },
  ),
];
