import type { Position } from './tree.ts';

/** Something wrong with a patch, in words for its author. */
export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly at?: Position;
  /** The likely fix. */
  readonly hint?: string;
  /** The text of the line at `at`. */
  readonly sourceLine?: string;
}

const WIDEST_EXCERPT = 120;

function excerpt(line: string, column: number): string[] {
  const start = line.length > WIDEST_EXCERPT ? Math.max(0, column - 1 - WIDEST_EXCERPT / 2) : 0;
  const shown = line.slice(start, start + WIDEST_EXCERPT).replace(/\p{Cc}/gu, ' ');
  return [`  ${shown}`, `  ${' '.repeat(Math.max(0, column - 1 - start))}^`];
}

/** `file:line:column: severity: message`, then the line, a caret and the likely fix. */
export function formatDiagnostic({ severity, message, at, hint, sourceLine }: Diagnostic): string {
  const lines = [`${at ? `${at.file}:${at.line}:${at.column}: ` : ''}${severity}: ${message}`];
  if (at && sourceLine !== undefined) lines.push(...excerpt(sourceLine, at.column));
  if (hint) lines.push(`  ${hint}`);
  return lines.join('\n');
}

/** The patch, or something given to it, is at fault. Holds every problem found. */
export class PatchError extends Error {
  override readonly name = 'PatchError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
  }
}
