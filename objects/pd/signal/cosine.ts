/** What `[osc~]` and `[cos~]` share: which of three cosines they give. */
import type { SignalBox } from '../../../runtime/authoring/index.ts';
import { cosinePointsOf, usingCosineTable } from '../../shared/dsp/cosine-table.ts';

/** The true cosine; the same with the error of a table of so many points; or that table itself. */
export type CosineKind = { readonly kind: 'true' } | { readonly kind: 'steering' | 'table'; readonly points: number };

export function cosineKindOf(box: SignalBox): CosineKind {
  if (!box.isExact && !box.isSteering) return { kind: 'true' };
  return { kind: box.isExact ? 'table' : 'steering', points: cosinePointsOf(box) };
}

export const prepareCosine = (box: SignalBox): (() => void) | undefined =>
  box.isExact ? usingCosineTable(box) : undefined;
