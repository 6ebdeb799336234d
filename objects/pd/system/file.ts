/** `[file …]` on files and folders, as far as the host lets a patch reach them. */
import {
  type Atoms,
  baseName,
  control,
  defineControl,
  type FileFacts,
  folderOf,
  joinPath,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { outputPath } from '../files/sound-files.ts';
import { FILE_FLAGS } from './file-names.ts';
import { FileAccess, MissingFile } from './file-access.ts';
import { ownerAbove } from './patch.ts';

/** Gives the messages to send, each as its selector and atoms. */
type Action = (files: FileAccess, name: string, second: string) => Atoms[];

const operation = (name: string, help: string, result: string, action: Action, more: Record<string, Action> = {}) =>
  defineControl({
    name: `file ${name}`,
    help,
    example: `[file ${name}] -> [print]`,
    args: [FILE_FLAGS],
    inlets: { in: control(action.length > 2 ? 'A list of the source and the destination.' : 'A path.') },
    outlets: { out: control(result), failed: control('A bang if it fails.') },
    create(box) {
      const files = new FileAccess(box);
      const run = (chosen: Action) => (atoms: Atoms) => {
        const names = atoms.slice(0, 2).map((atom) => symbolOf(atom));
        const act = () =>
          names.filter(Boolean).length < chosen.length - 1
            ? files.fail('a path is missing')
            : chosen(files, names[0], names[1]);
        const answers = files.attempt(act);
        if (answers?.length === 0) box.outlets[1].bang();
        for (const [selector, ...rest] of answers ?? []) box.outlets[0].message(symbolOf(selector), rest);
      };
      const others = Object.entries(more).map(([selector, other]) => [selector, run(other)] as const);
      return { inlets: [{ list: run(action), messages: { ...files.messages, ...Object.fromEntries(others) } }] };
    },
  });

/** A question about a path that need not exist. */
const question =
  (answer: (facts: FileFacts) => Atoms[]): Action =>
  (files, name) => {
    try {
      return answer(files.locate(name)[1]);
    } catch (error) {
      if (error instanceof MissingFile) return [];
      throw error;
    }
  };

function statistics({ isFolder, size, modified }: FileFacts): Atoms[] {
  const date = new Date(modified ?? 0);
  const time = [
    date.getUTCFullYear(),
    date.getUTCMonth() + 1,
    date.getUTCDate(),
    date.getUTCHours(),
    date.getUTCMinutes(),
    date.getUTCSeconds(),
    0,
  ];
  return [
    ['size', isFolder ? 0 : Math.fround(size)],
    ['readable', 1],
    ['isfile', Number(!isFolder)],
    ['isdirectory', Number(isFolder)],
    ['type', isFolder ? 'directory' : 'file'],
    ['mtime', ...time],
  ];
}

/** `*` and `?`, without the backtracking of a regular expression. */
function fits(pattern: string, name: string): boolean {
  let [p, n, star, mark] = [0, 0, -1, 0];
  while (n < name.length) {
    if (pattern[p] === '*') [star, mark] = [p++, n];
    else if (pattern[p] === '?' || pattern[p] === name[n]) [p, n] = [p + 1, n + 1];
    else if (star < 0) return false;
    else [p, n] = [star + 1, ++mark];
  }
  return /^\**$/.test(pattern.slice(p));
}

const glob: Action = (files, whole) => {
  const pattern = whole.replace(/(.)\/$/, '$1');
  const last = baseName(pattern);
  const [folder] = files.locate(folderOf(pattern));
  const isShown = (name: string) => fits(last, name) && (last.startsWith('.') || !name.startsWith('.'));
  return (/[*?]/.test(last) ? files.list(folder).filter(isShown) : [last]).flatMap((name) => {
    const facts = files.factsOf(joinPath(folder, name));
    const path = pattern.slice(0, pattern.length - last.length) + name;
    return facts && (facts.isFolder || pattern === whole) ? [['list', path, Number(facts.isFolder)]] : [];
  });
};

const deletion =
  (withContents: boolean): Action =>
  (files, name) => {
    files.remove(joinPath(files.box.environment.outputFolder, name), withContents);
    return [['symbol', name]];
  };

const which = defineControl({
  name: 'file which',
  help: 'Finds a file beside the patch or on the search path.',
  example: '[loadbang] -> (symbol rain.wav) -> [file which] -> [print]',
  args: [FILE_FLAGS],
  inlets: { in: control('A name, optionally with how many patches to go up and look from there.') },
  outlets: { out: control('The path, and 0.'), missing: control('The name, if there is no such file.') },
  create(box) {
    const files = new FileAccess(box);
    const list = ([name, levels]: Atoms) => {
      const found = files.attempt(() => ({ path: box.findFile(symbolOf(name), ownerAbove(box.canvas, levels)) }));
      if (found?.path !== undefined) box.outlets[0].list([found.path, 0]);
      else if (found) box.outlets[1].symbol(symbolOf(name));
    };
    return { inlets: [{ list, messages: files.messages }] };
  },
});

const cwd = defineControl({
  name: 'file cwd',
  help: 'Gives the folder in which files with relative names are written. A patch cannot change it.',
  example: '[loadbang] -> [file cwd] -> [print]',
  args: [FILE_FLAGS],
  inlets: { in: control('A bang asks.') },
  outlets: { out: control('The folder.'), failed: control('A bang if it is asked to change it.') },
  create(box) {
    const files = new FileAccess(box);
    const bang = () => box.outlets[0].symbol(box.environment.outputFolder);
    const symbol = () => files.attempt(() => files.fail('a patch cannot change the working folder'));
    return { inlets: [{ bang, symbol, messages: files.messages }] };
  },
});

export const fileOperations = [
  which,
  cwd,
  operation(
    'glob',
    'Lists what fits a pattern with * and ? in its last name.',
    'Each path, with 1 for a folder and 0 for a file.',
    glob,
  ),
  operation(
    'stat',
    'Describes a file or folder.',
    'The messages size, readable, isfile, isdirectory, type and mtime.',
    question(statistics),
  ),
  operation(
    'isfile',
    'Tells whether a path is a file.',
    '1 or 0.',
    question(({ isFolder }) => [['float', Number(!isFolder)]]),
  ),
  operation(
    'isdirectory',
    'Tells whether a path is a folder.',
    '1 or 0.',
    question(({ isFolder }) => [['float', Number(isFolder)]]),
  ),
  operation(
    'size',
    "Gives a file's size.",
    'Bytes.',
    question(({ isFolder, size }) => [['float', isFolder ? 0 : size]]),
  ),
  operation('mkdir', 'Makes a folder, and any that are missing above it.', 'The path.', (files, name) => {
    const { environment } = files.box;
    if (!environment.makeFolder) return files.fail('folders cannot be made here');
    environment.makeFolder(outputPath(files.box, name));
    return [['symbol', name]];
  }),
  operation('copy', 'Copies a file.', 'The two paths.', (files, from, to) => {
    files.box.environment.writeFile(files.destination(from, to), files.read(from));
    return [['list', from, to]];
  }),
  operation('move', 'Moves a file.', 'The two paths.', (files, from, to) => {
    const { environment } = files.box;
    const [[source], destination, bytes] = [files.locate(from), files.destination(from, to), files.read(from)];
    environment.writeFile(destination, bytes);
    files.remove(source);
    // Two paths may be one file.
    if (!environment.exists(destination)) environment.writeFile(destination, bytes);
    return [['list', from, to]];
  }),
  operation(
    'delete',
    'Deletes a file or an empty folder; after "recursive", a folder and all in it.',
    'The path.',
    deletion(false),
    { recursive: deletion(true) },
  ),
];
