import { statementOf } from '../../../parser/compatibility.ts';
import type { PatchTree, Word } from '../../../parser/tree.ts';
import type { LiveCanvas } from '../../engine/patch/live-canvas.ts';

/** What a canvas must state in that format to go on following the same rules, if it would not get them unasked. */
export function dialectStatement(canvas: LiveCanvas | undefined, format: PatchTree['format']): Word[] | undefined {
  if (!canvas) return undefined;
  const outer = canvas.scopes().at(1);
  const dialect = canvas.dialect === 'patch' ? 'patch' : canvas.pdVersion;
  if (!outer) return statementOf(dialect, format);
  return outer.dialect === canvas.dialect ? undefined : statementOf(dialect, dialect === 'patch' ? 'pd' : 'patch');
}
