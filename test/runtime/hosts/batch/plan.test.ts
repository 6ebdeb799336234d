import fc from 'fast-check';
import { expect, test } from 'vitest';
import { itemsOf, sizeOf } from '../../../../runtime/hosts/batch/plan.ts';
import { propertyRuns } from '../../../support/properties.ts';

const plan = (changes) => ({ name: 'rain', extension: 'wav', sweeps: new Map(), ...changes });

test('a file is named for its input, its values and its seed', () => {
  const sweeps = new Map([['density', [[0.5], ['pink', 2]]]]);
  const items = itemsOf(plan({ inputs: ['in/Été one.mp3'], sweeps, seeds: [1, 2, 1] }));
  expect(items.map(({ file }) => file)).toEqual([
    'rain_Été-one_density=0.5_seed=1.wav',
    'rain_Été-one_density=0.5_seed=2.wav',
    'rain_Été-one_density=pink+2_seed=1.wav',
    'rain_Été-one_density=pink+2_seed=2.wav',
  ]);
  expect(items[3]).toMatchObject({ input: 'in/Été one.mp3', set: { density: ['pink', 2] }, seed: 2 });
});

test('whatever the names and values, each file has a short and harmless name of its own', () => {
  const awkward = fc.constantFrom('..', '../x', '/', 'a b', 'a-b', 'A-B', '$(x)', '\n', '__proto__', '音'.repeat(99));
  const text = fc.oneof(awkward, fc.string({ unit: 'grapheme' }));
  const texts = fc.uniqueArray(text, { minLength: 1, maxLength: 5 });
  const property = fc.property(text, texts, text, texts, (name, inputs, param, values) => {
    const given = plan({ name, inputs, sweeps: new Map([[param, values.map((value) => [value])]]) });
    const files = itemsOf(given).map(({ file }) => file);
    expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(inputs.length * values.length);
    expect(sizeOf(given)).toBe(files.length);
    for (const file of files) {
      expect(file).toMatch(/^[^.-][\p{L}\p{M}\p{N}._+=-]*\.wav$/u);
      expect(Buffer.byteLength(file)).toBeLessThanOrEqual(200);
    }
  });
  fc.assert(property, propertyRuns(300));
});
