/** What a batch records, and when it trusts that. */
import { readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findInputs, splitGlob } from '../../../../runtime/hosts/batch/inputs.ts';
import { Keys } from '../../../../runtime/hosts/batch/keys.ts';
import { manifestOf, workspace } from '../../../support/command.ts';

const SHORT = '--duration 0.01 --out-dir out -j 1';

function wavOf(level) {
  const header = Buffer.from(
    '52494646e407000057415645666d7420100000000100010080bb0000007701000200100064617461c0070000',
    'hex',
  );
  return Buffer.concat([header, Buffer.from(new Int16Array(992).fill(32768 * level).buffer)]);
}

const PLAYER = 'param name kick.wav\nname -> (open $1, start) -> [readsf~] -> [dac~ 1]';

test('a failed read fails the file, and leaves the earlier one', async () => {
  const space = workspace({
    'a.patch': PLAYER,
    'good.wav': wavOf(0.5),
    'bad.wav': 'no sound',
    'out/a_name=gone.wav.wav': 'old',
  });
  const { status, stderr } = await space.run(
    `batch a.patch --sweep name=good.wav,gone.wav,bad.wav,../far.wav ${SHORT}`,
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/error: .*cannot find the file gone.wav[^]*3 failed/)]);
  expect(manifestOf(space, 'out')).toMatchObject([{ params: { name: 'good.wav' }, reads: ['good.wav'] }]);
  expect([space.list('out').length, space.text('out/a_name=gone.wav.wav')]).toEqual([3, 'old']);
});

test('no file replaces a sample that its patch reads', async () => {
  const space = workspace({ 'kick.patch': PLAYER, 'kick.wav': wavOf(0.5) });
  const { status, stderr } = await space.run(`batch kick.patch ${SHORT} --out-dir .`);
  expect([status, stderr]).toEqual([1, expect.stringContaining('would replace a file that the patch reads')]);
  expect(space.read('kick.wav').equals(wavOf(0.5))).toBe(true);
});

test('a file is rendered again when a sample appears, or changes with its size and time kept', async () => {
  const space = workspace({ 'a.patch': PLAYER });
  const level = async () => {
    const { status, stderr } = await space.run(`batch a.patch --keep-going ${SHORT}`);
    return [status, stderr.includes('1 already there'), space.sound('out/a.wav').samples[100]];
  };
  const putSample = (value) => (space.write('kick.wav', wavOf(value)), utimesSync(space.path('kick.wav'), 1, 1));
  expect(await level()).toEqual([0, false, 0]);
  putSample(0.25);
  expect(await level()).toEqual([0, false, 0.25]);
  putSample(0.5);
  expect(await level()).toEqual([0, false, 0.5]);
  expect(await level()).toEqual([0, true, 0.5]);
  space.write('out/a.wav', Buffer.alloc(statSync(space.path('out/a.wav')).size));
  expect(await level()).toEqual([0, false, 0.5]);
});

test('the key covers the product and any setting, but not where the project is', () => {
  const [here, there] = [1, 2].map(() => workspace({ 'kick.wav': 'same' }));
  const key = (space, product, settings) =>
    new Keys(product, space.path('a.patch'), []).current({ ...settings, paths: [space.path('lib')] }, ['kick.wav']);
  expect(key(there, '1.0', { timeout: 5 })).toBe(key(here, '1.0'));
  expect(key(here, '1.1')).not.toBe(key(here, '1.0'));
  expect(key(here, '1.0', { laterFlag: 1 })).not.toBe(key(here, '1.0'));
  const before = key(here, '1.0');
  rmSync(here.path('kick.wav'));
  expect(key(here, '1.0')).not.toBe(before);
});

test('a manifest that the first release wrote opens whole', async () => {
  const text = readFileSync(new URL('first-release.jsonl', import.meta.url), 'utf8');
  const space = workspace({ 'a.patch': 'param level 0.5\n[sig~ $level] -> [dac~ 1]', 'out/manifest.jsonl': text });
  const old = manifestOf(space, 'out');
  for (const { file, bytes } of old) space.write(`out/${file}`, Buffer.alloc(bytes));
  expect((await space.run(`batch a.patch --sweep level=0.25 --seeds 1..3 ${SHORT}`)).stderr).toContain('Rendered 3');
  const now = manifestOf(space, 'out');
  expect(now.slice(0, 3)).toEqual(old.slice(2));
  expect(now.slice(3)).toMatchObject([
    ...old.slice(0, 2).map((line) => ({ ...line, key: expect.any(String) })),
    { seed: 3 },
  ]);
});

describe('--inputs', () => {
  test.each([
    ['takes (old)', 'more/, notes.txt'],
    ['takes (old)/*', 'notes.txt'],
  ])('%s names what it skips', async (place, skipped) => {
    const names = ['a.wav', 'b.m4a', '._a.wav', 'notes.txt', 'more/b.wav'];
    const space = workspace(Object.fromEntries(names.map((name) => [`takes (old)/${name}`, ''])));
    const warnings = [];
    const found = await findInputs([space.path(place)], ({ message }) => warnings.push(message.split(': ')[1]));
    expect([found, warnings]).toEqual([['a.wav', 'b.m4a'].map((name) => space.path(`takes (old)/${name}`)), [skipped]]);
  });

  test.each([
    ['win32', 'takes\\*.wav', ['takes/', '*.wav']],
    ['win32', 'D:\\My Takes\\**\\*.wav', ['D:/My Takes/', '**/*.wav']],
    ['win32', '\\\\server\\share\\a?.wav', ['//server/share/', 'a?.wav']],
    ['linux', 'a\\[1\\]/*.wav', ['.', 'a\\[1\\]/*.wav']],
  ])('on %s, takes the glob %s', (platform, glob, parts) => expect(splitGlob(glob, platform)).toEqual(parts));
});
