import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { manifestOf, workspace } from '../support/command.ts';
import { examplesOf, inRepository } from '../support/live.ts';

const examples = examplesOf('../README.md');
const PAGES = readdirSync(inRepository('docs')).filter((name) => name.endsWith('.md'));

test('the commands of the README that end by themselves work', async () => {
  const space = workspace({ 'surf.patch': examples.find(({ file }) => file === 'surf.patch').code });
  await space.run('convert surf.patch -o song.pd');
  await space.run('render surf.patch --duration 1 -o song.mp3');
  const commands = examples.flatMap(({ code }) => code.match(/(?<=^tildeflow )(render|batch|analyze) .*/gm) ?? []);
  for (const command of commands) {
    const { status, stderr } = await space.run(command.replace(/\b(30s|1m)\b/, '2s'));
    expect([command, status, stderr]).toEqual([command, 0, expect.not.stringContaining('warning')]);
  }
  expect(JSON.parse((await space.run('analyze surf.ogg --json')).stdout).lufs).toBeCloseTo(-16, 0);
  expect(manifestOf(space, 'steps')).toHaveLength(20);
  for (const file of ['song.flac', 'worn.flac', 'rain.png']) expect(space.read(file).length).toBeGreaterThan(1000);
});

const anchorsOf = (file) =>
  Array.from(readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(['README.md', ...PAGES.filter((page) => page !== 'objects.md').map((page) => `docs/${page}`)])(
  'the links of %s lead somewhere',
  (page) => {
    const file = inRepository(page);
    const broken = Array.from(readFileSync(file, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g))
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(file), path) : file;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => link);
    expect(broken).toEqual([]);
  },
);

test('the README lists every page', () => {
  const readme = readFileSync(inRepository('README.md'), 'utf8');
  expect(PAGES.filter((page) => !readme.includes(`(docs/${page})`))).toEqual([]);
});
