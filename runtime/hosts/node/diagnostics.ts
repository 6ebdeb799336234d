import { type Diagnostic, PatchError } from '../../../parser/diagnostic.ts';
import { addressSpaceCap, capHint, hasSmallReservations, SMALL_RESERVATIONS } from './address-space.ts';
import { messageOf } from './errors.ts';

/** V8's words for memory that it could not get. */
const OUT_OF_MEMORY = /could not allocate memory|unable to grow instance memory|allocation failed|out of memory/i;

const isBug = (error: unknown) =>
  [TypeError, RangeError, ReferenceError, WebAssembly.RuntimeError, WebAssembly.CompileError].some(
    (kind) => error instanceof kind,
  );

function memoryHint(): string | undefined {
  const cap = addressSpaceCap();
  if (cap === undefined) return undefined;
  if (hasSmallReservations()) return capHint(cap);
  return `${capHint(cap)} Node 20.15 or later needs far less with NODE_OPTIONS=${SMALL_RESERVATIONS}.`;
}

const withMemoryHint = (diagnostic: Diagnostic): Diagnostic =>
  OUT_OF_MEMORY.test(diagnostic.message) ? { ...diagnostic, hint: memoryHint() } : diagnostic;

/** Any error in words for the user. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof PatchError) return error.diagnostics.map(withMemoryHint);
  const message = messageOf(error);
  const hint = isBug(error) ? 'This is a bug in tildeflow. TILDEFLOW_DEBUG=1 shows where it happened.' : undefined;
  return [withMemoryHint({ severity: 'error', message, hint })];
}
