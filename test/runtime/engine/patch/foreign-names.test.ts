import { expect, test } from 'vitest';
import { errorsOf, render } from '../../../support/render.ts';

test.each([
  ['gemwin', 'the graphics library Gem'],
  ['pix_film', 'the graphics library Gem'],
  ['Gem/anything', 'the graphics library Gem'],
  ['midiclocker', 'the Organelle'],
  ['soundoutput', 'the RjDj scene player'],
  ['msgfile', 'zexy'],
  ['moonlib/popen2', 'moonlib'],
  ['list-drip-quickly', 'list-abs'],
])('[%s] is named as an object of %s', (name, origin) => {
  expect(errorsOf(`[${name}]`)).toContain(`It looks like an object of ${origin}`);
});

test('a slip of the hand still gets its suggestion', () => {
  expect(errorsOf('[metor 100]')).toMatch(/metro/);
  expect(errorsOf('[metor 100]')).not.toMatch(/looks like/);
});

test.each(['shell', 'ggee/shell', 'command', 'motex/system', 'pdlua'])('[%s] is refused, with the reason', (name) => {
  expect(errorsOf(`[${name}]`)).toContain('which tildeflow never lets a patch do');
});

test('with --keep-going, [shell] is inert and the rest runs', () => {
  const text = 'start = [loadbang]\nstart -> (echo hello) -> [shell] -> [print shell]\nstart -> [print rest]';
  expect(render(text, { keepGoing: true }).prints).toEqual(['rest: bang']);
});
