/** The language server. Its protocol libraries are loaded only when it starts. */
import type * as lsp from 'vscode-languageserver';
import type { Library } from '../../authoring/declaration.ts';
import type { PatchSettings } from '../../hosts/worklet/config.ts';
import { referenceOf } from '../../tools/editing/suggestions.ts';
import { describe } from '../../tools/reference/reference.ts';
import { Features } from './features.ts';
import { helpOf } from './help.ts';
import { Project } from './project.ts';

/** Milliseconds without a key, after which the open documents are checked. */
const PAUSE = 150;
const INCREMENTAL = 2;

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: INCREMENTAL, save: true },
  completionProvider: { triggerCharacters: ['[', '.', '@', '$'], resolveProvider: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: true,
  codeActionProvider: { codeActionKinds: ['quickfix'] },
};

/** Serves on stdin and stdout, until the client ends the process. */
export async function serve(catalogue: readonly Library[], settings: PatchSettings): Promise<void> {
  const { createConnection, LSPErrorCodes, ResponseError, TextDocuments } = await import('vscode-languageserver/node');
  const { TextDocument } = await import('vscode-languageserver-textdocument');
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const project = new Project(catalogue, settings, () => documents.all());
  const reference = referenceOf(describe(catalogue));
  const published = new Map<string, lsp.Diagnostic[]>();

  function featuresOf({ textDocument }: { textDocument: { uri: string } }): Features | undefined {
    const document = documents.get(textDocument.uri);
    return document && new Features(document, project, reference);
  }

  function publish(uri: string, diagnostics: lsp.Diagnostic[], version?: number): void {
    published.set(uri, diagnostics);
    void connection.sendDiagnostics({ uri, version, diagnostics });
  }

  let timer: NodeJS.Timeout | undefined;
  /** All of them, since one may be an abstraction of another. */
  function checkSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      for (const textDocument of documents.all()) {
        publish(textDocument.uri, featuresOf({ textDocument })!.diagnostics(), textDocument.version);
      }
    }, PAUSE);
  }

  documents.onDidChangeContent(({ document }) => {
    // Its fixes are for the text as it was.
    published.delete(document.uri);
    checkSoon();
  });
  documents.onDidSave(checkSoon);
  documents.onDidClose(({ document }) => {
    publish(document.uri, []);
    checkSoon();
  });

  connection.onInitialize(() => ({ capabilities: CAPABILITIES, serverInfo: { name: 'tildeflow' } }));
  connection.onCompletion((request) => featuresOf(request)?.completions(request.position));
  connection.onCompletionResolve((item) => {
    const object = reference.get(String(item.data));
    return { ...item, documentation: object && helpOf(object) };
  });
  connection.onHover((request) => featuresOf(request)?.hover(request.position));
  connection.onDefinition((request) => featuresOf(request)?.definition(request.position));
  connection.onReferences((request) =>
    featuresOf(request)
      ?.references(request.position)
      .slice(request.context.includeDeclaration ? 0 : 1),
  );
  connection.onRenameRequest((request) => {
    const edits = featuresOf(request)?.rename(request.position, request.newName) ?? [];
    if (typeof edits === 'string') return new ResponseError(LSPErrorCodes.RequestFailed, edits);
    return { changes: { [request.textDocument.uri]: edits } };
  });
  connection.onCodeAction(({ textDocument: { uri }, range }) =>
    (published.get(uri) ?? []).flatMap((diagnostic): lsp.CodeAction[] => {
      const fix = diagnostic.data as lsp.TextEdit | undefined;
      if (!fix || fix.range.start.line < range.start.line || fix.range.start.line > range.end.line) return [];
      const edit = { changes: { [uri]: [fix] } };
      return [
        { title: `Change to ${fix.newText}`, kind: 'quickfix', isPreferred: true, diagnostics: [diagnostic], edit },
      ];
    }),
  );

  documents.listen(connection);
  connection.listen();
}
