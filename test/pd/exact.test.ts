import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { EXACT_FRAMES, EXACT_NAMES, exactPatch, lastFrame } from '../objects/pd/signal/exact-cases.ts';
import { render } from '../support/render.ts';
import { installations } from './installations.ts';
import { Pd } from './pd.ts';

// Other builds are compiled with other liberties.
const debians = installations().filter(({ version }) => version === 53 || version === 55);

test.each(debians)('with exact, every bit is that of Pd 0.$version', async (installation) => {
  const [pd, width, { version, extra }] = [new Pd(installation), EXACT_NAMES.length, installation];
  const file = pd.scratchFile('pd');
  writeFileSync(file, exactPatch());
  const { samples } = await pd.render(file, { seconds: 1, channels: width, paths: [extra] }).finally(() => pd.close());
  const { channels } = render(exactPatch(), { seconds: 1, channels: width, exact: true, compatibility: version / 100 });

  expect(samples.length).toBeGreaterThan(EXACT_FRAMES * width);
  expect(EXACT_NAMES.filter((_, k) => channels[k].some((sample, i) => sample !== samples[i * width + k]))).toEqual([]);
  await expect(`${JSON.stringify(lastFrame(samples), null, 2)}\n`).toMatchFileSnapshot(
    `../objects/pd/signal/exact-0.${version}.json`,
  );
});
