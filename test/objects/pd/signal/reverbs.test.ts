import { expect, test } from 'vitest';
import { render } from '../../../support/render.ts';

const played = (box, lines) => render(`room = [${box}]\n[noise~] -> room\n${lines}`, { seconds: 0.3 }).samples;

test.each(['rev2~', 'rev3~'])('the named inlets of %s set what its arguments set', (name) => {
  const settings = { level: 95, liveness: 90, crossover: 800, damping: 40 };
  const sent = Object.entries(settings).map(([port, value]) => `[loadbang] -> (${value}) -> room.${port}`);
  const byArguments = played(`${name} ${Object.values(settings).join(' ')}`, 'room.1 -> [dac~]');
  expect(byArguments.some((x) => x !== 0)).toBe(true);
  expect(played(name, `${sent.join('\n')}\nroom.right -> [dac~]`)).toEqual(byArguments);
});

test('an omitted level is 0 dB, which is silence', () => {
  expect(played('rev3~', 'room -> [dac~]').every((x) => x === 0)).toBe(true);
});

test('a named port still answers to its numbered name', () => {
  const lines = (inlet, outlet) => `[loadbang] -> (90) -> room.${inlet}\nroom.${outlet} -> [dac~]`;
  expect(played('rev1~', lines('in1', 'out0'))).toEqual(played('rev1~', lines('decay', 'out')));
});
