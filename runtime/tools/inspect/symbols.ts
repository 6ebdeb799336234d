import type { PatchTree } from '../../../parser/tree.ts';

/** The symbols in a patch's boxes, among which are the names of its abstractions and sounds. */
export function symbolsIn({ boxes, definitions }: PatchTree): string[] {
  const own = boxes.flatMap((box) => {
    if (box.kind === 'subpatch') return symbolsIn(box.body);
    if (box.kind === 'param') return box.initial;
    return box.kind === 'object' || box.kind === 'message' ? box.words : [];
  });
  return [...own.filter((word) => typeof word === 'string'), ...[...definitions.values()].flatMap(symbolsIn)];
}
