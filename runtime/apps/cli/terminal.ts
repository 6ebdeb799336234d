/** stdout and stderr, written synchronously: a slow reader holds the command up, and nothing piles up in memory. */
import { fstatSync, statSync } from 'node:fs';
import { type Diagnostic, formatDiagnostic } from '../../../parser/diagnostic.ts';
import { attempt, ClosedPipe } from '../../hosts/node/errors.ts';
import { writeAll } from '../../hosts/node/output-file.ts';

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
const CLEAR_LINE = '\r\x1b[K';

/** Node's own streams take milliseconds to set up, so files, pipes and the null device are ruled out first. */
function mayBeTerminal(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  return stats.isCharacterDevice() && stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}

export class Stream {
  private terminal: boolean | undefined;
  private isClosed = false;

  constructor(private readonly name: 'stdout' | 'stderr') {}

  private get descriptor(): number {
    return this.name === 'stdout' ? 1 : 2;
  }

  get isTerminal(): boolean {
    return (this.terminal ??=
      process.env.TERM !== 'dumb' && mayBeTerminal(this.descriptor) && !!process[this.name].isTTY);
  }

  get columns(): number {
    return (this.isTerminal && process[this.name].columns) || 80;
  }

  paint(style: keyof typeof STYLES, text: string): string {
    return this.isTerminal && !process.env.NO_COLOR ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  /** Once nobody reads it, text is dropped: a render is not lost because its prints went to `head`. */
  write(text: string): void {
    try {
      if (!this.isClosed) attempt('write', this.name, () => writeAll(this.descriptor, Buffer.from(text)));
    } catch (error) {
      if (!(error instanceof ClosedPipe)) throw error;
      this.isClosed = true;
    }
  }

  /** On a terminal, the line replaces a progress bar, and control characters from a patch are not obeyed. */
  line(text: string): void {
    this.write(this.isTerminal ? `${CLEAR_LINE}${harmless(text)}\n` : `${text}\n`);
  }

  /** A line that the next one replaces. Only a terminal gets it. */
  status(text: string): void {
    if (this.isTerminal) this.write(`${CLEAR_LINE}${text.slice(0, this.columns - 1)}`);
  }
}

/** Keeps line breaks, tabs and colours. */
// eslint-disable-next-line no-control-regex
const harmless = (text: string) => text.replace(/(?![\n\t]|\x1b\[[\d;]*m)\p{Cc}/gu, '\ufffd');

export const out = new Stream('stdout');
export const err = new Stream('stderr');

export function report(diagnostic: Diagnostic, to = err): void {
  const label = `${diagnostic.severity}:`;
  const painted = to.paint(diagnostic.severity === 'error' ? 'red' : 'yellow', label);
  to.line(formatDiagnostic(diagnostic).replace(label, painted));
}

export const warn = (message: string, hint?: string): void => report({ severity: 'warning', message, hint });

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Rows as lines, with their cells aligned and empty columns left out. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, cell.length)));
  const padded = (cell: string, index: number) => (widths[index] > 0 ? cell.padEnd(widths[index] + 2) : '');
  return rows.map((row) => row.map(padded).join('').trimEnd());
}
