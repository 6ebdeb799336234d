import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, launch, workspace } from '../../../support/command.ts';

test.each(
  readdirSync(new URL('../../../../runtime/apps/cli/commands', import.meta.url)).map((file) => file.slice(0, -3)),
)('%s --help has an example', async (name) => {
  const { status, stdout } = await workspace().run([name, '--help']);
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`Examples?:\\n +tildeflow ${name}`));
});

describe('check', () => {
  const FILES = {
    'good.patch': 'param rate 2 1..9\n[r go] -> [print]\n[loadbang] -> [print]\n[osc~ $rate] => [dac~]',
    'bad.patch': '[osc~ 440] -> [lopp~ 100]\nloop = [+~]\nloop -> [*~ 0.5] -> loop',
  };

  test('lists params and receivers, and runs nothing', async () => {
    const space = workspace(FILES);
    const stdout = 'good.patch: ok\n  param     rate  2  1..9\n  receiver  go\n';
    expect(await space.run('check good.patch')).toMatchObject({ status: 0, stdout, stderr: '' });
    expect(space.list()).toEqual(['bad.patch', 'good.patch']);
  });

  test('goes on past a bad patch, and answers in JSON', async () => {
    const { status, stdout } = await workspace(FILES).run('check --json bad.patch gone.patch good.patch');
    const [bad, gone, good] = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(bad.diagnostics[0]).toMatchObject({
      severity: 'error',
      file: 'bad.patch',
      line: 1,
      hint: expect.stringContaining('lop~'),
    });
    expect(gone).toMatchObject({ ok: false, diagnostics: [{ message: expect.stringContaining('no such file') }] });
    expect(good).toEqual({
      file: 'good.patch',
      ok: true,
      diagnostics: [],
      params: [{ name: 'rate', default: 2, min: 1, max: 9 }],
      receivers: ['go'],
      controls: [],
    });
  });

  test('finds a signal loop', async () => {
    const { status, stderr } = await workspace().run(['check', '-e', 'loop = [+~]\nloop -> [*~ 0.5] -> loop']);
    expect(status).toBe(1);
    expect(stderr).toContain('delwrite~');
  });
});

describe('objects', () => {
  test('lists the catalogue, and describes an object by any of its names', async () => {
    const space = workspace();
    expect((await space.run('objects')).stdout).toMatch(/^ {2}lop~ +\w/m);
    expect((await space.run('objects lop~')).stdout).toMatch(/Inlets\n.*\n {2}1 \w+ +signal or float[^]*Example\n/);
    expect(JSON.parse((await space.run('objects t --json')).stdout).name).toBe('trigger');
    expect((await space.run('objects [-~]')).stdout).toMatch(/^\[-~/);
  });

  test('offers the nearest name', async () => {
    const stderr = expect.stringContaining('Did you mean "noises~"?');
    expect(await workspace().run('objects noisess~')).toMatchObject({ status: 1, stderr });
  });
});

test('--objects loads a kernel with state, for render, batch and objects alike', async () => {
  const space = workspace({
    'a.patch': '[steps~] -> [dac~ 1]',
    'mine.mjs': `
      import { add, defineSignal, feedback, signal } from 'tildeflow/objects';
      export const steps = defineSignal({
        name: 'steps~', help: 'Counts up.', example: '[steps~]', inlets: {}, outlets: { out: signal('The count.') },
        kernel: () => feedback((last) => add(last, 0.125)),
      });`,
  });
  mkdirSync(space.path('node_modules'));
  symlinkSync(dirname(dirname(BIN)), space.path('node_modules/tildeflow'));
  const flags = 'a.patch --objects mine.mjs --format f32 --duration 0.01';
  expect((await space.run(`render ${flags}`)).stderr).not.toContain('error');
  expect([...space.sound('a.wav').samples.subarray(0, 3)]).toEqual([0.125, 0.25, 0.375]);
  await space.run(`batch ${flags} --out-dir out`);
  expect(space.read('out/a.wav').equals(space.read('a.wav'))).toBe(true);
  expect((await space.run('objects steps~ --objects mine.mjs')).stdout).toContain('Counts up.');
});

test('the code cache of a large patch is valid, and later renders add to it', async () => {
  const space = workspace();
  for (const file of ['tildeflow.cjs', 'cli.bundle', 'import-module.cjs'])
    cpSync(`${dirname(BIN)}/${file}`, space.path(file));
  // Large enough for the optimiser to be held back, by a flag that V8 compares with the cache's.
  space.write('large.patch', '[osc~ 440] -> [*~ 0.001] => [dac~]\n'.repeat(400));
  const rendersInCache = async () => {
    const args = ['tildeflow.cjs', 'render', 'large.patch', '--duration', '0.01', '-o', 'out.wav'];
    await launch(process.execPath, args, { cwd: space.root }).ended;
    return space.read('cli.cache')[127];
  };
  expect([await rendersInCache(), await rendersInCache()]).toEqual([1, 2]);
});

test('the code cache is made by a render, and does no harm when stale, cut short or unwritable', async () => {
  const space = workspace();
  for (const file of ['tildeflow.cjs', 'cli.bundle', 'import-module.cjs'])
    cpSync(`${dirname(BIN)}/${file}`, space.path(file));
  const args = ['tildeflow.cjs', 'render', '-e', '[osc~]', '--duration', '0.01'];
  const summary = async () => (await launch(process.execPath, args, { cwd: space.root }).ended).stderr;
  expect(await summary()).toContain('silent throughout');
  const cache = space.read('cli.cache');

  space.write('cli.cache', cache.subarray(0, cache.length / 2));
  expect(await summary()).toContain('silent throughout');

  // Another build of the same length, which V8 alone would not notice.
  space.write(
    'cli.bundle',
    space
      .text('cli.bundle')
      .replace(/^\/\/ ./, '// !')
      .replace('silent throughout', 'SILENT THROUGHOUT'),
  );
  expect(await summary()).toContain('SILENT THROUGHOUT');

  rmSync(space.path('cli.cache'));
  space.write('cli.cache/in-the-way', '');
  expect(await summary()).toMatch(/SILENT THROUGHOUT[^]*Wrote out\.wav.*\n$/);
  expect(space.list().filter((name) => name.startsWith('cli.cache'))).toEqual(['cli.cache']);
});
