import type { Diagnostic } from './diagnostic.ts';
import { suggestion } from './nearest.ts';
import type { Position } from './tree.ts';

const MOST_OF_A_SEVERITY = 200;
const LONGEST_QUOTE = 40;

/** Some of the author's text, fit to stand in a one-line message. */
export function quoted(text: string): string {
  const line = text.replace(/\p{Cc}+/gu, ' ');
  return `"${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line}"`;
}

/** Gathers one file's diagnostics. It is capped, as a file that is no patch has a mistake on every line. */
export class Report {
  private readonly found: (Diagnostic & { at: Position })[] = [];
  private readonly counts = { error: 0, warning: 0 };

  get isFull(): boolean {
    return this.counts.error > MOST_OF_A_SEVERITY;
  }

  error(at: Position, message: string, hint?: string): void {
    this.add('error', at, message, hint);
  }

  warning(at: Position, message: string, hint?: string): void {
    this.add('warning', at, message, hint);
  }

  /** An error about a word that means nothing here, with the nearest one that does. */
  unknown(at: Position, message: string, word: string, known: Iterable<string>, otherwise: string): void {
    if (!this.isFull) this.error(at, message, suggestion(word, known) ?? otherwise);
  }

  /** In the order of the text, each with its line. */
  diagnostics(text: string): Diagnostic[] {
    const lines = this.found.length > 0 ? text.split('\n') : [];
    return this.found
      .sort((a, b) => a.at.line - b.at.line || a.at.column - b.at.column)
      .map((diagnostic) => ({ ...diagnostic, sourceLine: lines[diagnostic.at.line - 1] }));
  }

  private add(severity: Diagnostic['severity'], at: Position, message: string, hint?: string): void {
    const earlier = this.counts[severity]++;
    if (earlier < MOST_OF_A_SEVERITY) this.found.push({ severity, message, at, ...(hint && { hint }) });
    else if (earlier === MOST_OF_A_SEVERITY)
      this.found.push({ severity, message: `too many ${severity}s to list`, at });
  }
}
