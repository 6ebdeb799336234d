/** Files that were dropped on the page, or picked. */
import { parse } from '../../../../parser/index.ts';
import { isPatchFile, stemOf, symbolsIn } from '../files.ts';
import type { Project } from '../project.ts';

/** The first patch that is no abstraction of another, nor of the one that is `open`. */
export function projectAmong(files: Project['files'], open: Project): Project | undefined {
  const patches = Object.keys(files)
    .filter(isPatchFile)
    .map((file) => ({ file, ...parse(files[file], file) }));
  const usedByOpen = symbolsIn(parse(open.text, open.file).tree);
  const main = patches.find(({ file }) => {
    const used = [usedByOpen, ...patches.filter((other) => other.file !== file).map(({ tree }) => symbolsIn(tree))];
    return !used.some((symbols) => symbols.includes(file) || symbols.includes(stemOf(file)));
  });
  // As in Pd, a missing external leaves the rest of the patch playing.
  return main && { file: main.file, text: main.text, files, keepGoing: main.tree.format === 'pd' };
}

export function onDroppedFiles(veil: HTMLElement, take: (files: File[]) => void): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files');
  // These capture, since the editor would paste a dropped file into the text.
  const listen = (type: 'dragover' | 'drop', handle: (event: DragEvent) => void) =>
    addEventListener(
      type,
      (event) => {
        if (!hasFiles(event)) return;
        event.preventDefault();
        event.stopPropagation();
        veil.hidden = type === 'drop';
        handle(event);
      },
      { capture: true },
    );
  listen('dragover', (event) => (event.dataTransfer!.dropEffect = 'copy'));
  listen('drop', (event) => take([...event.dataTransfer!.files]));
  veil.ondragleave = veil.onclick = () => (veil.hidden = true);
}
