import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { NodeEnvironment } from '../../../../runtime/hosts/node/environment.ts';
import { load } from '../../../support/render.ts';

let root, folder;
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'tildeflow-file-'));
  mkdirSync(join((folder = join(root, 'patch')), 'takes'), { recursive: true });
  for (const name of ['a.txt', '.hidden.txt', '../secret.txt']) writeFileSync(join(folder, name), 'abc');
});
afterEach(() => rmSync(root, { recursive: true }));

function run(box, messages, more = '') {
  const file = join(folder, 'test.patch');
  const environment = new NodeEnvironment({ patch: file, outputFolder: folder, allowWrite: [folder] });
  const text = `f = [loadbang] -> (${messages}) -> [file ${box}]\nf.0 -> [print 0]\nf.1 -> [print 1]\n${more}`;
  const loaded = load(text, { file, environment });
  loaded.engine.dispose();
  return loaded;
}

const contents = (name) => readFileSync(join(folder, name), 'utf8');

describe('file', () => {
  it.each([
    ['handle', 'open a.txt, 2, seek -1 end, 9, 1, 1', ['0: 97 98', '1: seek 2', '0: 99', '1: bang', '1: bang']],
    ['handle -q', 'open none.txt', ['1: bang']],
    ['size', 'symbol a.txt, symbol none', ['0: 3', '1: bang']],
    ['isfile', 'symbol a.txt, symbol takes', ['0: 1', '0: 0']],
    ['isdirectory', 'symbol takes', ['0: 1']],
    [
      'glob',
      'symbol *, symbol */, symbol ?.t*t, symbol *.wav',
      ['0: list a.txt 0', '0: list takes 1', '0: list takes 1', '0: list a.txt 0', '1: bang'],
    ],
    ['split', 'symbol /a/b.c, symbol a//b/', ['1: bang', '0: list / a b.c', '1: symbol /', '0: list a b']],
    ['join', 'list / a 1 b/ /c', ['0: symbol /a/1/b/c']],
    ['splitext', 'symbol /a/b.c, symbol a.b/c', ['0: list /a/b c', '1: symbol a.b/c']],
    ['splitname', 'symbol /a/b.c, symbol a', ['0: list /a b.c', '1: symbol a']],
    ['normalize', 'symbol ../a/./b//../c/, symbol /..', ['1: 0', '0: symbol ../a/c/', '1: 0', '0: symbol /']],
    ['isabsolute', 'symbol /a, symbol a', ['0: 1', '0: 0']],
    ['which', 'symbol none.txt', ['1: symbol none.txt']],
  ])('%s answers %s', (box, messages, expected) => {
    expect(run(box, messages)).toMatchObject({ prints: expected, warnings: [] });
  });

  it.each([
    ['w', 'Xbc'],
    ['a', 'abcX'],
    ['c', 'X'],
  ])('writes in mode %s, also if it is never closed', (mode, expected) => {
    run('handle', `open a.txt ${mode}, 88`);
    expect(contents('a.txt')).toBe(expected);
  });

  it('shares a handle by name', () => {
    const other = '[file define x]\n[loadbang] -> (1) -> [file handle x] -> [print other]';
    expect(run('handle x', 'open a.txt, 1', other).prints).toEqual(['0: 97', 'other: 98']);
  });

  it('makes, copies, moves and deletes', () => {
    run('mkdir', 'symbol new/deep');
    run('copy', 'list a.txt new/deep');
    run('move', 'list a.txt b.txt, list b.txt ./b.txt');
    expect([contents('new/deep/a.txt'), contents('b.txt'), existsSync(join(folder, 'a.txt'))]).toEqual([
      'abc',
      'abc',
      false,
    ]);
    expect(run('delete -q', 'symbol new, recursive new').prints).toEqual(['1: bang', '0: symbol new']);
    expect(existsSync(join(folder, 'new'))).toBe(false);
  });

  it.each([
    ['handle', 'open ../secret.txt'],
    ['handle', 'open ../secret.txt c'],
    ['glob', 'symbol ../*'],
    ['copy', 'list ../secret.txt b.txt'],
    ['delete', 'symbol ../secret.txt'],
  ])('%s refuses %s, and names the flag', (box, messages) => {
    expect(run(box, messages)).toMatchObject({ prints: ['1: bang'], warnings: [expect.stringContaining('--allow-')] });
    expect(contents('../secret.txt')).toBe('abc');
  });
});
