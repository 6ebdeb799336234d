import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { casesOf, patchOf, transcriptOf } from '../objects/pd/control/transcript.ts';
import { installations } from './installations.ts';
import { Pd } from './pd.ts';

const folder = new URL('../objects/pd/control/transcripts/', import.meta.url);

describe.each(installations().filter(({ version }) => version === 53 || version === 56))(
  'Pd 0.$version',
  (installation) => {
    const pd = new Pd(installation);
    afterAll(() => pd.close());
    const files = readdirSync(folder).filter((file) => file.includes('0.56') === (installation.version === 56));

    // With --update, this records the answers to new cases.
    test.each(files)('gives the answers in %s', async (file) => {
      const answered = [];
      for (const lines of casesOf(readFileSync(new URL(file, folder), 'utf8'))) {
        const [{ text, seconds }, patch] = [patchOf(lines), pd.scratchFile('pd')];
        writeFileSync(patch, text);
        answered.push(transcriptOf(lines, (await pd.render(patch, { seconds })).prints).join('\n'));
      }
      await expect(`${answered.join('\n\n')}\n`).toMatchFileSnapshot(new URL(file, folder).pathname);
    });
  },
);
