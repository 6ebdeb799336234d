import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { catalogue } from '../../objects/index.ts';
import { isInPd } from '../../runtime/tools/convert/pd-objects.ts';
import { listLibraries } from '../../runtime/tools/reference/reference.ts';
import { Catalogue } from '../../runtime/engine/patch/catalogue.ts';
import { converted, IN_PD_TERMS } from '../runtime/tools/convert/support.ts';
import { render } from '../support/render.ts';
import { installations } from './installations.ts';
import { difference } from './match.ts';
import { Pd } from './pd.ts';

describe.each(installations())('Pd 0.$version', (installation) => {
  const pd = new Pd(installation);
  afterAll(() => pd.close());

  function inPd(text, files = {}) {
    const folder = pd.scratchFile('d');
    for (const [path, content] of Object.entries({ ...files, '/patches/test.pd': text })) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    return pd.render(join(folder, 'patches/test.pd'), { seconds: 0.1, channels: 1, paths: [installation.extra] });
  }

  test.each(Object.entries(IN_PD_TERMS))('Pd plays a converted patch as we play the original: %s', async (_, patch) => {
    const { text, files, warnings } = converted(patch);
    const played = await inPd(text, files);
    expect([warnings, played.problem]).toEqual([[], undefined]);
    expect(played.console).not.toMatch(/error|failed/);
    expect(difference(played, render(patch), { residualDb: -60, slack: 0 })).toBeUndefined();
  });

  test('convert knows which of our objects Pd lacks', async () => {
    const names = [
      ...new Set(
        new Catalogue(listLibraries(catalogue).filter(({ rank }) => rank !== 'external'))
          .names()
          .map((name) => name.split(' ')[0]),
      ),
    ];
    // Some objects refuse to be created with no arguments.
    const needed = new Map([
      ['clone', 'output~ 1'],
      ['value', 'a'],
      ['v', 'a'],
    ]);
    const boxes = names.map((name) => `#X obj 0 0 ${name} ${needed.get(name) ?? ''};\n`);
    const { console } = await inPd(`#N canvas 0 0 1 1 12;\n${boxes.join('')}`);
    const lacking = Array.from(console.matchAll(/(\S+) *\n.*couldn't create/g), ([, name]) => name);
    expect(lacking).toEqual(names.filter((name) => !isInPd(name, installation.version)));
  });
});
