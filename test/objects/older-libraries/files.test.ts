import { expect, test } from 'vitest';
import { fitsWildcards } from '../../../objects/shared/wildcards.ts';
import { memoryEnvironment, render } from '../../support/render.ts';

const FILES = ['/patches/b.wav', '/patches/a.wav', '/patches/.hidden.wav', '/patches/notes.txt', '/patches/kit/c.wav'];

/** It refuses all outside /patches, as a host does. */
function environment() {
  const inside = (folder) => FILES.filter((path) => path.startsWith(`${folder}/`));
  return {
    ...memoryEnvironment(),
    stat(path) {
      if (!path.startsWith('/patches')) throw new Error(`${path} may not be read`);
      const isFolder = inside(path).length > 0;
      return isFolder || FILES.includes(path) ? { isFolder, size: 0 } : undefined;
    },
    list: (folder) => [...new Set(inside(folder).map((path) => path.slice(folder.length + 1).split('/')[0]))],
  };
}

function pathsFrom(messages, box) {
  const { prints, warnings } = render(`[loadbang] -> (${messages}) -> [${box}] -> [print]`, {
    environment: environment(),
  });
  return { paths: prints.map((line) => line.replace('print: symbol /patches/', '')), warnings: warnings.join() };
}

test('[folder_list] lists what fits, in order', () => {
  expect(pathsFrom('symbol *.wav, symbol */?.wav, symbol none*', 'folder_list')).toEqual({
    paths: ['a.wav', 'b.wav', 'kit/c.wav'],
    warnings: '',
  });
});

test('[playlist] counts round the files of its kind, and enters folders', () => {
  const messages = 'seek 1, seek 3, seek 2, seek 0, location .., seek 0';
  expect(pathsFrom(messages, 'playlist wav 400 200').paths).toEqual(['b.wav', 'a.wav', 'kit/c.wav', 'a.wav']);
});

test.each([
  ['symbol /private/*', 'folder_list'],
  ['location /private', 'playlist'],
])('(%s) takes [%s] to no folder that the patch may not read', (message, box) => {
  expect(pathsFrom(message, box)).toEqual({ paths: [], warnings: expect.stringContaining('may not be read') });
});

test('wildcards take sets and choices, and many stars take no time', () => {
  const fitting = (pattern) => ['left', 'lift', 'loft'].filter((name) => fitsWildcards(pattern, name));
  expect(['l[a-i]ft', 'l[!e]*', '{le,lo}f?', 'l'].map(fitting).join('|')).toBe('left,lift|lift,loft|left,loft|');
  expect(fitsWildcards(`${'*a'.repeat(40)}b`, 'a'.repeat(200))).toBe(false);
});

test('[midifile] writes the bytes that the external does, and plays them tick by tick', () => {
  const files = {};
  const record = 'write tune.mid, meta 81 500000, 144 60 64, bang, bang, 144 60 0, 1, 240 1 247, meta 3 a_b, flush';
  render(`[loadbang] -> (${record}) -> [midifile]`, { files });
  expect([...files['/patches/tune.mid']].join(' ')).toBe(
    '77 84 104 100 0 0 0 6 0 0 0 1 0 90 77 84 114 107 0 0 0 31 0 255 81 3 7 161 32 0 144 60 64 2 144 60 0 ' +
      '1 240 2 1 247 0 255 3 3 97 32 98 0 255 47 0',
  );
  const text = `file = [midifile tune.mid]
    file -> [print midi]
    file.status -> [print status]
    at 1ms: (bang, 3, bang) -> file`;
  expect(render(text, { files }).prints).toEqual([
    ...['format 0', 'tracks 1', 'ticks_per_quarternote 90', 'microsec_per_quarternote 500000'].map(
      (line) => `status: ${line}`,
    ),
    'midi: 144 60 64',
    'midi: 240 1 247',
    ...['name 0 a\\ b', 'end 0 3', 'bang'].map((line) => `status: ${line}`),
  ]);
});

test('[arraysize] and [getdir] tell of the patch', () => {
  const text = '[table notes 7]\n[loadbang] -> [arraysize notes] -> [print]\nat 1ms: [bang] -> [getdir] -> [print]';
  expect(render(text).prints).toEqual(['print: 7', 'print: symbol /patches']);
});
