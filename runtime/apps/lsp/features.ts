/** The answers to an editor's requests about one document. */
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as lsp from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import { isDiff } from '../../tools/editing/diff.ts';
import { type Outline, outlineOf, spanAround } from '../../tools/editing/outline.ts';
import { fixOf, type Stretch, termAt } from '../../tools/editing/problems.ts';
import { type Reference, suggestionsAt } from '../../tools/editing/suggestions.ts';
import { objectNameAt, refusalToRename, symbolAt, symbolsOf } from '../../tools/editing/symbols.ts';
import { helpOf } from './help.ts';
import { fileOf, type Project } from './project.ts';

const SEVERITIES = { error: 1, warning: 2 } as const;
const FILE_START = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

export class Features {
  private readonly text: string;
  private readonly outline: Outline;

  constructor(
    private readonly document: TextDocument,
    private readonly project: Project,
    private readonly reference: Reference,
  ) {
    this.text = isDiff(document.getText()) ? '' : document.getText();
    this.outline = outlineOf(this.text);
  }

  /** Each has its fix, if there is one, as its `data`. */
  diagnostics(): lsp.Diagnostic[] {
    return this.text === ''
      ? []
      : this.project.diagnosticsOf(this.document).map((diagnostic) => this.shown(diagnostic));
  }

  completions(position: lsp.Position): lsp.CompletionItem[] {
    const at = this.document.offsetAt(position);
    const { from = at, options = [] } = suggestionsAt(this.outline, at, this.reference) ?? {};
    const range = this.rangeOf({ from, to: at });
    return options.map(({ label, detail, object }) => ({
      label,
      detail,
      textEdit: { range, newText: label },
      data: object?.name,
    }));
  }

  hover(position: lsp.Position): lsp.Hover | undefined {
    const span = spanAround(this.outline, this.document.offsetAt(position), 1);
    const name = span?.owner;
    if (!span || name === undefined || this.outline.definitions.includes(name)) return undefined;
    const meaning = this.project.meaningOf(this.document, name);
    const range = this.rangeOf(span);
    if (meaning?.abstraction && !meaning.library)
      return { range, contents: `The abstraction ${meaning.abstraction.tree.at.file}` };
    const object =
      this.reference.get(`${meaning?.library?.name}/${meaning?.name}`) ?? this.reference.get(meaning?.name ?? name);
    return object && { range, contents: helpOf(object) };
  }

  definition(position: lsp.Position): lsp.Location | undefined {
    const [own] = this.references(position);
    const name = objectNameAt(this.outline, this.document.offsetAt(position));
    if (own || !name) return own;
    const { abstraction, library } = this.project.meaningOf(this.document, name.text) ?? {};
    return abstraction && !library
      ? { uri: pathToFileURL(abstraction.tree.at.file).href, range: FILE_START }
      : undefined;
  }

  /** The definition comes first. */
  references(position: lsp.Position): lsp.Location[] {
    const symbol = symbolAt(symbolsOf(this.text, this.outline), this.document.offsetAt(position));
    return symbol?.places.map((place) => ({ uri: this.document.uri, range: this.rangeOf(place) })) ?? [];
  }

  /** The edits, or why there can be none. */
  rename(position: lsp.Position, name: string): lsp.TextEdit[] | string {
    const symbols = symbolsOf(this.text, this.outline);
    const symbol = symbolAt(symbols, this.document.offsetAt(position));
    if (!symbol) return 'only the name of a chain, a param or a patch definition can be renamed';
    const hidesObject =
      symbol.kind === 'definition' && this.outline.spans.some(({ kind, text }) => kind === 'class' && text === name);
    if (hidesObject && name !== symbol.name) return `the patch already has a box [${name}]`;
    return (
      refusalToRename(symbol, name, symbols) ??
      symbol.places.map((place) => ({ range: this.rangeOf(place), newText: name }))
    );
  }

  private rangeOf({ from, to }: Stretch): lsp.Range {
    return { start: this.document.positionAt(from), end: this.document.positionAt(to) };
  }

  private shown(diagnostic: Diagnostic): lsp.Diagnostic {
    const { severity, message, hint, at } = diagnostic;
    const common = {
      source: 'tildeflow',
      severity: SEVERITIES[severity],
      message: hint ? `${message}. ${hint}` : message,
    };
    if (!at) return { ...common, range: FILE_START };
    if (at.file !== fileOf(this.document)) {
      // A fault in an abstraction is shown at the box that opens it.
      const name = basename(at.file).replace(/\.\w+$/, '');
      const box = this.outline.spans.find(({ text, owner }) => owner !== undefined && basename(text) === name);
      return {
        ...common,
        message: `${basename(at.file)}:${at.line}: ${common.message}`,
        range: box ? this.rangeOf(box) : FILE_START,
      };
    }
    const from = this.document.offsetAt({ line: at.line - 1, character: at.column - 1 });
    const fix = fixOf(diagnostic, this.text, from);
    return {
      ...common,
      range: this.rangeOf(termAt(this.text, from)),
      data: fix && { range: this.rangeOf(fix), newText: fix.text },
    };
  }
}
