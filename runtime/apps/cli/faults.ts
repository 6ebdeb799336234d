import { ClosedPipe, codeOf, UsageError } from '../../hosts/node/errors.ts';
import { diagnosticsOf } from '../../hosts/node/diagnostics.ts';
import { err, report } from './terminal.ts';

/** Says what went wrong, and ends the process with the status that goes with it. */
export function exitOn(error: unknown): never {
  if (error instanceof ClosedPipe || codeOf(error) === 'EPIPE') process.exit(0);
  try {
    for (const diagnostic of diagnosticsOf(error)) report(diagnostic);
    if (process.env.TILDEFLOW_DEBUG && error instanceof Error) err.line(error.stack ?? '');
  } finally {
    process.exit(error instanceof UsageError ? 2 : 1);
  }
}
