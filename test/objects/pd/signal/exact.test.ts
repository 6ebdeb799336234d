import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { interleave } from '../../../../runtime/sound/formats/index.ts';
import { render } from '../../../support/render.ts';
import { EXACT_FRAMES, EXACT_NAMES, exactPatch, lastFrame } from './exact-cases.ts';

test.each([0.53, 0.55])('with exact, the last bits are those that Pd %f gave', (compatibility) => {
  const { channels } = render(exactPatch(), {
    frames: EXACT_FRAMES,
    channels: EXACT_NAMES.length,
    exact: true,
    compatibility,
  });
  const recorded = readFileSync(new URL(`exact-${compatibility}.json`, import.meta.url), 'utf8');
  expect(lastFrame(interleave(channels))).toEqual(JSON.parse(recorded));
});
