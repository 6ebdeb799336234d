/** Real builds of a page that only imports the library, run in Chromium. */
import { once } from 'node:events';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { loadPatch } from '../../../runtime/index.ts';
import { launch } from '../../support/command.ts';
import { inRepository, project } from '../../support/live.ts';
import { launchChromium } from '../apps/playground/browser.ts';

const require = createRequire(import.meta.url);

// It needs both the worklet and a library's script.
const PATCH = '[osc~ 440] -> [cyclone/pow~ 2] -> [dac~ 1]';
const MAIN = `
  import { createPatchNode } from 'tildeflow';
  const context = new OfflineAudioContext(1, 128, 48000);
  globalThis.heard = createPatchNode(context, { text: ${JSON.stringify(PATCH)} }).then(async (node) => {
    node.connect(context.destination);
    return [...(await context.startRendering()).getChannelData(0)];
  });`;

let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** The package is copied, since bundlers treat a linked one as the project's own source. */
function app() {
  const space = project({ 'main.js': MAIN, 'index.html': '<script type="module" src="./main.js"></script>' });
  rmSync(space.path('node_modules/tildeflow'));
  const isNeeded = (path) => !/dist.(playground|vendor|types|library$)/.test(path);
  for (const name of ['package.json', 'dist']) {
    cpSync(inRepository(name), space.path(`node_modules/tildeflow/${name}`), { recursive: true, filter: isNeeded });
  }
  return space;
}

/** Serves what a bundler left in dist/, or else the project's own file. */
async function serve(space) {
  const server = createServer(async ({ url }, response) => {
    const bytes = await readFile(space.path(`dist${url}`)).catch(
      () => url.endsWith('.html') && readFileSync(space.path(url)),
    );
    const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(bytes ? 200 : 404, { 'content-type': type }).end(bytes || '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

const viteBuild = (name) => async (space) => {
  await (await import(name)).build({ root: space.root, logLevel: 'error' });
  return serve(space);
};

const viteDev = (name) => async (space) => {
  const settings = { root: space.root, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } };
  const server = await (await (await import(name)).createServer(settings)).listen();
  onTestFinished(() => server.close());
  return server.httpServer.address().port;
};

const esbuild = (format) => async (space) => {
  const settings = { entryPoints: ['main.js'], outdir: 'dist', bundle: true, minify: true, logLevel: 'error' };
  await require('esbuild').build({ ...settings, format, absWorkingDir: space.root });
  return serve(space);
};

async function webpack(space) {
  const stats = await promisify(require('webpack'))({
    context: space.root,
    entry: './main.js',
    mode: 'production',
    output: { path: space.path('dist') },
  });
  expect(stats.toJson().errors).toEqual([]);
  expect(stats.toString()).not.toContain('Critical dependency');
  return serve(space);
}

test.for([
  ['Vite 7, built', viteBuild('vite-7')],
  ['Vite 7, served', viteDev('vite-7')],
  ['Vite 8, built', viteBuild('vite')],
  ['Vite 8, served', viteDev('vite')],
  ['esbuild, as a module', esbuild('esm')],
  ['esbuild, as a script', esbuild('iife')],
  ['webpack', webpack],
])("%s gives Node's samples", { timeout: 300_000 }, async ([, bundler]) => {
  const port = await bundler(app());
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(`http://127.0.0.1:${port}/index.html`, { timeout: 0 });
  const [wanted] = (await loadPatch({ text: PATCH })).render(128 / 48000);
  expect(await page.evaluate(() => globalThis.heard)).toEqual([...wanted]);
});

test("under moduleResolution: bundler, the types are the browser's", async () => {
  const space = project({
    'main.ts': `
      import * as tildeflow from 'tildeflow';
      void tildeflow.createPatchNode(new AudioContext(), 'a.patch', { workletUrl: 'worklet.js' });
      // @ts-expect-error A browser has no files.
      void tildeflow.renderFile;`,
  });
  const flags = '--strict --noEmit --skipLibCheck --module esnext --moduleResolution bundler --target es2022 main.ts';
  const line = [require.resolve('typescript/bin/tsc'), ...flags.split(' ')];
  expect(await launch(process.execPath, line, { cwd: space.root }).ended).toMatchObject({ stdout: '', status: 0 });
});
