import { type Diagnostic, PatchError } from '../../../parser/diagnostic.ts';
import type { Position } from '../../../parser/tree.ts';

const MOST_PER_PLACE = 10;

const keyOf = (at?: Position) => (at ? `${at.file}:${at.line}:${at.column}` : '');

function inReadingOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const files = [...new Set(diagnostics.map(({ at }) => at?.file))];
  return diagnostics.toSorted(
    ({ at: a }, { at: b }) =>
      files.indexOf(a?.file) - files.indexOf(b?.file) ||
      (a?.line ?? 0) - (b?.line ?? 0) ||
      (a?.column ?? 0) - (b?.column ?? 0),
  );
}

/** Gathers a patch's errors so that one run shows them all, and passes on each warning once. */
export class Reporter {
  /** A running patch cannot be kept from starting, so errors in the boxes that it builds become warnings. */
  isRunning = false;
  private readonly texts = new Map<string, string | string[]>();
  private readonly said = new Map<string, Set<string>>();
  private readonly errors: Diagnostic[] = [];

  constructor(
    private readonly keepGoing: boolean,
    private readonly onWarning?: (warning: Diagnostic) => void,
  ) {}

  addSource(file: string, text: string): void {
    this.texts.set(file, text);
  }

  /** `--keep-going` does not cover an error marked `isFatal`. */
  report(diagnostic: Diagnostic, isFatal = false): void {
    if (!this.isFirstReport(diagnostic)) return;
    const isError = diagnostic.severity === 'error' && !this.isRunning && (isFatal || !this.keepGoing);
    if (isError) this.errors.push(this.withSource(diagnostic));
    else this.onWarning?.({ ...this.withSource(diagnostic), severity: 'warning' });
  }

  throwIfErrors(): void {
    if (this.errors.length > 0) throw new PatchError(inReadingOrder(this.errors));
  }

  refuse(message: string, at?: Position, hint?: string): never {
    throw new PatchError([...inReadingOrder(this.errors), this.withSource({ severity: 'error', message, at, hint })]);
  }

  private isFirstReport({ at, message }: Diagnostic): boolean {
    const key = keyOf(at);
    const said = this.said.get(key) ?? new Set();
    this.said.set(key, said);
    if (said.has(message) || (this.isRunning && said.size >= MOST_PER_PLACE)) return false;
    said.add(message);
    return true;
  }

  private withSource(diagnostic: Diagnostic): Diagnostic {
    const { at } = diagnostic;
    let lines = at && this.texts.get(at.file);
    if (!at || lines === undefined || diagnostic.sourceLine !== undefined) return diagnostic;
    if (typeof lines === 'string') this.texts.set(at.file, (lines = lines.split(/\r\n?|\n/)));
    return { ...diagnostic, sourceLine: lines[at.line - 1] };
  }
}
