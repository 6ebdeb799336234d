/** Real Chromium, kept off the network. */
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

const FLAGS =
  'disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync';

export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('these tests need chromium on the PATH, or its path in CHROMIUM');
  return chromium.launch({ executablePath, args: FLAGS.split(' ').map((flag) => `--${flag}`) });
}

export const soon = (read) => expect.poll(read, { timeout: 45_000, interval: 100 });

/** Opens the page. The test fails if the page throws, logs an error or asks anything of another origin. */
export async function openPlayground(browser, url, options) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  context.on('request', (sent) => new URL(sent.url()).origin === new URL(url).origin || faults.push(sent.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.addInitScript(() => {
    const construct = (Analyser, args) => (globalThis.analyser = new Analyser(...args));
    globalThis.AnalyserNode = new Proxy(AnalyserNode, { construct });
  });
  await page.goto(url);
  await page.waitForSelector('#graph svg, #problems li');

  const figureIn = async (selector) => Number(/[−\d.]+/.exec(await page.textContent(selector))?.[0].replace('−', '-'));
  return {
    page,
    /** Of the samples that have just gone out, whatever the page shows. */
    amplitude: () =>
      page.evaluate(() => {
        const samples = new Float32Array(2048);
        globalThis.analyser.getFloatTimeDomainData(samples);
        return Math.max(...samples.map(Math.abs));
      }),
    peakDb: () => figureIn('#level'),
    /** Waits until the spectrum's loudest bin is at a frequency. */
    hears: (hz) => soon(async () => Math.abs((await figureIn('#loudest')) - hz)).toBeLessThan(6),
    async write(text) {
      await page.focus('.cm-content');
      await page.keyboard.press('Control+a');
      await page.keyboard.insertText(text);
    },
    async downloaded(selector) {
      const [download] = await Promise.all([page.waitForEvent('download', { timeout: 90_000 }), page.click(selector)]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
    async drop(files, selector = '.cm-content') {
      const entries = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
      const dataTransfer = await page.evaluateHandle((entries) => {
        const transfer = new DataTransfer();
        for (const [name, bytes] of entries) transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
      }, entries);
      await page.dispatchEvent(selector, 'drop', { dataTransfer });
    },
  };
}
