import type { Report } from './report.ts';
import type { BoxNode, CordNode, PatchTree, Position, Remark, Word } from './tree.ts';

/** How deep subpatches and definitions may nest, so that walking a tree cannot overflow the stack. */
export const DEEPEST_NESTING = 100;

/** A tree that is still being read. */
export interface Draft extends PatchTree {
  readonly boxes: BoxNode[];
  readonly cords: CordNode[];
  readonly definitions: Map<string, PatchTree>;
  readonly directives: (readonly Word[])[];
  readonly remarks: Remark[];
}

export function emptyDraft(format: PatchTree['format'], at: Position): Draft {
  return { format, at, boxes: [], cords: [], definitions: new Map(), directives: [], remarks: [] };
}

/** Adds saved contents to the newest box. False if that box cannot have any. */
export function addSaved({ boxes }: Draft, words: readonly Word[]): boolean {
  const box = boxes.at(-1);
  if (box?.kind !== 'object' && box?.kind !== 'array') return false;
  if (box.saved) (box.saved as (readonly Word[])[]).push(words);
  else boxes[boxes.length - 1] = { ...box, saved: [words] };
  return true;
}

/** Pd connects two ports only once, so a repeat is dropped. */
export function dropRepeatedCords({ boxes, cords }: Draft, report: Report): void {
  const pairOf = ({ from, to }: CordNode) => from.box * boxes.length + to.box;
  const counts = new Map<number, number>();
  for (const cord of cords) counts.set(pairOf(cord), (counts.get(pairOf(cord)) ?? 0) + 1);
  if (counts.size === cords.length) return;
  const seen = new Set<string>();
  let kept = 0;
  for (const cord of cords) {
    if (counts.get(pairOf(cord)) === 1) {
      cords[kept++] = cord;
      continue;
    }
    const { arrow, from, to } = cord;
    const unwritten = arrow === '->' ? 0 : '*';
    const key = `${from.box} ${from.port ?? unwritten} ${to.box} ${to.port ?? unwritten}`;
    if (seen.has(key)) report.warning(to.at, 'these two are already connected, so this cord is left out');
    else cords[kept++] = cord;
    seen.add(key);
  }
  cords.length = kept;
}
