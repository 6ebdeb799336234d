import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { loadPatch, renderFile } from '../../../runtime/index.ts';
import { launchChromium, soon } from '../apps/playground/browser.ts';
import { examplesOf, project } from '../../support/live.ts';

const examples = examplesOf('library.md');
const DIST = './node_modules/tildeflow/dist';
const TYPES = { '.js': 'text/javascript', '.html': 'text/html' };

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** Serves a project that has the manual's page and its module of objects. */
async function openPage(files = {}) {
  const space = project({
    ...files,
    'index.html': examples.find(({ language }) => language === 'html').code,
    'mine.js': examples
      .find(({ file }) => file === 'mine.js')
      .code.replaceAll('tildeflow/objects', `${DIST}/objects.js`),
  });
  const server = createServer(async ({ url }, response) => {
    const bytes = await readFile(space.path(decodeURI(url))).catch(() => undefined);
    response
      .writeHead(bytes ? 200 : 404, { 'content-type': TYPES[extname(url)] ?? 'application/octet-stream' })
      .end(bytes);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => void server.close()));
  await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  // As text, since vitest would rewrite an import() in a function.
  await page.evaluate(`import('${DIST}/browser.js').then((library) => void (globalThis.tildeflow = library))`);
  return page;
}

test("the manual's page makes sound", async () => {
  const page = await openPage();
  await page.click('button');
  await soon(async () => Number(await page.textContent('output'))).toBeGreaterThan(0.01);
});

test("a node and a direct patch give Node's samples, with files and a user's object", async () => {
  const text = 'param gain 0.5\n[hiss] -> [warm~ 3] -> [*~ $gain] => [dac~]\n[loadbang] -> [tally] -> [print]';
  const options = { files: { 'hiss.patch': '[noises~ pink] -> [outlet~]' }, seed: 2 };
  const heard = await (
    await openPage()
  ).evaluate(
    async ([text, shared]) => {
      const { createPatchNode, loadPatch } = globalThis.tildeflow;
      const options = { ...shared, objects: ['./mine.js'] };
      const context = new OfflineAudioContext(2, 4800, 48000);
      const node = await createPatchNode(context, { text }, options);
      const prints = [];
      const completed = new Promise((complete) =>
        node.prints.subscribe({ next: (line) => prints.push(line), complete }),
      );
      node.connect(context.destination);
      node.parameters.get('gain').setValueAtTime(0.25, 2560 / 48000);
      const fromNode = [...(await context.startRendering()).getChannelData(0)];
      await completed;
      return { fromNode, prints, direct: [...(await loadPatch({ text }, options)).render(0.1)[0]] };
    },
    [text, options],
  );
  const objects = [project({ 'mine.js': examples.find(({ file }) => file === 'mine.js').code }).path('mine.js')];
  const direct = [...(await loadPatch({ text }, { ...options, objects })).render(0.1)[0]];
  const fromNode = direct.map((sample, at) => (at < 2560 ? sample : sample / 2));
  expect(heard).toEqual({ direct, fromNode, prints: ['print: 1'] });
});

test('a patch that cannot be fetched is a PatchError', async () => {
  const failure = await (await openPage()).evaluate(() => globalThis.tildeflow.loadPatch('no.patch').catch(String));
  expect(failure).toMatch(/^PatchError: .*no\.patch: status 404/);
});

test('a patch by URL fetches its abstractions and sounds, from its own folder only, and the browser decodes', async () => {
  const flac = project().path('a.flac');
  await renderFile({ text: '[sig~ 0.25] -> [dac~ 1]' }, flac, { duration: 0.1 });
  const page = await openPage({
    'my sounds/main.patch': '[table t]\n[r go] -> [parts/reader]\n[r out] -> (read ../a.flac t) -> [soundfiler]',
    'my sounds/parts/reader.patch': '[inlet] -> (read -resize a.flac t) -> [soundfiler]',
    'my sounds/parts/a.flac': await readFile(flac),
    'a.flac': await readFile(flac),
  });
  const requests = [];
  page.on('request', (request) => requests.push(new URL(request.url()).pathname));
  const tables = await page.evaluate(async () => {
    const { createPatchNode, loadPatch } = globalThis.tildeflow;
    const url = 'my sounds/main.patch';
    const patches = [await loadPatch(url), await createPatchNode(new OfflineAudioContext(1, 128, 48000), url)];
    const tables = await Promise.all(patches.map((patch) => (patch.send('go'), patch.readTable('t'))));
    return tables.map((table) => [table.length, table[100]]);
  });
  expect(tables).toEqual(Array(2).fill([4800, expect.closeTo(0.25, 3)]));
  expect(requests).not.toContain('/a.flac');
});

test("times are the context's, for a node that is made while it runs, and a fade is smooth", async () => {
  const left = await (
    await openPage()
  ).evaluate(async () => {
    const context = new OfflineAudioContext(1, 2048, 48000);
    context.suspend(512 / 48000).then(async () => {
      const text = 'param gain 1\n[r level] -> [vline~] -> [*~ $gain] -> [dac~ 1]';
      const node = await globalThis.tildeflow.createPatchNode(context, { text });
      node.connect(context.destination);
      node.sendAt(777 / 48000, 'level', 1);
      node.parameters
        .get('gain')
        .setValueAtTime(1, 1000 / 48000)
        .linearRampToValueAtTime(0, 1960 / 48000);
      await node.flush();
      await context.resume();
    });
    return [...(await context.startRendering()).getChannelData(0)];
  });
  const wanted = (frame) => (frame < 777 ? 0 : Math.min(1, Math.max(0, (1960 - frame) / 960)));
  expect(left).toEqual(left.map((_, frame) => expect.closeTo(wanted(frame), 4)));
});

test('copies of a patch have their own seeds, and one too many is a rejection that names the limit', async () => {
  const { made, failure, firsts } = await (
    await openPage()
  ).evaluate(async () => {
    const context = new OfflineAudioContext(2, 128, 48000);
    const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
    const source = { text: '[noises~ white] -> [dac~ 1]' };
    const [nodes, heard] = [[], {}];
    try {
      while (nodes.length < 500)
        nodes.push(await globalThis.tildeflow.createPatchNode(context, source, { seed: nodes.length }));
    } catch (error) {
      heard.failure = error.message;
    }
    [0, 1].forEach((channel) => nodes.at(-1 - channel).connect(merger, 0, channel));
    merger.connect(context.destination);
    const sound = await context.startRendering();
    return { ...heard, made: nodes.length, firsts: [0, 1].map((channel) => sound.getChannelData(channel)[9]) };
  });
  if (made < 500) expect(failure).toContain(`${made} nodes are live`);
  expect(made).toBeGreaterThan(100);
  expect(new Set([0, ...firsts]).size).toBe(3);
});
