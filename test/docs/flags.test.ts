import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../runtime/engine/messages/limits.ts';
import { workspace } from '../support/command.ts';

const page = (name) => readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), 'utf8');

test('docs/limits.md states each limit as it is', () => {
  const stated = [...page('limits').matchAll(/^\| `(\w+)` +\| (\d+) /gm)].map(([, name, value]) => [
    name,
    Number(value),
  ]);
  expect(Object.fromEntries(stated)).toEqual(DEFAULT_LIMITS);
});

test('the manual has every flag of batch, and so of render', async () => {
  const flags = (await workspace().run('batch --help')).stdout.match(/^ {2}-\w|(?<=^ {2})--[a-z-]+/gm);
  const manual = page('cli') + page('batch');
  expect(flags.length).toBeGreaterThan(25);
  expect(flags.filter((flag) => flag !== '  -h' && !manual.includes(`\`${flag.trim()}`))).toEqual([]);
});
