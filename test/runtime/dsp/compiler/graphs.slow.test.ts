import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALL_OPTIMISATIONS } from '../../../../runtime/dsp/compiler/optimisations.ts';
import { propertyRuns } from '../../../support/properties.ts';
import { load, pull, render } from '../../../support/render.ts';

/**
 * None of these lets a last bit of rounding grow: they have no jump and no sharp slope, and `hip~` is tuned high,
 * since at 50 Hz its state is 150 times its input's offset, and rounds 150 times as coarsely.
 */
const BOXES = [
  ...['noise~', 'osc~ 440', 'noises~ pink', 'noiseosc~ grey', 'sig~ 0.2', 'lop~ 900', 'lop~ 3000', 'hip~ 1000'],
  ...['bp~ 700 2', 'rzero~ 0.5', 'rpole~ 0.3', 'clip~ -0.5 0.5', '*~ 0.4', 'abs~', 'lores~ 2000 0.3', 'pan~ 0.3'],
  ...['delread~ near 0', 'delread~ far 3', 'delread4~ far', 'receive~ sent', 'catch~ thrown', 'tabreceive~ shared'],
  ...['+~', '-~', 'max~', 'steady', 'line~', 'vline~', 'lrshift~ 1', 'small', 'large', 'switched', 'clone voice 5'],
];
const SOURCES = /^(noise|osc|sig|del|rec|catch|tab|v?line)/;
const SINKS = [
  'delwrite~ near 10',
  'delwrite~ far 10',
  'send~ sent',
  'throw~ thrown',
  'throw~ thrown',
  'tabsend~ shared',
];

const PRELUDE = `
[table shared 64]
patch voice { [inlet~], [noise~] -> [lop~ 2000] -> [*~ 0.1] -> [outlet~] }
patch small { [block~ 2]\n [inlet~] -> [lop~ 500] -> [outlet~] }
patch large { [block~ 256 2]\n [inlet~] -> [hip~ 1000] -> [*~ 0.3] -> [outlet~] }
patch switched { [loadbang] -> [delay 4] -> (1) -> [switch~]\n [inlet~] -> [lop~ 800] -> [outlet~] }
patch steady { [r level] -> [sig~] -> hertz -> [/~ 9000] -> out\n hertz = [*~ 3000]\n hertz -> f.1\n f = [vcf~ 1]\n [inlet~] -> f -> out\n out = [outlet~] }
ramps -> [unpack] -> [s level]
ramps = [loadbang] -> [metro 3] -> [random 5] -> [/ 5] -> [pack 0 2]
`.replace(/\{ (.*?) \}/gs, '{\n$1\n}');

const pick = fc.nat(1000);
const graphs = fc.record({
  boxes: fc.array(fc.record({ text: fc.constantFrom(...BOXES), sources: fc.array(pick, { maxLength: 6 }) }), {
    minLength: 2,
    maxLength: 24,
    size: 'max',
  }),
  copies: fc.constantFrom(1, 1, 3, 6),
  sinks: fc.array(pick, { minLength: SINKS.length, maxLength: SINKS.length }),
});

function patchOf({ boxes, copies, sinks }) {
  const lines = [PRELUDE];
  let catches = 0;
  for (let copy = 0; copy < copies; copy++) {
    const name = (index) => `b${copy}_${index}`;
    boxes.forEach(({ text, sources }, index) => {
      lines.push(`${name(index)} = [${text.startsWith('catch') && catches++ > 0 ? 'sig~ 0.1' : text}]`);
      if (text.endsWith('line~')) lines.push(`ramps -> ${name(index)}`);
      const inputs = SOURCES.test(text) || index === 0 ? [] : [...new Set(sources.map((source) => source % index))];
      const inletOf = (i) => (/^(\+|-|max)~/.test(text) ? i % 2 : 0);
      inputs.forEach((source, i) => lines.push(`${name(source)} -> ${name(index)}.${inletOf(i)}`));
      if (index % 5 === 0 || index === boxes.length - 1) lines.push(`${name(index)} -> [dac~ ${1 + (index % 2)}]`);
    });
  }
  SINKS.forEach((text, i) => lines.push(`b0_${sinks[i] % boxes.length} -> [clip~ -1 1] -> [*~ 0.01] -> [${text}]`));
  return lines.join('\n');
}

const FRAMES = 1024;
const NAMES = Object.keys(ALL_OPTIMISATIONS);

test('random graphs sound alike with each optimisation on and off', () => {
  const property = fc.property(graphs, (graph) => {
    const text = patchOf(graph);
    const without = (names) =>
      render(text, {
        frames: FRAMES,
        channels: 2,
        optimisations: Object.fromEntries(names.map((name) => [name, false])),
      });
    const plain = without(NAMES).channels;
    const scale = Math.max(0.1, ...plain.map((samples) => Math.max(...samples.map(Math.abs))));
    for (const names of [[], ...NAMES.map((name) => [name])]) {
      without(names).channels.forEach((samples, c) => {
        const worst = Math.max(...samples.map((x, i) => Math.abs(x - plain[c][i])));
        expect(worst / scale, `without ${names}:\n${text}`).toBeLessThan(2e-5);
      });
    }
  });
  fc.assert(property, propertyRuns(25));
});

test('the output does not depend on how many frames are pulled at a time', () => {
  const pulls = fc.array(fc.oneof(fc.nat(70), fc.nat(5000)), { minLength: 1, maxLength: 8 });
  const input = [Float32Array.from({ length: 3000 }, (_, i) => Math.sin(i))];
  const property = fc.property(graphs, pulls, (graph, sizes) => {
    const text = `${patchOf(graph)}\nin = [adc~ 1] -> [dac~ 1], [env~ 256]\n[noise~] -> [env~ 128] -> [print]`;
    const whole = render(text, { frames: sizes.reduce((a, b) => a + b), input });
    const { engine, prints } = load(text, { input });
    expect(Float32Array.from(sizes.flatMap((size) => [...pull(engine, size)[0]]))).toEqual(whole.samples);
    expect(prints).toEqual(whole.prints);
  });
  fc.assert(property, propertyRuns(25));
});

test('a signal that holds for each block gives the same bits when it is read only once', () => {
  const effects = fc.constantFrom('vcf~ 4', 'osc~', 'phasor~', 'mtof~', '/~', 'wrap~', 'cpole~', 'samphold~', 'bob~');
  const property = fc.property(fc.array(fc.tuple(effects, fc.boolean()), { minLength: 1, maxLength: 5 }), (chain) => {
    const voice = chain.flatMap(([text, isNoisy], i) => [
      `b${i + 1} = [${text}]`,
      `b${i} -> b${i + 1}.${/^(osc|phasor|mtof|wrap)/.test(text) ? 0 : 1}`,
      ...(isNoisy ? [`[noise~] -> b${i + 1}`] : []),
    ]);
    const text = `patch voice {\nb0 = [inlet~]\n${voice.join('\n')}\nb${chain.length} -> [outlet~]\n}
      level = [*~ 0.9]
      [loadbang] -> [metro 3] -> [random 90] -> [/ 100] -> [sig~] -> level
      ${[1, 2, 3, 4, 5].map((channel) => `level -> [voice] -> [dac~ ${channel}]`).join('\n')}`;
    const [once, always] = [true, false].map(
      (steady) => render(text, { frames: 512, optimisations: { steady, lookAhead: false } }).channels,
    );
    expect(once, text).toEqual(always);
  });
  fc.assert(property, propertyRuns(15));
});
