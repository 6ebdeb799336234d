import type { BoxNode, PatchTree, Word } from '../tree.ts';
import { writtenWords } from './notes.ts';
import { savedSpelling } from './words.ts';

const FONT_SIZE = 12;
const SELECTORS = new Map([
  ['object', 'obj'],
  ['message', 'msg'],
  ['comment', 'text'],
]);

/** The records that say only how a graph is drawn. */
export const GRAPH_RECORDS = ['coords', 'goprect', 'xticks', 'yticks', 'xlabel', 'ylabel'];

const record = (head: string, words: readonly Word[]) => `${[head, ...words.map(savedSpelling)].join(' ')};\n`;

/** A window that shows the whole canvas, if a small screen can. */
function windowOf({ boxes }: PatchTree): number[] {
  const extent = (axis: 'x' | 'y') => boxes.reduce((most, box) => Math.max(most, box[axis] ?? 0), 0);
  return [40, 60, Math.min(1200, Math.max(450, extent('x') + 280)), Math.min(760, Math.max(300, extent('y') + 80))];
}

function directives(tree: PatchTree, head: string, name: string): string {
  return tree.directives.flatMap((words) => (words[0] === name ? record(head, words) : [])).join('');
}

function structs(tree: PatchTree): string {
  const inner = tree.boxes.map((box) => (box.kind === 'subpatch' ? structs(box.body) : ''));
  return directives(tree, '#N', 'struct') + inner.join('');
}

function boxRecords(box: BoxNode): string {
  if (box.kind === 'param' || box.kind === 'cue') throw new TypeError(`Pd has no ${box.kind}: lower the tree first`);
  const place = [box.x ?? 0, box.y ?? 0];
  if (box.kind === 'subpatch') {
    const opening = record('#N canvas', [...windowOf(box.body), box.words[1] ?? '(subpatch)', 0]);
    return opening + contents(box.body) + record('#X restore', [...place, ...box.words]);
  }
  const words = box.kind === 'array' || box.kind === 'scalar' ? box.words : [...place, ...writtenWords(box)];
  const saved = (box.saved ?? []).map((words) =>
    words[0] === '#C' ? record('#C', words.slice(1)) : record('#A', words),
  );
  return record(`#X ${SELECTORS.get(box.kind) ?? box.kind}`, words) + saved.join('');
}

function contents(tree: PatchTree): string {
  const cords = tree.cords.map(({ from, to }) =>
    record('#X connect', [from.box, from.port ?? 0, to.box, to.port ?? 0]),
  );
  const boxes = tree.boxes.map(boxRecords);
  const looks = GRAPH_RECORDS.map((name) => directives(tree, '#X', name));
  return [directives(tree, '#X', 'declare'), ...boxes, ...cords, ...looks].join('');
}

/** The text of a `.pd` file. The tree may hold only what Pd has: numbered ports, and no params, cues or definitions. */
export function printPd(tree: PatchTree): string {
  return structs(tree) + record('#N canvas', [...windowOf(tree), FONT_SIZE]) + contents(tree);
}
