/** The VS Code extension: it takes the `.patch` files that are not diffs, and starts the language server for them. */
import { type ExtensionContext, languages, type TextDocument, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { isDiff } from '../runtime/tools/editing/diff.ts';

const LANGUAGE = 'tildeflow';

let client: LanguageClient | undefined;
/** Each is judged once, so that a language that the user then picks is kept. */
const judged = new Set<string>();

function startServer(): LanguageClient {
  const settings = workspace.getConfiguration(LANGUAGE);
  const command = settings.get('command', 'tildeflow');
  const args = ['lsp', '--stdio', ...settings.get<string[]>('flags', [])];
  // On Windows, npm installs a command as a .cmd file, which only a shell can start.
  const shell = process.platform === 'win32';
  const quoted = (word: string) => (shell && /\s/.test(word) ? `"${word}"` : word);
  const server = { command: quoted(command), args: args.map(quoted), options: { shell } };
  const started = new LanguageClient(LANGUAGE, 'tildeflow', server, { documentSelector: [{ language: LANGUAGE }] });
  void started.start();
  return started;
}

function onOpen(document: TextDocument): void {
  if (document.languageId === LANGUAGE) client ??= startServer();
  if (document.languageId !== 'diff' || !document.fileName.endsWith('.patch') || judged.has(document.fileName)) return;
  judged.add(document.fileName);
  if (!isDiff(document.getText())) void languages.setTextDocumentLanguage(document, LANGUAGE);
}

function onClose({ fileName, isClosed }: TextDocument): void {
  // A change of language is reported as a close too, but leaves the document open.
  if (isClosed) judged.delete(fileName);
}

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(workspace.onDidOpenTextDocument(onOpen), workspace.onDidCloseTextDocument(onClose));
  workspace.textDocuments.forEach(onOpen);
}

export const deactivate = (): Promise<void> | undefined => client?.stop();
