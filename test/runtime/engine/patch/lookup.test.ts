import { describe, expect, test } from 'vitest';
import { catalogue as shipped } from '../../../../objects/index.ts';
import { defineLibrary, defineSignal, signal } from '../../../../runtime/authoring/index.ts';
import { convert } from '../../../../runtime/tools/convert/index.ts';
import { workspace } from '../../../support/command.ts';
import { errorsOf, memoryEnvironment, render } from '../../../support/render.ts';

/** Every candidate gives a constant of its own, so the sound tells which was taken. */
const constant = (name, value) =>
  defineSignal({ name, help: '', example: '', inlets: {}, outlets: { out: signal('') }, kernel: () => value });
const library = (name, rank, value, names) =>
  defineLibrary({ name, rank }, [{ title: name, objects: names.map((object) => constant(object, value)) }]);
const abstraction = (value) => `[sig~ ${value}] -> [outlet~]`;

const [OURS, FIRST, SECOND, MINE, INSTALLED, BUILT_IN] = [1, 2, 3, 4, 5, 6];
const pd = shipped.find(({ name }) => name === 'pd');
const catalogue = [
  library('tildeflow', 'standard', OURS, ['pink~', 'new~']),
  defineLibrary(pd, [...pd.families(), { title: 'New', objects: [constant('later~', BUILT_IN)] }]),
  shipped.find(({ name }) => name === 'extra'),
  library('first', 'external', FIRST, ['pink~', 'new~', 'both~', 'sig~']),
  library('second', 'external', SECOND, ['pink~', 'both~', 'only~']),
];

const asPatch = (name, ...boxes) => [...boxes.map((box) => `[${box}]`), `[${name}] -> [dac~ 1]`].join('\n');
const asPd = (name, ...boxes) =>
  `#N canvas 0 0 1 1 12;\n${[...boxes, name, 'dac~ 1'].map((box) => `#X obj 0 0 ${box};\n`).join('')}` +
  `#X connect ${boxes.length} 0 ${boxes.length + 1} 0;\n`;

function taken(text, { files, ...options } = {}) {
  const environment = { ...memoryEnvironment(files), searchPaths: ['/path'], fallbackPaths: ['/installed'] };
  const { samples, warnings } = render(text, { catalogue, environment, frames: 64, ...options });
  return { value: samples[0], warnings };
}
const quietly = (value) => ({ value, warnings: [] });

describe.each([
  ['.patch', asPatch],
  ['.pd', asPd],
])('in a %s file', (_, patch) => {
  test.each(['/patches', '/patches/lib', '/path'])('an abstraction in %s comes before every library', (folder) => {
    for (const name of ['pink~', 'new~', 'both~', 'later~']) {
      const files = { [`${folder}/${name}.patch`]: abstraction(MINE) };
      expect(taken(patch(name, 'declare -path lib -lib first'), { files })).toEqual(quietly(MINE));
    }
  });

  test("Pd's built-in objects come before abstractions and libraries", () => {
    const files = { '/patches/sig~.patch': '[noise~] -> [outlet~]' };
    expect(taken(patch('sig~ 9'), { files, libraries: ['first'] })).toEqual(quietly(9));
    expect(taken(patch('later~'))).toEqual(quietly(BUILT_IN));
  });

  test.each([
    'declare -lib second',
    'declare -stdlib second',
    'declare -path ../x/second/',
    'declare -stdpath second',
    'import second',
  ])('[%s] asks for a library', (box) =>
    expect(taken(patch('pink~', box), { libraries: ['first'] })).toEqual(quietly(SECOND)),
  );

  test("[declare -stdpath ./] does not put an installed Pd's extras before ours", () => {
    const files = { '/installed/pink~.patch': abstraction(INSTALLED) };
    expect(taken(patch('pink~', 'declare -stdpath ./'), { files }).value).toBe(OURS);
  });

  test('libraries come in the order in which they are asked for', () => {
    expect(taken(patch('both~'), { libraries: ['second', 'first'] })).toEqual(quietly(SECOND));
    expect(taken(patch('both~', 'import first second'))).toEqual(quietly(FIRST));
  });

  test('a prefix picks the library', () => {
    const options = { libraries: ['first'], files: { '/patches/pink~.patch': abstraction(MINE) } };
    expect(taken(patch('second/pink~'), options)).toEqual(quietly(SECOND));
    expect(taken(patch('tildeflow/pink~'), options)).toEqual(quietly(OURS));
  });

  test('a library that is not asked for serves too, with a warning if another has the name', () => {
    expect(taken(patch('only~'))).toEqual(quietly(SECOND));
    expect(taken(patch('both~', 'both~'))).toEqual({
      value: FIRST,
      warnings: [expect.stringMatching(/first's was taken[^]*--lib second/)],
    });
  });

  test('an installed abstraction comes after the first release, and before later names', () => {
    const files = Object.fromEntries(
      ['pink~', 'new~', 'only~', 'later~'].map((name) => [`/installed/${name}.patch`, abstraction(INSTALLED)]),
    );
    const values = ['pink~', 'new~', 'only~', 'later~'].map((name) => taken(patch(name), { files }).value);
    expect(values).toEqual([OURS, INSTALLED, INSTALLED, INSTALLED]);
  });
});

test("a .patch file means our object, and a .pd file the library's if our name is new", () => {
  expect([taken(asPatch('new~')), taken(asPatch('pink~'))]).toEqual([quietly(OURS), quietly(OURS)]);
  expect(taken(asPd('new~'))).toEqual(quietly(FIRST));
  expect(taken(asPd('pink~'))).toEqual({ value: OURS, warnings: [expect.stringContaining('--lib first')] });
});

test('a file that names itself gets the next match', () => {
  const wrapper = '[pink~] -> [+~ 10] -> [outlet~]';
  expect(taken(asPatch('pink~'), { files: { '/patches/pink~.patch': wrapper } })).toEqual(quietly(10 + OURS));
  const main = '[pink~] -> [+~ 10] -> [dac~ 1]';
  const files = { '/patches/pink~.patch': main, '/path/pink~.patch': main };
  expect(taken(main, { files, file: '/patches/pink~.patch' })).toEqual(quietly(10 + OURS));
});

test('a library that there is not is refused, and an object that a library lacks is explained', () => {
  expect(errorsOf('', { catalogue, libraries: ['secnd'] })).toMatch(/no library "secnd"[^]*second/);
  expect(errorsOf('[first/nothing]', { catalogue })).toContain('first has no [nothing]');
  expect(errorsOf('[declare -lib Gem]\n[gemwin]', { catalogue })).toContain('declares the library Gem');
});

test.each([
  ['a.pd', asPd('new~'), 'b.patch', {}, FIRST],
  ['a.patch', asPatch('new~'), 'b.pd', {}, OURS],
  ['a.patch', asPatch('both~'), 'b.pd', { libraries: ['second'] }, SECOND],
  ['a.pd', asPd('pink~'), 'b.patch', { libraries: ['first'] }, FIRST],
])('convert keeps what a name means in %s', (file, content, output, options, value) => {
  expect(taken(convert({ file, content }, output, { catalogue, ...options }).text)).toEqual(quietly(value));
});

describe('on real files', () => {
  const declared = '[declare -path ../far -path gone]\n';

  test('a declared folder that is missing or out of reach is passed over', async () => {
    const space = workspace({
      'song/a.patch': `${declared}[noise~] -> [rev3~ 90] -> [dac~]`,
      'song/b.patch': `${declared}[secret]`,
      'far/secret.patch': '',
    });
    expect(await space.run('check song/a.patch')).toMatchObject({ status: 0, stderr: '' });
    const { status, stderr } = await space.run('check song/b.patch');
    expect(status).toBe(1);
    expect(stderr).toMatch(/unknown object "secret"[^]*folder gone does not exist[^]*--allow-read/);
  });

  test('shipped patches and built-in abstractions get our objects', async () => {
    const space = workspace({
      'a.patch': '[noisegen~] -> [dac~]',
      'mine/noises~.patch': '[broken',
      'mine/noiseosc~.patch': '[broken',
    });
    expect(await space.run('check wind a.patch --path mine')).toMatchObject({ status: 0, stderr: '' });
  });
});
