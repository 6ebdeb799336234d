import { expect, test } from 'vitest';
import { analyze, batch, convert, loadPatch, renderFile } from '../../../runtime/index.ts';
import { manifestOf, workspace } from '../../support/command.ts';

test('renderFile gives the bytes of the command', async () => {
  const space = workspace();
  await space.run('render rain --duration 1 --seed 3 --set density=50 --loop --peak -3 --format s16 -o cli.wav');
  const options = { duration: 1, seed: 3, set: { density: 50 }, loop: true, peak: -3, format: 's16' };
  expect(await renderFile('rain', space.path('api.wav'), options)).toMatchObject({ frames: 48000, aborted: false });
  expect(space.read('api.wav').equals(space.read('cli.wav'))).toBe(true);
});

test('an aborted renderFile keeps what there is under another name', async () => {
  const [space, abort] = [workspace(), new AbortController()];
  const options = { duration: 3600, signal: abort.signal, onProgress: () => abort.abort() };
  const { frames, aborted } = await renderFile('rain', space.path('a.wav'), options);
  expect([aborted, space.list(), space.sound('a.partial.wav').frames]).toEqual([true, ['a.partial.wav'], frames]);
});

test.for([{ duration: -1 }, { duration: '1' }, { format: 's8' }, { lufs: 3 }])(
  'renderFile refuses %j',
  async (options) => {
    const space = workspace();
    await expect(renderFile('rain', space.path('a.wav'), options)).rejects.toThrow(/duration|format|loudness/);
    expect(space.list()).toEqual([]);
  },
);

test('analyze measures a patch', async () => {
  const analysis = await analyze({ text: '[osc~ 1000] -> [*~ 0.5] => [dac~]' }, { duration: 1 });
  expect(analysis).toMatchObject({ duration: 1, peakDb: expect.closeTo(-6.02, 1), rmsDb: expect.closeTo(-9.03, 1) });
});

test('a converted patch sounds the same with its companions', async () => {
  const source = { text: 'patch tone {\n[osc~ $1] -> [outlet~]\n}\n[tone 300] => [dac~]', file: 'a.patch' };
  const { text, companions } = await convert(source, 'pd');
  const converted = await loadPatch({ text, file: 'a.pd' }, { files: Object.fromEntries(companions) });
  expect(converted.render(0.01)).toEqual((await loadPatch(source)).render(0.01));
});

test('batch reports a failed file, and keeps the rest on a second run', async () => {
  const space = workspace();
  const source = { text: '[r loop] -> [sel 1] -> [until]\n[sig~ 0.5] => [dac~]' };
  const options = { sweep: { loop: [0, 1] }, duration: 0.1, jobs: 1, limits: { messages: 1000 } };
  const { failed, ...counts } = await batch(source, space.path('out'), options);
  expect([counts, [...failed.keys()]]).toEqual([{ total: 2, kept: 0, rendered: 1 }, ['patch_loop=1.wav']]);
  expect(manifestOf(space, 'out')).toMatchObject([{ params: { loop: 0 } }]);
  expect(await batch(source, space.path('out'), options)).toMatchObject({ kept: 1, rendered: 0 });
});

test('batch takes a table, varied values and a name', async () => {
  const space = workspace({ 'steps.csv': 'name;level\nleft;0,25\n' });
  const source = { text: 'param level 1\nparam pitch 1\n[sig~ $level] => [dac~]' };
  const options = { table: space.path('steps.csv'), vary: { pitch: [2, 3] }, seeds: [4], name: '{name}_{seed:2}' };
  await batch(source, space.path('out'), { ...options, duration: 0.01 });
  const params = { level: 0.25, pitch: expect.closeTo(2.5, 0) };
  expect(manifestOf(space, 'out')).toMatchObject([{ file: 'left_04.wav', params }]);
});
