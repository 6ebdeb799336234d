import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { describe, expect, test } from 'vitest';
import { playgroundServer } from '../../../../runtime/apps/playground/server/server.ts';
import { decode, workspace } from '../../../support/command.ts';
import { serve } from './serving.ts';

/** Sends the path and the headers as they are, which `fetch` would not. */
async function ask(url, path, options = {}) {
  const [response] = await once(request(url, { path, agent: false, ...options }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: Buffer.concat(await response.toArray()) };
}

/** The manifest, and what is served under the last of each file's paths. */
async function served(url, space) {
  const manifest = JSON.parse((await ask(url, '/patch.json')).body);
  const files = {};
  for (const [index, paths] of manifest.files.entries()) {
    files[paths.at(-1).slice(space.root.length + 1)] = (await ask(url, `/files/${index}`)).body;
  }
  return { text: manifest.text, files };
}

describe('serve', () => {
  test('serves the page on the loopback address, with no patch', async () => {
    const { url } = await serve(workspace());
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(String((await ask(url, '/')).body)).toContain('<title>tildeflow</title>');
    expect((await ask(url, '/worklet.js?v=1')).headers['content-type']).toContain('text/javascript');
    expect(JSON.parse((await ask(url, '/patch.json')).body)).toBe(null);
    expect(String((await ask(url, '/licences.txt')).body)).toContain('== @codemirror/view ==');
  });

  test('serves what the patch loads, and nothing else', async () => {
    const space = workspace({
      'song/main.patch': '[voice] -> [shared] -> [dac~]\nat 9s: (open late.flac, 1) -> [readsf~]\n[typo~]',
      'song/voice.patch': '[loadbang] -> (open link.wav, open ../outside.wav) -> [readsf~] -> [outlet~]',
      'song/unused.patch': '[noise~]',
      'song/secret.txt': 'secret',
      'lib/shared.patch': '[inlet~] -> [outlet~]',
      'outside.wav': 'secret',
    });
    symlinkSync(space.path('outside.wav'), space.path('song/link.wav'));
    await space.run([
      'render',
      '-e',
      '[sig~ 0.25] -> [dac~ 1]',
      '--duration',
      0.1,
      '--rate',
      44100,
      '-o',
      'song/late.flac',
    ]);
    const { url, soFar } = await serve(space, 'song/main.patch', '--path', 'lib');
    const { files } = await served(url, space);

    expect(Object.keys(files).sort()).toEqual(['song/late.flac', 'song/shared.patch', 'song/voice.patch']);
    expect(decode(files['song/late.flac'])).toMatchObject({ rate: 44100, frames: 4410 });
    const others = [
      '/secret.txt',
      '/unused.patch',
      '/files/3',
      '/files/length',
      '/../../package.json',
      '/%2e%2e/tildeflow.cjs',
    ];
    for (const path of [...others, space.path('song/secret.txt')]) expect((await ask(url, path)).status).toBe(404);
    expect(soFar().stderr).toContain('--allow-read');
  });

  test('writes nothing for the patch, and reads it anew for each load of the page', async () => {
    const space = workspace({ 'a.patch': '[table t]\n[loadbang] -> (write made.wav t) -> [soundfiler]' });
    const { url } = await serve(space, 'a.patch');
    await served(url, space);
    expect(space.list()).toEqual(['a.patch']);
    space.write('a.patch', Buffer.from('\ufeff# é\r\n[noise~]', 'utf16le'));
    expect((await served(url, space)).text).toBe('# é\n[noise~]');
  });

  test('answers only to its own name, its own page and reads', async () => {
    const { url } = await serve(workspace(), 'rain');
    const statusWith = async (headers, path = '/patch.json') => (await ask(url, path, { headers })).status;
    for (const host of ['example.test', 'localhost.example.test', '127.0.0.1.example.test:80', 'a.test:80@localhost']) {
      expect([await statusWith({ host }), await statusWith({ host }, '/')]).toEqual([403, 403]);
    }
    expect(await statusWith({ host: 'localhost:9000' })).toBe(200);
    expect(await statusWith({ 'sec-fetch-site': 'cross-site' })).toBe(403);
    expect(await statusWith({ 'sec-fetch-site': 'cross-site' }, '/')).toBe(200);
    expect((await ask(url, '/patch.json', { method: 'PUT' })).status).toBe(405);
  });

  test('says what is wrong with a missing patch or a port in use', async () => {
    const space = workspace();
    const { port } = new URL((await serve(space)).url);
    expect(await space.run(`serve --port ${port}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`cannot listen on port ${port}: address already in use`),
    });
    expect(await space.run('serve rian')).toMatchObject({ status: 1, stderr: expect.stringContaining('"rain"') });
  });

  test('tells the page when the patch can no longer be read', async () => {
    const server = playgroundServer(workspace({ 'index.html': '' }).root, () => {
      throw new Error('cannot read a.patch');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { status, body } = await ask(`http://127.0.0.1:${server.address().port}`, '/patch.json');
    server.close();
    expect([status, String(body)]).toEqual([500, 'cannot read a.patch\n']);
  });
});
