/** What a patch costs a web page. After a build: npx tsx test/bench/embedding.ts */
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';

const inRepository = (path: string) => new URL(`../../${path}`, import.meta.url);

/** As text, since it runs in the page. */
const IN_PAGE = `(async () => {
  const { createPatchNode } = await import('/dist/browser.js');
  const text = await (await fetch('/patches/wind.patch')).text();
  const context = new AudioContext();
  async function make(seed) {
    const start = performance.now();
    const node = await createPatchNode(context, { text }, { seed });
    const made = performance.now();
    await node.flush();
    await node.close();
    return { calling: made - start, inAll: performance.now() - start };
  }
  const first = await make(0);
  const copies = [];
  for (let seed = 1; seed <= 21; seed++) copies.push(await make(seed));
  const median = (key) => copies.map((copy) => copy[key]).sort((a, b) => a - b)[10];
  gc();
  const before = performance.memory.usedJSHeapSize;
  for (let seed = 0; seed < 500; seed++) await make(seed);
  for (const _ of [1, 2]) await new Promise((resolve) => (gc(), setTimeout(resolve, 200)));
  return {
    'first node, ms until it resolves': first.calling,
    'further copy, ms until it resolves': median('calling'),
    'further copy, ms with the audio thread and closing': median('inAll'),
    "MB left on the page's heap by 500 cycles": (performance.memory.usedJSHeapSize - before) / 2 ** 20,
  };
})()`;

const server = createServer(async ({ url = '' }, response) => {
  const bytes = url === '/' ? '' : await readFile(inRepository(url.slice(1))).catch(() => '');
  response.writeHead(200, { 'content-type': url.endsWith('.js') ? 'text/javascript' : 'text/html' }).end(bytes);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const onPath = process.env.PATH!.split(delimiter).map((folder) => join(folder, 'chromium'));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? onPath.find((path) => existsSync(path)),
  args: [
    '--js-flags=--expose-gc',
    '--enable-precise-memory-info',
    '--autoplay-policy=no-user-gesture-required',
    '--disable-background-networking',
    '--disable-component-update',
  ],
});
try {
  for (const file of ['browser.js', 'worklet.js']) {
    console.log(
      `${file}, kB gzipped: ${(gzipSync(readFileSync(inRepository(`dist/${file}`))).length / 1000).toFixed(0)}`,
    );
  }
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${(server.address() as { port: number }).port}/`);
  const figures = await page.evaluate<Record<string, number>>(IN_PAGE);
  for (const [name, figure] of Object.entries(figures)) console.log(`${name}: ${figure.toFixed(1)}`);
} finally {
  await browser.close();
  server.close();
}
