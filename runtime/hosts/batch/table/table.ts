/** `--table`: a row of a CSV or TSV file for each file of a batch. */
import { dirname } from 'node:path';
import { type Diagnostic, PatchError } from '../../../../parser/diagnostic.ts';
import { suggestion } from '../../../../parser/nearest.ts';
import { FileError } from '../../node/errors.ts';
import { readNamedFile } from '../../node/find-patch.ts';
import type { Row } from '../plan.ts';
import { type Column, columnsFor, columnsTitled, type Controls } from './columns.ts';
import { CellFault, NumberReader } from './numbers.ts';
import { filledIn, readSheet, type Sheet, type SheetRow } from './sheet.ts';

const MOST_FAULTS = 20;

/** Gathers a table's faults, so that one run shows many. */
class Faults {
  private readonly found: Diagnostic[] = [];

  constructor(private readonly file: string) {}

  add(place: string, { message, hint }: { message: string; hint?: string }): void {
    this.found.push({ severity: 'error', message: `${this.file}, ${place}: ${message}`, hint });
    if (this.found.length >= MOST_FAULTS) this.throwIfAny();
  }

  throwIfAny(): void {
    if (this.found.length > 0) throw new PatchError(this.found);
  }
}

/** Undefined where the header has an empty cell. */
function columnsOf({ number, cells }: SheetRow, known: readonly Column[][], faults: Faults): (Column | undefined)[] {
  const names = [...new Set(known.flat().map(({ name }) => name))];
  const taken = new Set<Column>();
  const refuse = (message: string, hint?: string) => void faults.add(`row ${number}`, { message, hint });
  return cells.map((title) => {
    if (title === '') return undefined;
    const [column, rival] = columnsTitled(title, known);
    if (!column) {
      return refuse(`unknown column "${title}"`, suggestion(title, names) ?? `A column may be: ${names.join(', ')}.`);
    }
    if (rival) return refuse(`the column "${title}" could be "${column.name}" or "${rival.name}"`);
    if (taken.has(column)) return refuse(`there are two columns for "${column.name}"`);
    taken.add(column);
    return column;
  });
}

function rowsOf({ delimiter, header, rows }: Sheet, columns: readonly (Column | undefined)[], faults: Faults): Row[] {
  const numerals = rows.flatMap(({ cells }) => cells.flatMap((cell, at) => columns[at]?.numerals(cell) ?? []));
  const numbers = new NumberReader(numerals, delimiter === ',' || header.cells.length === 1);
  return rows.map(({ number, cells }) => {
    let row: Row = { set: {} };
    for (const [at, cell] of cells.entries()) {
      const column = columns[at];
      if (cell === '') continue;
      if (!column) {
        const hint = delimiter === ',' ? 'Between commas, a decimal comma needs quotes: "0,5".' : undefined;
        faults.add(`row ${number}`, { message: `"${cell}" is in a column that has no name`, hint });
        break;
      }
      try {
        const read = column.read(cell, numbers);
        row = { ...row, ...read, set: { ...row.set, ...read.set } };
      } catch (error) {
        if (!(error instanceof CellFault)) throw error;
        faults.add(`row ${number}, column "${header.cells[at]}"`, error);
      }
    }
    return row;
  });
}

/** Throws unless every column and every cell can be used. */
export async function readTable(file: string, controls: Controls, warn: (message: string) => void): Promise<Row[]> {
  const known = columnsFor(controls, dirname(file));
  const sheet = await readSheet(readNamedFile(file), file, (title) => columnsTitled(title, known).length > 0);
  const faults = new Faults(file);
  const columns = columnsOf(sheet.header, known, faults);
  faults.throwIfAny();
  const looksLikeData = (row: SheetRow) => filledIn(row).length >= Math.max(2, filledIn(sheet.header).length);
  for (const { number } of sheet.titles.filter(looksLikeData))
    warn(`${file}, row ${number}: skipped, since it is above the header`);
  if (sheet.rows.length === 0) throw new FileError(`${file} has no rows below its header`);
  const rows = rowsOf(sheet, columns, faults);
  faults.throwIfAny();
  return rows;
}
