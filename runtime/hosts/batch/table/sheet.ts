/** A CSV or TSV file, as spreadsheets save it, as a header and rows of text. */
import { decodeText } from '../../../../parser/encoding.ts';
import { FileError, messageOf } from '../../node/errors.ts';

export interface SheetRow {
  /** As a spreadsheet numbers it, from 1 at the top of the file. */
  readonly number: number;
  readonly cells: readonly string[];
}

export interface Sheet {
  readonly delimiter: string;
  /** What stands above the header. */
  readonly titles: readonly SheetRow[];
  readonly header: SheetRow;
  readonly rows: readonly SheetRow[];
}

/** On a tie the first wins, so a single column of decimal commas is not cut at them. */
const DELIMITERS = ['\t', ';', ',', '|'];
const MOST_TITLE_ROWS = 100;
/** How .xlsx, .ods and .numbers files begin, and how .xls files do. */
const WORKBOOK_MARKS = ['504b0304', 'd0cf11e0'];

export const filledIn = ({ cells }: SheetRow): string[] => cells.filter((cell) => cell !== '');

/** Without invisible characters, and without the ="…" that keeps a spreadsheet from reading text as a number. */
const tidy = (cell: string) =>
  cell
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, '')
    // csv-parse keeps a cell's quotes if a space follows them.
    .replace(/^"(.*)"\s+$/s, '$1')
    .trim()
    .replace(/^="(.*)"$/, '$1')
    .normalize();

function textOf(bytes: Uint8Array, file: string): string {
  const text = decodeText(bytes);
  if (WORKBOOK_MARKS.includes(Buffer.from(bytes.subarray(0, 4)).toString('hex')) || text.includes('\0')) {
    throw new FileError(`${file} is not text: save the table as CSV or TSV`);
  }
  // Some Windows programs end a file with Ctrl-Z, and a table pasted from Markdown has a fence around it.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/^```\w*$/gm, '');
}

/** The delimiter and the header are those that give the most known columns, and then the most columns. */
export async function readSheet(bytes: Uint8Array, file: string, isColumn: (title: string) => boolean): Promise<Sheet> {
  const { parse } = await import('csv-parse/sync');
  const text = textOf(bytes, file);
  if (/^[\s,;|]*$/.test(text)) throw new FileError(`${file} is empty`);
  const rowsBy = (delimiter: string, isSample: boolean): SheetRow[] =>
    parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      ...(isSample && { to: MOST_TITLE_ROWS, skip_records_with_error: true }),
    })
      .map((cells, index) => ({ number: index + 1, cells: cells.map(tidy) }))
      .filter((row) => filledIn(row).length > 0);

  const [best] = DELIMITERS.flatMap((delimiter) =>
    rowsBy(delimiter, true).map((header) => {
      const titles = filledIn(header);
      const known = titles.filter(isColumn).length;
      // Numbers are not counted, so that a row of data never outdoes a header.
      return { delimiter, header, known, words: titles.filter((title) => /\p{L}/u.test(title)).length };
    }),
  ).sort((a, b) => b.known - a.known || b.words - a.words || a.header.number - b.header.number);
  if (!best) throw new FileError(`found no header in ${file}`);

  const { delimiter, header } = best;
  try {
    const all = rowsBy(delimiter, false);
    // Tables that were joined end to end repeat their header.
    const rows = all.filter(({ number, cells }) => number > header.number && cells.join() !== header.cells.join());
    return { delimiter, titles: all.filter(({ number }) => number < header.number), header, rows };
  } catch (error) {
    throw new FileError(`cannot read ${file}: ${messageOf(error)}`);
  }
}
