// VS Code is not installed here, so the extension runs against stand-ins for its two modules.
import { expect, test, vi } from 'vitest';

const { documents, servers, listeners } = vi.hoisted(() => ({ documents: [], servers: [], listeners: [] }));

vi.mock('vscode', () => ({
  workspace: {
    textDocuments: documents,
    getConfiguration: () => ({ get: (_, fallback) => fallback }),
    onDidOpenTextDocument: (listener) => listeners.push(listener),
    onDidCloseTextDocument() {},
  },
  languages: {
    setTextDocumentLanguage: (document, languageId) => listeners[0](Object.assign(document, { languageId })),
  },
}));
vi.mock('vscode-languageclient/node', () => ({
  LanguageClient: class {
    constructor(_id, _name, server) {
      this.start = () => servers.push(server);
    }
  },
}));

const opened = (fileName, text) => ({ fileName, languageId: 'diff', getText: () => text });

test('it takes patches and starts one server for them, and leaves diffs alone', async () => {
  documents.push(opened('fix.patch', 'diff --git a/x b/x\n'), opened('notes.diff', ''));
  (await import('../../editors/extension.ts')).activate({ subscriptions: [] });
  expect([documents.map(({ languageId }) => languageId), servers]).toEqual([['diff', 'diff'], []]);

  const patches = [opened('rain.patch', '[noise~] => [dac~]'), opened('new.patch', '')];
  patches.forEach(listeners[0]);
  expect(patches.map(({ languageId }) => languageId)).toEqual(['tildeflow', 'tildeflow']);
  expect(servers).toMatchObject([{ command: 'tildeflow', args: ['lsp', '--stdio'] }]);
});
