import { expect, test } from 'vitest';
import { catalogue } from '../../../../objects/index.ts';
import { drawPatch, svgText } from '../../../../runtime/tools/drawing/index.ts';
import { render } from '../../../support/render.ts';
import { converted } from './support.ts';

const soundOf = (text) => render(text, { frames: 128 }).channels;

test.each([
  '[sig~ 1 2] => [dac~]',
  '[sig~ 1 2 3] => [dac~]',
  '[sig~ 1 2] -> [snake~ out 2] => [*~ 2] => [dac~]',
  '[sig~ 1 2] -> [dac~].0, [dac~].1',
  'out = [dac~]\n[sig~ 1 2] -> out.0, out.1',
  'out = [dac~]\ntape = [tapehiss~ @seed 1]\n[sig~ 1] -> tape\ntape.0 -> out.0\ntape.1 -> out.1',
])('%s sounds the same as a .pd file, and back', (text) => {
  const asPd = converted(text).text;
  expect(soundOf(asPd)).toEqual(soundOf(text));
  expect(soundOf(converted(asPd).text)).toEqual(soundOf(text));
});

test('a picture gives the count of each multichannel cord', () => {
  const content = '[sig~ 1 2 3] -> [osc~] => [dac~]';
  const svg = svgText(drawPatch({ file: 'a.patch', content }, { catalogue }));
  expect([...svg.matchAll(/class="name channels"[^>]*>(\d+)/g)].map(([, count]) => count)).toEqual(['3', '2']);
});
