// The order of signal boxes is heard through a delay line: a reader that runs before the writer is a block late.
import { expect, test } from 'vitest';
import { render } from '../../../support/render.ts';

/** The frame at which a constant comes out of the line. Pd 0.53 gives the same for each case. */
function latency(...cords) {
  const text = [
    'patch pair {\none = [sig~ 1]\none -> [outlet~]\none -> [outlet~]\n}',
    'patch writer {\n[inlet~] -> [delwrite~ line 10]\n}',
    'patch reader {\n[inlet~]\n[delread~ line 0] -> [dac~ 1]\n}',
    'source = [pair]\nwrite = [writer]\nread = [reader]',
    ...cords,
  ];
  return render(text.join('\n'), { frames: 256 }).samples.indexOf(1);
}

test('outlets are followed from left to right, whichever cord was made first', () => {
  expect(latency('source.0 -> write', 'source.1 -> read')).toBe(0);
  expect(latency('source.1 -> read', 'source.0 -> write')).toBe(0);
  expect(latency('source.1 -> write', 'source.0 -> read')).toBe(64);
  expect(latency('source.0 -> read', 'source.1 -> write')).toBe(64);
});

test('the cords of one outlet are followed newest first', () => {
  expect(latency('source.0 -> read', 'source.0 -> write')).toBe(0);
  expect(latency('source.0 -> write', 'source.0 -> read')).toBe(64);
});
