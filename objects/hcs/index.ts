/** The objects of hcs 0.2 that work on paths. */
import {
  baseName,
  control,
  defineControl,
  type Family,
  folderOf,
  joinPath,
  symbolOf,
} from '../../runtime/authoring/index.ts';
import { FileAccess } from '../pd/system/file-access.ts';
import { argument, attempt, withSymbol } from '../shared/messages.ts';
import { fitsWildcards, hasWildcards } from '../shared/wildcards.ts';

/** In order of their names. As in a shell, only a leading dot matches a hidden file. */
function pathsFitting(files: FileAccess, pattern: string): string[] {
  files.box.spend(pattern.length);
  if (!hasWildcards(pattern)) return files.factsOf(pattern) ? [pattern] : [];
  const last = baseName(pattern);
  const fits = (name: string) => fitsWildcards(last, name) && (last.startsWith('.') || !name.startsWith('.'));
  return pathsFitting(files, folderOf(pattern))
    .filter((folder) => files.factsOf(folder)?.isFolder)
    .flatMap((folder) => files.list(folder).flatMap((name) => (fits(name) ? joinPath(folder, name) : [])));
}

const LONGEST_PATTERN = 1000;

const folderList = defineControl({
  name: 'folder_list',
  help: 'Lists the files that fit a pattern, within the folders that the patch may read.',
  example: '[loadbang] -> [hcs/folder_list *.wav] -> [print]',
  args: [argument('pattern', 'symbol', "A path with * and ?, from the patch's folder. Default: *.")],
  inlets: { in: control('A bang lists; a symbol sets the pattern first.'), pattern: control('A symbol.') },
  outlets: { out: control('Each path.') },
  messages: { 'set PATTERN': 'Changes the pattern.' },
  create(box) {
    const files = new FileAccess(box);
    let pattern = symbolOf(box.args[0]) || '*';
    const set = (text: string) => void (pattern = text);
    function symbol(text: string): void {
      set(text);
      const whole = joinPath(box.canvas.folder, text.slice(0, LONGEST_PATTERN).replace(/(.)\/$/, '$1'));
      for (const path of attempt(box, () => pathsFitting(files, whole)) ?? []) box.outlets[0].symbol(path);
    }
    return {
      inlets: [{ symbol, bang: () => symbol(pattern), messages: { set: withSymbol(box, set) } }, { symbol: set }],
    };
  },
});

const splitPath = defineControl({
  name: 'split_path',
  help: 'Splits a path into its folder and its name.',
  example: '[loadbang] -> (symbol takes/rain.wav) -> [hcs/split_path] -> [print]',
  inlets: { in: control('A symbol.') },
  outlets: { folder: control('What is before the last slash.'), name: control('What is after it.') },
  create({ outlets: [folder, name] }) {
    function symbol(path: string): void {
      name.symbol(baseName(path));
      folder.symbol(path.slice(0, Math.max(0, path.lastIndexOf('/'))));
    }
    return { inlets: [{ symbol }] };
  },
});

export const families: readonly Family[] = [{ title: 'Paths', objects: [folderList, splitPath] }];
