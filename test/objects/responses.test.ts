// Holds every filter that declares a frequency response to it.
import { expect, test } from 'vitest';
import { portsOf, wordsOf } from '../../runtime/authoring/index.ts';
import { allObjects } from '../support/catalogue.ts';
import { render } from '../support/render.ts';

const FRAMES = 16384;
/** Lets whatever smooths its parameters settle before the impulse. */
const START = 4096;
const PROBES = [30, 100, 300, 700, 1000, 2000, 5000, 12000, 19000];
const IMPULSE = Float32Array.from({ length: START + 1 }, (_, i) => (i === START ? 0.25 : 0));

const filters = allObjects.filter(({ response }) => response);

/** The arguments that the box has in its own example. */
function argsOf({ name, example }) {
  const start = example.indexOf(`[${name} `);
  return start < 0 ? [] : wordsOf(example.slice(start + name.length + 1).split(/[\]@]/)[0]);
}

/** As in its example, with a frequency that the example leaves at 0 set to 1 kHz, and all frequencies scaled. */
function valuesOf(object, args, scale) {
  const settings = [...Object.entries(portsOf(object.inlets, args)).filter(([, { kind }]) => kind === 'dual')];
  const attributes = Object.entries(object.attributes ?? {});
  const given = (name, port) => [args[object.args?.indexOf(name)], port.default, 0].find((x) => typeof x === 'number');
  const duals = settings.map(([name, port]) => [
    name,
    port.unit === 'Hz' ? (given(name, port) || 1000) * scale : given(name, port),
  ]);
  return {
    duals,
    values: Object.fromEntries([...attributes.map(([name, port]) => [name, given(name, port)]), ...duals]),
  };
}

function gainAt(samples, hz, rate) {
  let [re, im] = [0, 0];
  for (let i = START; i < samples.length; i++) {
    re += samples[i] * Math.cos((2 * Math.PI * hz * i) / rate);
    im += samples[i] * Math.sin((2 * Math.PI * hz * i) / rate);
  }
  return Math.hypot(re, im) / IMPULSE[START];
}

test.each(filters.map((object) => [object.name, object]))('[%s] has the response that it declares', (name, object) => {
  const args = argsOf(object);
  const outlets = Object.values(portsOf(object.outlets, args)).flatMap(({ kind }, i) => (kind === 'control' ? [] : i));
  for (const [rate, scale] of [
    [44100, 1],
    [96000, 2.5],
  ]) {
    const { duals, values } = valuesOf(object, args, scale);
    const lines = [
      `box = [${name} ${args.join(' ')} ${duals.map(([inlet, value]) => `@${inlet} ${value}`).join(' ')}]`,
      '[adc~ 1] -> box',
      ...outlets.map((outlet, i) => `box.${outlet} -> [dac~ ${i + 1}]`),
    ];
    const { channels } = render(lines.join('\n'), { rate, frames: START + FRAMES, input: [IMPULSE] });
    for (const hz of PROBES) {
      const declared = [object.response(values, { hz, rate, args })].flat();
      expect(declared).toHaveLength(outlets.length);
      declared.forEach((gain, i) => {
        // 0.05 dB, over a floor of -80 dB.
        const error = Math.abs(gainAt(channels[i], hz, rate) - gain);
        expect(error, `outlet ${outlets[i]} at ${hz} Hz of ${rate}`).toBeLessThan(0.006 * gain + 1e-4);
      });
    }
  }
});

test("Pd's linear filters and ours all declare one", () => {
  const wanted = `lop~ hip~ bp~ vcf~ biquad~ rpole~ rzero~ rzero_rev~ cpole~ czero~ czero_rev~
    svf~ lowshelf~ highshelf~ peak~ lores~`;
  expect(filters.map(({ name }) => name)).toEqual(expect.arrayContaining(wanted.split(/\s+/)));
});
