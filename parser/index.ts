import type { Diagnostic } from './diagnostic.ts';
import { emptyDraft } from './draft.ts';
import { decodeText } from './encoding.ts';
import { foreignFormat } from './foreign.ts';
import { parsePatch } from './patch/parse.ts';
import { parsePd, SHEBANG } from './pd/parse.ts';
import { Report } from './report.ts';
import type { PatchTree } from './tree.ts';

export interface ParseResult {
  /** Where there are errors, all that could be read in spite of them. */
  readonly tree: PatchTree;
  readonly diagnostics: Diagnostic[];
  /** The decoded text, with `\n` for each line break. Positions refer to it. */
  readonly text: string;
}

/** Reads a `.patch` or `.pd` file. Whatever the source holds, the answer is a tree and diagnostics. */
export function parse(source: string | Uint8Array, file: string): ParseResult {
  const decoded = typeof source === 'string' ? source.replace(/^\ufeff/, '') : decodeText(source);
  const text = decoded.replace(/\r\r?\n|[\r\u2028\u2029]/g, '\n');
  const format =
    /\.pd$/i.test(file) || /^\s*#N\s+(?:canvas\s+-?\d|struct\s)/.test(text.replace(SHEBANG, '')) ? 'pd' : 'patch';
  const refused = (message: string, hint: string): ParseResult => {
    const at = { file, line: 1, column: 1 };
    return { tree: emptyDraft(format, at), diagnostics: [{ severity: 'error', message, at, hint }], text };
  };
  const foreign = foreignFormat(text);
  if (foreign) return refused(`this is ${foreign.what}, not a .patch or .pd file`, foreign.hint);
  const report = new Report();
  try {
    const tree = (format === 'pd' ? parsePd : parsePatch)(text, file, report);
    return { tree, diagnostics: report.diagnostics(text), text };
  } catch (error) {
    // A regular expression runs out of stack on a single token of many megabytes.
    if (!(error instanceof RangeError)) throw error;
    return refused('a word or a record in this file is too long to read', 'Keep such data in a file of its own.');
  }
}
