/** `[file …]` on names alone. */
import {
  type Atoms,
  baseName,
  type Canvas,
  control,
  defineControl,
  floatOf,
  isAbsolutePath,
  type Outlet,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, clamp, formatAtom } from '../../shared/messages.ts';
import { pathNear } from './patch.ts';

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

/** Without `.`, repeated slashes, and the `..` that follow a name. */
function normalized(path: string): string {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..' && names.length > 0 && names.at(-1) !== '..') names.pop();
    else if (name !== '' && name !== '.' && !(name === '..' && path.startsWith('/'))) names.push(name);
  }
  const joined = (path.startsWith('/') ? '/' : '') + names.join('/');
  return joined !== '/' && path.endsWith('/') ? `${joined || '.'}/` : joined || '.';
}

const patchesAbove = ({ owner }: Canvas): number => (owner.parent ? 1 + patchesAbove(owner.parent) : 0);

const patchpath = defineControl({
  name: 'file patchpath',
  help: "Gives a path within the patch's folder.",
  example: '[loadbang] -> (symbol rain.wav) -> [file patchpath] -> [print]',
  args: [FILE_FLAGS],
  inlets: { in: control('A name, optionally with how many patches to go up; a bang for the folder itself.') },
  outlets: { out: control('The path.'), other: control('How many patches it went up.') },
  create({ canvas, outlets: [out, other] }) {
    function list(atoms: Atoms): void {
      const levels = Math.trunc(floatOf(atoms.find((atom) => typeof atom === 'number')));
      other.float(clamp(levels, 0, patchesAbove(canvas)));
      out.symbol(pathNear(canvas, atoms));
    }
    return { inlets: [{ list }] };
  },
});

/** A name with a character or a stem that Windows keeps for itself. */
const RESERVED_ON_WINDOWS = /[:\\<>|"?*\p{Cc}]|(^|\/)(AUX|CON|NUL|PRN|COM[1-9]|LPT[1-9])($|[./])/iu;

export const fileNames = [
  patchpath,
  onName(
    'normalize',
    'Tidies a path.',
    'The path without needless dots and slashes.',
    '1 if Windows would refuse it, else 0.',
    (path, [out, other]) => {
      other.float(Number(RESERVED_ON_WINDOWS.test(normalized(path))));
      out.symbol(normalized(path));
    },
  ),
  onName('isabsolute', 'Tells whether a path starts from the root.', '1 or 0.', 'Silent.', (path, [out]) =>
    out.float(Number(isAbsolutePath(path))),
  ),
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
      const extension = /\.([^.]+)$/.exec(baseName(path))?.[1];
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
