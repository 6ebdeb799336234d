import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { loadPatch } from '../../../runtime/index.ts';
import { launchChromium, soon } from '../apps/playground/browser.ts';
import { examplesOf, project } from '../../support/live.ts';

const examples = examplesOf('library.md');
const DIST = './node_modules/tildeflow/dist';

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** Serves a project that has the manual's page and its module of objects. */
async function openPage() {
  const space = project({
    'index.html': examples.find(({ language }) => language === 'html').code,
    'mine.js': examples.find(({ file }) => file === 'mine.js').code.replace('tildeflow/objects', `${DIST}/objects.js`),
  });
  const server = createServer(async ({ url }, response) => {
    const bytes = await readFile(space.path(url)).catch(() => undefined);
    response
      .writeHead(bytes ? 200 : 404, { 'content-type': url.endsWith('.js') ? 'text/javascript' : 'text/html' })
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
