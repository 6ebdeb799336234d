import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { NodeEnvironment } from '../../../../runtime/hosts/node/environment.ts';
import { workspace } from '../../../support/command.ts';

const FILES = {
  'box/a.patch': '',
  'box/deep/own.txt': 'own',
  'box-two/private.txt': 'private',
  'lib/shared.txt': 'shared',
  'out/earlier.txt': 'earlier',
};

function confined(widen = () => ({})) {
  const space = workspace(FILES);
  // Not `path.join`, which would take out the `..`.
  const at = (name) => `${space.root}/${name}`;
  const environment = new NodeEnvironment({ patch: at('box/a.patch'), outputFolder: at('out'), ...widen(at) });
  const read = (name) => environment.readFile(at(name))?.toString();
  const write = (name) => environment.writeFile(at(name), Buffer.from('new'));
  return { space, at, environment, read, write };
}

describe('reading', () => {
  test("reaches the patch's folder, the search paths and the named inputs", () => {
    const { read } = confined((at) => ({ paths: [at('lib')], inputs: [at('out/earlier.txt')] }));
    expect(['box/deep/own.txt', 'box/../lib/shared.txt', 'out/earlier.txt'].map(read)).toEqual([
      'own',
      'shared',
      'earlier',
    ]);
    expect(['box/none', 'box/deep', 'box/a.patch/x', `box/${'x'.repeat(300)}`].map(read)).toEqual(
      Array(4).fill(undefined),
    );
  });

  test.each([
    'box-two/private.txt',
    'box-two/absent.txt',
    'box/../box-two/private.txt',
    'box/absent/../../box-two/private.txt',
    'box/absent/../to-folder/private.txt',
    'box/to-file',
    'box/to-folder/private.txt',
    'box/to-folder/../box-two/private.txt',
  ])('refuses %s in every way, and names the flag', (name) => {
    const { at, environment } = confined();
    symlinkSync('../box-two/private.txt', at('box/to-file'));
    symlinkSync('../box-two', at('box/to-folder'));
    for (const way of ['exists', 'readFile', 'openFile', 'stat', 'list']) {
      expect(() => environment[way](at(name))).toThrow(`--allow-read ${at('box-two')}`);
    }
  });

  test('is widened by allowRead, which lets nothing be written', () => {
    const { read, write } = confined((at) => ({ allowRead: [at('box-two')] }));
    expect(read('box-two/private.txt')).toBe('private');
    expect(() => write('box-two/private.txt')).toThrow('--allow-write');
  });

  test("reaches what the patch has written, and nothing else in the output's folder", () => {
    const { read, write } = confined();
    write('out/new.txt');
    expect(read('out/new.txt')).toBe('new');
    expect(() => read('out/earlier.txt')).toThrow('--allow-read');
  });

  test('is not gained by a write that never lands', () => {
    const { at, environment, read } = confined();
    environment.createFile(at('out/earlier.txt'));
    expect(() => read('out/earlier.txt')).toThrow('--allow-read');
    environment.discardUnfinished();
  });
});

describe('writing', () => {
  test.each(['box/a.patch', 'out/../box/new', 'out/to-folder/new', 'out/to-file', 'out/dangling', 'out/.profile'])(
    'refuses %s in every way, and names the flag',
    (name) => {
      const { space, at, environment, write } = confined();
      symlinkSync('../box', at('out/to-folder'));
      symlinkSync('../box/a.patch', at('out/to-file'));
      symlinkSync('../box/new', at('out/dangling'));
      expect(() => write(name)).toThrow('--allow-write');
      expect(() => environment.createFile(at(name))).toThrow('--allow-write');
      expect(() => environment.makeFolder(at(name))).toThrow('--allow-write');
      expect(() => environment.remove(at(name))).toThrow('--allow-write');
      expect([space.list('box'), space.text('box/a.patch')]).toEqual([['a.patch', 'deep'], '']);
    },
  );

  test('is widened by allowWrite', () => {
    const { space, write } = confined((at) => ({ allowWrite: [at('lib')] }));
    write('lib/new.txt');
    expect(space.text('lib/new.txt')).toBe('new');
  });

  test('deletes only what the patch has made, or what lies under allowWrite', () => {
    const { space, at, environment, write } = confined((at) => ({ allowWrite: [at('lib')] }));
    symlinkSync('../box/a.patch', at('lib/link'));
    environment.makeFolder(at('out/made'));
    write('out/made/new.txt');
    for (const name of ['out/made/new.txt', 'out/made', 'lib/link', 'lib/shared.txt']) environment.remove(at(name));
    for (const name of ['out/earlier.txt', 'lib']) expect(() => environment.remove(at(name))).toThrow('--allow-write');
    expect(['out', 'lib', 'box'].map((folder) => space.list(folder))).toEqual([
      ['earlier.txt'],
      [],
      ['a.patch', 'deep'],
    ]);
  });

  test('shows a file only once it is closed', () => {
    const { space, at, environment } = confined();
    const file = environment.createFile(at('out/earlier.txt'));
    file.write(Buffer.from('new'));
    expect(space.text('out/earlier.txt')).toBe('earlier');
    file.close();
    expect([space.list('out'), space.text('out/earlier.txt')]).toEqual([['earlier.txt'], 'new']);
  });
});

test('a named pipe or a ring of links is refused instead of waited for', () => {
  const { at, read, write } = confined();
  execFileSync('mkfifo', [at('box/pipe'), at('out/pipe')]);
  symlinkSync('ring', at('box/ring'));
  expect(() => read('box/pipe')).toThrow('a device or a pipe');
  expect(() => write('out/pipe')).toThrow('a device or a pipe');
  expect(() => read('box/ring')).toThrow('too many symbolic links');
});

test("the command's flags reach a running patch", async () => {
  const space = workspace({
    ...FILES,
    'box/a.patch': `
      [loadbang] -> (read ../box-two/private.txt, rewind, bang, write ../lib/copy.txt) -> [textfile] -> [print]`,
    'box-two/private.txt': 'private;',
  });
  const flags = 'render box/a.patch --duration 0 -o out/a.wav';
  const refused = await space.run(flags);
  expect(refused.stderr).toMatch(/--allow-read[^]*--allow-write/);
  expect([refused.stdout, space.list('lib')]).toEqual(['', ['shared.txt']]);
  const allowed = await space.run(`${flags} --allow-read box-two --allow-write lib`);
  expect(allowed.stdout).toContain('private');
  expect(space.text('lib/copy.txt')).toContain('private');
});

test('there is a network only with allowNet', () => {
  expect(confined().environment.network).toBeUndefined();
  expect(confined(() => ({ allowNet: true })).environment.network).toBeDefined();
});
