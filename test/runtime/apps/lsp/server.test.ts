// The protocol's own client drives the built command.
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { eventually, workspace } from '../../../support/command.ts';

async function editor(files) {
  const space = workspace(files);
  const { child, ended } = space.start('lsp --stdio', { keepStdin: true });
  const client = createProtocolConnection(child.stdout, child.stdin);
  const published = new Map();
  client.onNotification('textDocument/publishDiagnostics', (report) => published.set(report.uri, report));
  client.listen();
  await client.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  await client.sendNotification('initialized', {});

  async function open(name, first) {
    const uri = pathToFileURL(space.path(name)).href;
    let document = TextDocument.create(uri, 'tildeflow', 1, first);
    await client.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'tildeflow', version: 1, text: first },
    });
    const after = (word) => document.positionAt(document.getText().indexOf(word) + word.length);
    return {
      uri,
      applied: (edit) => TextDocument.applyEdits(document, edit.changes[uri]),
      ask: (method, word, more) =>
        client.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position: after(word), ...more }),
      async type(text) {
        document = TextDocument.create(uri, 'tildeflow', document.version + 1, text);
        await client.sendNotification('textDocument/didChange', {
          textDocument: { uri, version: document.version },
          contentChanges: [{ text }],
        });
      },
      async problems() {
        await eventually(() => expect(published.get(uri)?.version).toBe(document.version));
        return published.get(uri).diagnostics.map((problem) => ({ ...problem, on: document.getText(problem.range) }));
      },
    };
  }
  return { space, client, open, ended };
}

test('an editor gets errors with fixes, completion, help, definitions and renaming', async () => {
  const { space, client, open, ended } = await editor({ 'voice.patch': '[osc~ 220] -> [outlet~]' });
  const song = await open('song.patch', '');

  for (const [wrong, right] of [
    ['# 🎵\r\n[osc~ 1] -> [lopp~ 400]', '# 🎵\r\n[osc~ 1] -> [lop~ 400]'],
    ['filter = [lop~]\n(1) -> filter.cutof', 'filter = [lop~]\n(1) -> filter.cutoff'],
    ['filter = [lop~]\n(1) -> fliter.1', 'filter = [lop~]\n(1) -> filter.1'],
    ['[lop~ @cutof 1]', '[lop~ @cutoff 1]'],
    ['param speed 1\n[osc~ $sped]', 'param speed 1\n[osc~ $speed]'],
  ]) {
    await song.type(wrong);
    const [{ range, severity }] = await song.problems();
    const [action] = await song.ask('codeAction', '', { range, context: { diagnostics: [] } });
    expect([severity, song.applied(action.edit)]).toEqual([1, right]);
  }

  await song.type('param level 0.1\nout = [*~ $level]\n[voice] -> [lop~ 400] -> out => [dac~]\n[lop~ @');
  expect((await song.ask('completion', '[lop~ @')).map(({ label }) => label)).toEqual(['@cutoff']);
  const item = (await song.ask('completion', '[lo')).find(({ label }) => label === 'lores~');
  expect((await client.sendRequest('completionItem/resolve', item)).documentation.value).toContain('resonant low-pass');
  expect((await song.ask('hover', '[lo')).contents.value).toMatch(/\[lop~ cutoff\][^]*one-pole low-pass/);
  expect((await song.ask('definition', '-> ou')).range.start).toEqual({ line: 1, character: 0 });
  expect((await song.ask('definition', '[vo')).uri).toBe(pathToFileURL(space.path('voice.patch')).href);
  expect(song.applied(await song.ask('rename', '$le', { newName: 'gain' }))).toMatch(
    /^param gain 0.1\nout = \[\*~ \$gain\]/,
  );
  await expect(song.ask('rename', '$le', { newName: 'out' })).rejects.toThrow('something else is named');

  await client.sendRequest('shutdown');
  await client.sendNotification('exit');
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

test('it sees unsaved abstractions, leaves diffs alone, and runs nothing', async () => {
  const { space, open } = await editor({ 'voice.patch': '[outlet~]' });
  await open('voice.patch', '\n[oscc~] -> [outlet~]');
  const song = await open('song.patch', '[voice] => [dac~]');
  expect(await song.problems()).toMatchObject([
    { on: 'voice', message: expect.stringMatching(/^voice.patch:2: .*oscc~/) },
  ]);

  const diff = await open('fix.patch', '--- a/x\n+++ b/x\n@@ -1 +1 @@\n-a\n+b\n');
  const busy = await open(
    'busy.patch',
    '[loadbang] -> (write made.txt) -> [textfile]\n[loadbang] -> [until] -> [print]',
  );
  expect([await diff.problems(), await busy.problems()]).toEqual([[], []]);
  expect(space.list()).toEqual(['voice.patch']);
});
