import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { bundle, inRoot } from '../../../../scripts/bundle.mjs';
import { workspace } from '../../../support/command.ts';
import { launchChromium, openPlayground, soon } from './browser.ts';
import { serve } from './serving.ts';

const TONE = 'param pitch 440 100..4000\n[osc~ $pitch] -> [*~ 0.25] => [dac~]\n';

let browser;
beforeAll(async () => (browser = await launchChromium()) && undefined);
afterAll(() => browser?.close());

async function open(files = { 'tone.patch': TONE }, options = {}) {
  const space = workspace(files);
  const { url } = await serve(space, ...Object.keys(files).slice(0, 1));
  return { space, url, ...(await openPlayground(browser, url, options)) };
}

/** The frequency under the highest point of the drawn trace. */
const drawnPeak = (page) =>
  page.$eval('#spectrum', (canvas) => {
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const first = data.findIndex((red, i) => i % 4 === 0 && red > 240 && data[i + 2] < 100 && data[i + 3] > 150);
    return 20 * 1000 ** (((first / 4) % width) / width);
  });

describe('playing', () => {
  test('makes sound, a slider moves the spectrum, and stop stops it', async () => {
    const { page, hears, peakDb, amplitude } = await open();
    await page.getByRole('button', { name: 'Play' }).click();
    await hears(440);
    await soon(amplitude).toBeCloseTo(0.25, 2);
    await soon(peakDb).toBeCloseTo(-12, 0);
    await soon(async () => (await drawnPeak(page)) / 440).toBeCloseTo(1, 1);

    const slider = page.getByRole('slider', { name: 'pitch' });
    await slider.click({ position: { x: 26, y: 2 } });
    await hears(4000);
    await soon(async () => (await drawnPeak(page)) / 4000).toBeCloseTo(1, 1);
    await slider.dblclick();
    await hears(440);

    await page.getByRole('button', { name: 'Play' }).click();
    await soon(amplitude).toBe(0);
  });

  test('hears an edit, keeps the slider, and plays on through an error shown at its line', async () => {
    const { page, hears, write } = await open();
    await page.click('#play');
    await page.getByLabel('Value of pitch').fill('600');
    await page.keyboard.press('Enter');
    await hears(600);
    await write('param pitch 440 100..4000\npitch -> [* 2] -> [osc~] -> [*~ 0.25] => [dac~]');
    await hears(1200);

    await write(`${TONE}\n[noise~] -> [lopp~ 400]\n`);
    expect(await page.textContent('.cm-lintRange-error')).toContain('[');
    const above = await page.$eval('.note.error', (note) => note.previousElementSibling.textContent);
    expect(above).toBe('[noise~] -> [lopp~ 400]');
    expect(await page.textContent('.note')).toContain('Did you mean "lop~"?');
    expect(await page.textContent('#problems button')).toBe('line 4');
    expect(await page.textContent('#status')).toContain('plays on');
    await hears(1200);

    await write(TONE.replace('440', '300'));
    await hears(300);
    expect(await page.locator('.note, #problems li').count()).toBe(0);
  });

  test('plays every example', async () => {
    const { page, amplitude } = await open({});
    await page.click('#play');
    const examples = readdirSync(inRoot('patches')).filter((file) => file.endsWith('.patch'));
    expect(examples).toContain('rain.patch');
    for (const file of examples) {
      await page.selectOption('#menu', file.replace('.patch', ''));
      await soon(() => page.textContent('#clock')).not.toBe('0:00');
      await soon(amplitude).toBeGreaterThan(0.001);
      expect([await page.textContent('#file'), await page.textContent('#lines')]).toEqual([
        file,
        expect.stringMatching(/^\s*$/),
      ]);
    }
  });

  test('plays a dropped .pd file with its abstraction, and takes messages', async () => {
    const { page, hears, drop } = await open();
    const pd = (...records) => `#N canvas 0 0 400 300 12;\n${records.map((record) => `#X ${record};\n`).join('')}`;
    const song = ['obj 9 9 r hz', 'obj 9 40 voice 700', 'obj 9 70 dac~', 'obj 99 9 exotic~', 'obj 99 40 print got'];
    await page.click('h1');
    await drop({
      'voice.pd': pd('obj 9 9 inlet', 'obj 9 40 osc~ \\$1', 'obj 9 70 outlet~', 'connect 0 0 1 0', 'connect 1 0 2 0'),
      'song.pd': pd(...song, 'connect 0 0 1 0', 'connect 1 0 2 0', 'connect 0 0 4 0'),
    });
    await hears(700);
    expect(await page.textContent('#problems .warning')).toContain('exotic~');
    await page.fill('#message', 'hz 900');
    await page.keyboard.press('Enter');
    await hears(900);
    await soon(() => page.textContent('#log')).toBe('got: 900');
  });

  test('loads a served sound, and loops a dropped one into adc~', async () => {
    const maker = workspace();
    const tone = async (hz, file) => {
      await maker.run(['render', '-e', `[osc~ ${hz}] -> [*~ 0.2] -> [dac~ 1]`, '--duration', 0.5, '-o', file]);
      return maker.read(file);
    };
    const loop =
      '[table t]\n[loadbang] -> (read -resize a.flac t) -> [soundfiler]\n[loadbang] -> [metro 500] -> [tabplay~ t] => [dac~]';
    const { page, hears, write, drop } = await open({ 'loop.patch': loop, 'a.flac': await tone(800, 'a.flac') });
    await page.click('#play');
    await hears(800);
    await write('[adc~ 2] => [dac~]');
    await page.waitForSelector('#input');
    await drop({ 'b.flac': await tone(1500, 'b.flac') });
    await hears(1500);
  });

  test('plays from a plain static server, in a subfolder', async () => {
    const types = { html: 'text/html', js: 'text/javascript', css: 'text/css', svg: 'image/svg+xml' };
    const server = createServer(({ url }, response) => {
      const name = url.replace('/some/where/', '');
      response.setHeader('content-type', types[name.split('.').at(-1)] ?? 'text/plain');
      response.end(readFileSync(inRoot(`dist/playground/${name}`)));
    });
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${server.address().port}/some/where/index.html#new`;
    const { page, hears } = await openPlayground(browser, url);
    await page.click('#play');
    await hears(220);
  });
});

describe('an offline render equals Node’s', () => {
  test.each(['rain', 'drums', 'reverb'])('as the downloaded WAV of %s, with a slider moved', async (name) => {
    const { page, space, downloaded } = await open({});
    await page.selectOption('#menu', name);
    await page.getByLabel('Value of volume').fill('-3.5');
    const wav = await downloaded('#download');
    await space.run(`render ${name} --set volume=-3.5`);
    expect([wav.name, wav.bytes.length > 48_000 * 30]).toEqual([`${name}.wav`, true]);
    expect(wav.bytes.equals(space.read(`${name}.wav`))).toBe(true);
  });

  test('as floats, through the AudioWorklet', async () => {
    const { page, space } = await open();
    const body = await bundle('runtime/browser.ts', { format: 'esm', platform: 'browser' });
    await page.route('**/library.js', (route) => route.fulfill({ body, contentType: 'text/javascript' }));
    // As text, since vitest would rewrite an import() in a function.
    const library = await page.evaluateHandle("import('./library.js')");
    const left = await library.evaluate(
      async ({ createPatchNode }, text) => {
        const context = new OfflineAudioContext(2, 48_000, 48_000);
        const node = await createPatchNode(context, { text, file: 'drums.patch' });
        node.connect(context.destination);
        await node.flush();
        return [...(await context.startRendering()).getChannelData(0)];
      },
      readFileSync(inRoot('patches/drums.patch'), 'utf8'),
    );
    await space.run('render drums --duration 1 --format f32');
    expect(Math.max(...left)).toBeGreaterThan(0.05);
    expect(Float32Array.from(left)).toEqual(space.sound('drums.wav').samples.filter((_, i) => i % 2 === 0));
  });
});

describe('the page', () => {
  test('completes, explains and draws', async () => {
    const { page } = await open();
    await page.hover('.t-signal');
    expect(await page.textContent('.help h3')).toContain('[osc~');
    await page.locator('#graph .box', { hasText: '*~ 0.25' }).click();
    expect(await page.textContent('#hint')).toContain('[*~');

    await page.keyboard.press('Control+End');
    await page.keyboard.type('[lores');
    await page.getByRole('option', { name: 'lores~', selected: true }).click();
    await page.locator('#graph .box', { hasText: 'lores~' }).waitFor();
    await page.keyboard.press('F1');
    await page.locator('.cm-tooltip-hover .help', { hasText: 'resonance' }).waitFor();
  });

  test('works by keyboard alone', async () => {
    const { page, hears } = await open();
    const focused = () => page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel);
    const reached = [];
    while (reached.at(-1) !== 'message' && reached.length < 20) {
      await page.keyboard.press('Tab');
      reached.push(await focused());
      if (reached.at(-1) === 'play') await page.keyboard.press('Enter');
      if (reached.at(-1) === 'param-0') await page.keyboard.press('Home');
    }
    const controls = 'menu,open,save,length,download,play,volume,param-0,Value of pitch,Patch text,graph,lines,message';
    expect(reached.join()).toBe(controls);
    await hears(100);
    await page.keyboard.press('Control+Enter');
    expect(await page.getAttribute('#play', 'aria-pressed')).toBe('false');
  });

  test('keeps edits over a change of patch and a reload, and saves them', async () => {
    const { page, space, write, downloaded } = await open();
    await write('[noise~]');
    await page.selectOption('#menu', 'wind');
    await page.selectOption('#menu', { label: 'tone.patch' });
    await page.reload();
    await page.waitForSelector('#graph svg');
    expect(await downloaded('#save')).toEqual({ name: 'tone.patch', bytes: Buffer.from('[noise~]') });

    space.write('tone.patch', '[phasor~]');
    await page.reload();
    expect(await page.textContent('.cm-content .t-signal')).toBe('phasor~');
    await page.press('.cm-content', 'Control+z');
    expect(await page.textContent('.cm-content')).toBe('[noise~]');
    await page.click('#revert');
    expect(await page.textContent('.cm-content')).toBe('[phasor~]');
  });

  test('shows markup in a patch as text', async () => {
    const markup = '<img/src=x/onerror=alert(1)></text></svg><b>';
    const { page, write, drop } = await open();
    const injected = () => page.locator('main img[src], header img[src^=x], main b, select b').count();
    await page.click('#play');
    await drop({
      [`${markup.replaceAll('/', ' ')}.patch`]: `param p 1 # ${markup}\n[loadbang] -> (${markup}) -> [print]\n[r ${markup}]`,
    });
    await soon(() => page.textContent('#log')).toContain(markup);
    expect(await page.textContent('#graph')).toContain(markup);
    expect(await injected()).toBe(0);
    await write(`[${markup}]`);
    expect(await page.textContent('.note')).toContain(markup);
    expect(await injected()).toBe(0);
  });

  test('fits a phone, with every control in reach', async () => {
    const { page } = await open({}, { viewport: { width: 360, height: 640 }, hasTouch: true });
    await page.selectOption('#menu', 'reverb');
    await page.waitForSelector('#input');
    const misfits = await page.$$eval('header .key, .deck :is(button, input, select), canvas, .cm-editor', (parts) =>
      parts
        .filter((part) => part.getBoundingClientRect().right > innerWidth || part.offsetWidth < 40)
        .map(({ id }) => id),
    );
    expect([misfits, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([[], 360]);
  });
});
