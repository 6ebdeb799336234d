import fc from 'fast-check';
import { expect, test } from 'vitest';
import { propertyRuns } from '../../../support/properties.ts';
import { render } from '../../../support/render.ts';

const SOURCES = [
  ...['noise~', 'noises~ pink', 'sig~ 0.2', 'line~', 'vline~', 'delread~ $0-line 0', 'delread~ $0-line 0.1'],
  ...['receive~ $0-sent', 'catch~ $0-thrown', 'tabreceive~ shared', 'delread~ outer 1'],
];
const EFFECTS = [
  ...['osc~ 440', 'phasor~ 3000', 'cos~', 'wrap~', 'lop~ 900', 'hip~ 10', 'bp~ 700 2', 'rzero~ 0.5', 'rpole~ 0.3'],
  ...['cpole~ 0.3 0.4', 'vcf~ 3', 'clip~ -0.5 0.5', '*~ 0.4', '+~', '/~', 'samphold~', 'delread4~ $0-line'],
  ...['tabread4~ shared', 'fexpr~ $x1[-1] - 0.5 * $y1', 'fexpr~ $x1[$x1]', 'expr~ tanh($v1)', 'lores~ 2000 0.3'],
];
const SINKS = ['delwrite~ $0-line 1', 'send~ $0-sent', 'throw~ $0-thrown', 'tabsend~ shared', 'tabwrite~ shared'];

const pick = fc.nat(1000);
const sections = fc.record({
  boxes: fc.array(
    fc.record({
      text: fc.constantFrom(...SOURCES, ...EFFECTS, ...SINKS.slice(2)),
      sources: fc.array(pick, { minLength: 1, maxLength: 3 }),
    }),
    { minLength: 1, maxLength: 14, size: 'max' },
  ),
  writers: fc.tuple(pick, pick),
  blocking: fc.constantFrom('1', '1', '1', '1 1 2', '1 1 0.5'),
  copies: fc.constantFrom(1, 2, 5),
});

function patchOf({ boxes, writers, blocking, copies }) {
  const lines = [`[block~ ${blocking}]`, 'b0 = [inlet~]', 'out = [outlet~]'];
  const signals = ['b0'];
  const catcher = boxes.findIndex(({ text }) => text.startsWith('catch'));
  boxes.forEach(({ text, sources }, index) => {
    const name = `b${index + 1}`;
    lines.push(`${name} = [${text.startsWith('catch') && index !== catcher ? 'sig~ 0.1' : text}]`);
    if (text.endsWith('line~')) lines.push(`[r ramp] -> ${name}`);
    if (text.startsWith('tabwrite')) lines.push(`[r ramp] -> [t b] -> ${name}`);
    const inputs = SOURCES.includes(text) ? [] : [...new Set(sources.map((i) => signals[i % signals.length]))];
    inputs.forEach((input, i) => lines.push(`${input} -> ${name}.${/^(\+|\/|samphold|vcf)~/.test(text) ? i % 2 : 0}`));
    if (!SINKS.includes(text)) signals.push(name);
  });
  writers.forEach((i, sink) => lines.push(`${signals[i % signals.length]} -> [clip~ -1 1] -> [${SINKS[sink]}]`));
  lines.push(`${signals.slice(-3).join(', ')} -> out`, `${signals.at(-1)} -> [outlet~]`);
  return `patch section {\n${lines.join('\n')}\n}
    [table shared 100]
    [loadbang] -> [metro 3] -> [random 5] -> [/ 5] -> [pack 0 2] -> [s ramp]
    [noise~] -> [delwrite~ outer 5]
    ${Array.from({ length: copies }, (_, i) => `[noise~] -> [section] => [dac~ ${2 * i + 1} ${2 * i + 2}]`).join('\n')}`;
}

test('a section with blocks of one sample gives the same bits as one kernel', () => {
  const property = fc.property(sections, fc.boolean(), (section, exact) => {
    const text = patchOf(section);
    const [fused, plain] = [true, false].map(
      (sampleLoops) => render(text, { frames: 512, channels: 10, exact, optimisations: { sampleLoops } }).channels,
    );
    expect(fused, text).toEqual(plain);
  });
  fc.assert(property, propertyRuns(40));
});

test('feedback through a delay line takes one sample', () => {
  const text = `patch comb {
      [block~ 1]
      echo = [delread~ $0-line 0] -> [*~ 0.5]
      [inlet~], echo -> [outlet~], [delwrite~ $0-line 1]
    }
    [adc~ 1] -> [comb] -> [dac~ 1]`;
  const { samples } = render(text, { frames: 4, input: [Float32Array.of(1)] });
  expect([...samples]).toEqual([1, 0.5, 0.25, 0.125]);
});
