/** The terminal during `play`: prints and warnings scroll above the meters and a line to type on. */
import { createInterface, type Interface } from 'node:readline';
import type { LiveMeter } from '../../api/types.ts';
import { MeterRows } from '../play/meter-rows.ts';
import { interrupt } from './interruption.ts';
import { err } from './terminal.ts';

const up = (rows: number) => (rows > 0 ? `\x1b[${rows}A` : '');
const [SAVE_CURSOR, RESTORE_CURSOR, CLEAR_BELOW, CLEAR_RIGHT] = ['\x1b7', '\x1b8', '\r\x1b[J', '\x1b[K'];

export class PlayConsole {
  private readonly meters = new MeterRows((style, text) => err.paint(style, text));
  private reader: Interface | undefined;
  private editor: Interface | undefined;
  /** Of meters now on the screen. */
  private rows = 0;

  /** Reads stdin, which on a terminal has a history and completes `names`. */
  listen(onLine: (line: string) => void, names: () => readonly string[]): void {
    const terminal = err.isTerminal && process.stdin.isTTY;
    const completer = (line: string) => {
      const matches = names().filter((name) => name.startsWith(line));
      // Several matches are listed below the line, after which the meters start afresh.
      if (matches.length > 1) this.rows = 0;
      return [matches.map((name) => `${name} `), line];
    };
    const output = terminal ? process.stderr : undefined;
    const reader = (this.reader = createInterface({ input: process.stdin, output, terminal, completer }));
    if (terminal) this.editor = reader;
    reader.on('line', (line) => {
      if (terminal) {
        err.write(up(Math.ceil((line.length + 2) / err.columns) + this.rows) + CLEAR_BELOW);
        this.rows = 0;
        err.line(`> ${line}`);
      }
      onLine(line);
    });
    reader.on('SIGINT', interrupt);
    reader.on('SIGCONT', () => (reader.resume(), (this.rows = 0)));
    reader.on('error', () => reader.close());
    reader.on('close', () => (this.editor = undefined));
  }

  show(meter: LiveMeter): void {
    const rows = this.meters.draw(meter, err.columns);
    const text = rows.map((row) => `\r${row}${CLEAR_RIGHT}\n`).join('');
    if (this.rows > 0) return err.write(SAVE_CURSOR + up(this.rows + this.typedRows) + text + RESTORE_CURSOR);
    this.rows = rows.length;
    err.write(text + '\n'.repeat(this.typedRows));
    this.editor?.prompt(true);
  }

  /** Takes the meters off the screen until their next reading, so that something can be written. */
  clear(): void {
    if (this.rows > 0) err.write(up(this.rows + this.typedRows) + CLEAR_BELOW);
    this.rows = 0;
  }

  close(): void {
    this.clear();
    if (!this.reader) return;
    this.reader.close();
    process.stdin.destroy();
  }

  private get typedRows(): number {
    return this.editor?.getCursorPos().rows ?? 0;
  }
}
