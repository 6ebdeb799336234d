import { expect, test } from 'vitest';
import { launch } from '../support/command.ts';
import { examplesOf, hasNative, project } from '../support/live.ts';

const examples = examplesOf('library.md');
const files = Object.fromEntries(examples.flatMap(({ file, code }) => (file ? [[file, code]] : [])));
const inLanguage = (wanted) => examples.filter(({ language, file }) => language === wanted && !file);

// The HTML is run by browser.system.test.ts.
test('no example is in a language that nothing runs', () => {
  expect(new Set(examples.map(({ language }) => language))).toEqual(new Set(['js', 'sh', 'html']));
});

test.for(inLanguage('js'))('program %# prints what its comments say', async ({ code }) => {
  const webAudio = (await hasNative()) ? 'node-web-audio-api' : 'web-audio-api';
  const space = project({ ...files, 'main.js': code }, { rxjs: 'rxjs', 'node-web-audio-api': webAudio });
  const promised = Array.from(code.matchAll(/console\.log.*; \/\/ (.*)/g), ([, line]) => `${line}\n`).join('');
  expect(promised).not.toBe('');
  const ran = await launch(process.execPath, ['main.js'], { cwd: space.root }).ended;
  expect([ran.stderr, ran.stdout, ran.status]).toEqual(['', promised, 0]);
});

test("the commands use the page's own objects", async () => {
  const space = project(files);
  const outputs = [];
  for (const line of inLanguage('sh')[0].code.trim().split('\n')) {
    const [, ...args] = Array.from(line.matchAll(/'(.*?)'|\S+/g), ([word, quoted]) => quoted ?? word);
    outputs.push((await space.run(args)).stdout);
  }
  expect(Math.max(...space.sound('warm.wav').samples)).toBeCloseTo(Math.tanh(4), 2);
  expect(outputs[1]).toContain('Gain before the curve.');
});
