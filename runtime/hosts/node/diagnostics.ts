import { type Diagnostic, PatchError } from '../../../parser/diagnostic.ts';
import { messageOf } from './errors.ts';

const isBug = (error: unknown) =>
  [TypeError, RangeError, ReferenceError, WebAssembly.RuntimeError, WebAssembly.CompileError].some(
    (kind) => error instanceof kind,
  );

/** Any error in words for the user. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof PatchError) return error.diagnostics;
  const hint = isBug(error) ? 'This is a bug in tildeflow. TILDEFLOW_DEBUG=1 shows where it happened.' : undefined;
  return [{ severity: 'error', message: messageOf(error), hint }];
}
