import type { BoxNode } from './tree.ts';

export type PortSide = 'inlets' | 'outlets';

/** Whether a box is one of its patch's inlets or outlets. */
export function portSide(box: BoxNode): PortSide | undefined {
  const name = box.kind === 'object' ? box.words[0] : undefined;
  if (name === 'inlet' || name === 'inlet~') return 'inlets';
  return name === 'outlet' || name === 'outlet~' ? 'outlets' : undefined;
}
