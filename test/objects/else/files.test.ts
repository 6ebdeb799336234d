import { expect, test } from 'vitest';
import { render } from '../../support/render.ts';
import { expectSamples } from './support.ts';

/** A stereo file of four frames: 0.125, 0.25, 0.375 and 0.5 on the left, and their negatives on the right. */
function withFile() {
  const files = {};
  const tables = '[table l 4]\n[table r 4]\n[loadbang] -> (; l 0 0.125 0.25 0.375 0.5; r 0 -0.125 -0.25 -0.375 -0.5)';
  render(`${tables}\nat 1ms: (write -bytes 4 two.wav l r) -> [soundfiler]`, { files });
  return { files, frames: 128 };
}

test.each(['play.file~', 'player~'])("[%s] has an outlet for each of the file's channels, and loops", (name) => {
  const { channels, prints } = render(`p = [else/${name} two.wav 1 1]\np => [dac~]\np.2 -> [print]`, withFile());
  expectSamples(channels[0], '0.125 0.25 0.375 0.5 0.125');
  expectSamples(channels[1], '-0.125 -0.25');
  expect(prints).toContain('print: bang');
});

test('[sample~] loads a table for each channel, which [tabplayer~] plays at its speed', () => {
  const text = '[else/sample~ s two.wav] -> [print]\n[loadbang] -> [else/tabplayer~ -speed 200 s 2] => [dac~]';
  const { channels, prints } = render(text, withFile());
  expect(prints).toEqual(['print: 4 48000 0.0833333 2 32']);
  expectSamples(channels[1], '-0.125 -0.375 0 0');
});

test('[sfload] loads one channel, and what [sample~] saves can be read back', () => {
  const text = `[table t]
    at 1ms: (trim 0.03 1, save copy.wav) -> [else/sample~ s two.wav]
    at 2ms: (load copy.wav 1) -> [else/sfload t]
    at 2.5ms: (bang) -> [array get t] -> [print]`;
  expect(render(text, { ...withFile(), frames: 256 }).prints).toEqual(['print: -0.25 -0.375 -0.5']);
});

test('a missing file is a warning, and a download is refused', () => {
  expect(render('[else/play.file~ none.wav 1] -> [dac~]').warnings.join()).toMatch('cannot find the file none.wav');
  expect(render('[loadbang] -> (download it) -> [else/sfload]').warnings.join()).toMatch('may not download');
});
