/** The most used objects of unauthorized 0.1. */
import {
  cell,
  control,
  defineControl,
  defineSignal,
  eq,
  type Family,
  floatOf,
  isAbsolutePath,
  joinPath,
  select,
  setting,
  signal,
  symbolOf,
} from '../../runtime/authoring/index.ts';
import { FileAccess } from '../pd/system/file-access.ts';
import { argument, attempt, ignoring, intOf, withSymbol } from '../shared/messages.ts';

const SIDE = cell('side', 'f32');

const spigot = defineSignal({
  name: 'spigot~',
  help: 'Passes a signal to its left outlet or its right.',
  example: '[osc~ 220] -> [*~ 0.1] -> [unauthorized/spigot~] => [dac~]',
  args: [argument('unused', 'rest', 'Ignored, as in the external.')],
  inlets: { in: signal('The signal.'), side: control('0 for the left, 1 for the right.') },
  outlets: { left: signal('The signal, or silence.'), right: signal('The signal, or silence.') },
  create: (box) => ({ inlets: [undefined, { float: (value) => box.cell(SIDE).set(Math.trunc(value)) }] }),
  kernel({ in: x }) {
    const isLeft = eq(setting(SIDE), 0);
    return [select(isLeft, x, 0), select(isLeft, 0, x)];
  },
});

const playlist = defineControl({
  name: 'playlist',
  help: 'Picks the files of a folder by their number, within the folders that the patch may read.',
  example: '[loadbang] -> (seek 0) -> [unauthorized/playlist all 400 200] -> [print]',
  args: [
    argument('extension', 'symbol', 'Only files that end in this, or `all`.'),
    argument('looks', 'rest', 'As Pd saves them.'),
  ],
  inlets: { in: control('The messages.') },
  outlets: { path: control("The file's path."), name: control('Its name.'), folder: control('Its folder.') },
  messages: {
    'seek N': 'Sends a file, counting round from 0. If that is a folder, it goes there instead.',
    'location FOLDER': "Goes to a folder. It starts in the patch's.",
    'sort 0|1': 'Orders the files by their age, or by their names.',
  },
  create(box) {
    const files = new FileAccess(box);
    const extension = symbolOf(box.args[0], 'all');
    let [folder, isByName] = [box.canvas.folder, true];
    function entries() {
      const names = files.list(folder).filter((name) => !name.startsWith('.'));
      const all = names.map((name) => ({ name, ...files.factsIfReadable(joinPath(folder, name)) }));
      const shown = all.filter(({ name, isFolder }) => isFolder || extension === 'all' || name.endsWith(extension));
      return isByName ? shown : shown.sort((a, b) => (a.modified ?? 0) - (b.modified ?? 0));
    }
    function location(name: string): void {
      const path =
        name === '..' && isAbsolutePath(folder) ? folder.replace(/(?<=.)\/[^/]+\/?$/, '') : joinPath(folder, name);
      attempt(box, () =>
        files.factsOf(path)?.isFolder ? (folder = path) : files.fail(`there is no folder "${path}"`),
      );
    }
    function seek(index: number): void {
      const all = attempt(box, entries) ?? [];
      const entry = all.at(index % all.length);
      if (!entry) return;
      if (entry.isFolder) return location(entry.name);
      const path = joinPath(folder, entry.name);
      box.outlets[2].symbol(folder);
      box.outlets[1].symbol(entry.name);
      box.outlets[0].symbol(path);
    }
    return {
      inlets: [
        {
          messages: {
            ...ignoring('scroll graphics font'),
            seek: ([index]) => seek(intOf(index)),
            location: withSymbol(box, location),
            sort: ([value]) => void (isByName = floatOf(value) !== 0),
          },
        },
      ],
    };
  },
});

export const families: readonly Family[] = [{ title: 'Routing and files', objects: [spigot, playlist] }];
