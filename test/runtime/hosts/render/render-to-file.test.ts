import { expect, test } from 'vitest';
import { catalogue } from '../../../../objects/index.ts';
import { renderToFile } from '../../../../runtime/hosts/render/render-to-file.ts';
import { workspace } from '../../../support/command.ts';

const source = { file: 'a.patch', content: '[noise~] -> [*~ 0.25] -> [dac~ 1]' };

test.each([{}, { peak: -6 }])('progress rises to 1 with %o', async (finishing) => {
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  await renderToFile(source, workspace().path('a.wav'), { duration: 3, ...finishing }, { catalogue, onProgress });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0] < 0.3, fractions.at(-1)]).toEqual([true, 1]);
});

test('an abort while a measured sound is being written keeps the part that is out', async () => {
  const space = workspace();
  const signal = { aborted: false };
  const onProgress = ({ fraction }) => (signal.aborted = fraction > 0.6);
  const settings = { duration: 10, peak: -6 };
  const rendered = await renderToFile(source, space.path('a.wav'), settings, { catalogue, signal, onProgress });
  expect(space.list()).toEqual(['a.partial.wav']);
  expect(rendered).toMatchObject({ aborted: true, frames: space.sound('a.partial.wav').frames });
  expect(rendered.frames).toBeLessThan(480_000);
});

test.each(['s16', 's24'])('%s of many megabytes and an odd width has every sample in its place', async (format) => {
  const space = workspace();
  const shape = { duration: 9.00002, channels: 3 };
  await renderToFile(source, space.path('exact.wav'), { ...shape, format: 'f32' }, { catalogue });
  await renderToFile(source, space.path('a.wav'), { ...shape, format }, { catalogue });
  const [exact, { samples }] = [space.sound('exact.wav').samples, space.sound('a.wav')];
  expect(samples.length).toBe(3 * 432_001);
  expect(samples.findIndex((sample, index) => !(Math.abs(sample - exact[index]) < 1e-4))).toBe(-1);
});
