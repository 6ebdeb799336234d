import { type Diagnostic, PatchError } from '../../../parser/diagnostic.ts';
import type { Atoms } from '../../authoring/messages.ts';
import type { Values } from './protocol.ts';

/** A message as a message box would hold it. Pointers cannot leave the engine. */
export function plainMessage(selector: string, atoms: Atoms): Values {
  const values = atoms.map((atom) => (typeof atom === 'object' ? '(pointer)' : atom));
  const isImplied = ['bang', 'float', 'list'].includes(selector) && typeof values[0] !== 'string';
  return isImplied ? values : [selector, ...values];
}

export const faultsOf = (error: unknown): readonly Diagnostic[] =>
  error instanceof PatchError
    ? error.diagnostics
    : [{ severity: 'error', message: error instanceof Error ? error.message : String(error) }];

/** As warnings, for faults after which the patch keeps playing. */
export const warningsOf = (error: unknown): Diagnostic[] =>
  faultsOf(error).map((fault) => ({ ...fault, severity: 'warning' }));
