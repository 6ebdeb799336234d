import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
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

const filesOf = (changes, shared) => itemsOf(plan(changes), shared).map(({ file }) => file);
const named = (...names) => names.map((name) => ({ name, set: {} }));

test("a row's name is its file's, made safe", () => {
  expect(filesOf({ rows: named('step 1', 'Kick.WAV', '/etc/x', 'CON', '???', 'a', 'A', undefined) })).toEqual([
    'step-1.wav',
    'Kick.wav',
    'etc-x.wav',
    'CON_.wav',
    'rain.wav',
    expect.stringMatching(/^a-\w{8}\.wav$/),
    expect.stringMatching(/^A-\w{8}\.wav$/),
    'rain_row=8.wav',
  ]);
  expect(filesOf({ rows: named('a'), seeds: [1, 2] })).toEqual(['a_seed=1.wav', 'a_seed=2.wav']);
  expect(() => filesOf({ rows: named('a', 'b', 'a') })).toThrow('entries 1 and 3 of the table would both be a.wav');
});

describe('a template', () => {
  test('is filled in', () => {
    const given = { rows: named('l'), inputs: ['in/x.mp3'], sweeps: new Map([['db', [[-6.5]]]]), seeds: [7] };
    const template = '{patch} {name}{row}_{input}_db={db:2}_{kind}_{seed:3}.wav';
    expect(filesOf({ ...given, template }, { set: { kind: ['a/b'] } })).toEqual(['rain-l1_x_db=-06.5_a-b_007.wav']);
  });

  test.each([
    ['step', 'two files would both be step.wav'],
    ['step_{sead}', 'Did you mean "seed"?'],
    ['{input}_{seed}', 'has {input}, which this batch gives no value'],
    ['../{seed}', 'holds a folder'],
    ['step_{seed', 'a brace with no partner'],
  ])('%s is refused', (template, words) => expect(() => filesOf({ seeds: [1, 2], template })).toThrow(words));
});

describe('varied values', () => {
  const drawn = (seeds, spans, name = 'x') =>
    itemsOf(plan({ seeds, vary: new Map(Object.entries(spans)) })).map(({ set }) => set[name][0]);
  const SEEDS = Array.from({ length: 2000 }, (_, seed) => seed);

  test('are uniform, and independent of one another', () => {
    const [x, y] = ['x', 'y'].map((name) => drawn(SEEDS, { x: [-1, 1], y: [-1, 1] }, name));
    const quarters = [-1, -0.5, 0, 0.5].map((low) => x.filter((value) => value >= low && value <= low + 0.5).length);
    for (const count of quarters) expect(Math.abs(count - 500)).toBeLessThan(70);
    expect(Math.abs(x.reduce((sum, value, at) => sum + value * y[at], 0) / x.length)).toBeLessThan(0.03);
  });

  test('depend on nothing but the seed, the name and the range', () => {
    expect(drawn([5], { other: [0, 1], x: [2, 3] })).toEqual(drawn([4, 5], { x: [2, 3] }).slice(1));
  });

  test('keep to their steps, with both ends', () => {
    expect([...new Set(drawn(SEEDS, { x: [0, 0.3, 0.1] }))].sort()).toEqual([0, 0.1, 0.2, 0.3]);
  });
});
