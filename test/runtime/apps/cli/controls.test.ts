import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { workspace } from '../../../support/command.ts';

const DRONE = `#N canvas 0 0 600 600 12;
#X obj 10 10 sig~ 0.5;
#X obj 10 40 *~ 0;
#X obj 10 70 dac~ 1;
#X obj 90 10 hsl 128 15 0 1 0 0 empty empty volume -2 -8 0 10 #fcfcfc #000000 #000000 0 1;
#X obj 90 70 noteout;
#X connect 0 0 1 0;
#X connect 1 0 2 0;
#X connect 3 0 1 1;
#X connect 3 0 4 0;
`;

test('a silent render names a control that check lists, and that flags then work', async () => {
  const space = workspace({ 'a.pd': DRONE, 'score.txt': '40 slider-3 0.5;\n' });
  expect((await space.run('render a.pd --duration 0.1')).stderr).toContain('Try --set slider-3=0.7 (volume)');
  const [{ controls }] = JSON.parse((await space.run('check --json a.pd')).stdout);
  expect(controls).toMatchObject([{ id: 'slider-3', kind: 'slider', label: 'volume', min: 0, max: 1 }]);

  await space.run('render a.pd --duration 0.1 --format f32 --at 20ms:slider-3=1 --score score.txt --midi-out a.mid');
  const { samples } = space.sound('a.wav');
  expect([959, 960, 1919, 1920].map((frame) => samples[frame])).toEqual([0, 0.5, 0.5, 0.25]);
  const notes = parseMidi(space.read('a.mid')).tracks[0].filter(({ meta }) => !meta);
  expect(notes.map(({ deltaTime }) => deltaTime)).toEqual([40, 40]);
});
