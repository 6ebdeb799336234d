import { describe, expect, test } from 'vitest';
import * as dsp from '../../../../objects/shared/dsp/index.ts';
import { defineSignal, double, signal, single, sub } from '../../../../runtime/authoring/index.ts';
import { render } from '../../../support/render.ts';

const COUNT = 1024;
const spread = (low, high) => Float32Array.from({ length: COUNT }, (_, i) => low + ((high - low) * i) / (COUNT - 1));

/** A double comes out as two singles, so that none of its precision is lost. */
function evaluated(apply, operands, precision = single) {
  const probe = defineSignal({
    name: 'probe~',
    help: '',
    example: '',
    inlets: { in: signal('') },
    outlets: { high: signal(''), low: signal('') },
    kernel({ in: x }) {
      const y = apply(precision(x));
      return [single(y), single(sub(y, single(y)))];
    },
  });
  const { channels, warnings } = render('[adc~ 1] -> [probe~] => [dac~]', {
    objects: [probe],
    input: [operands],
    frames: operands.length,
  });
  expect(warnings).toEqual([]);
  return Array.from(operands, (_, i) => channels[0][i] + channels[1][i]);
}

const worstError = (results, operands, exact, floor) =>
  Math.max(...results.map((y, i) => Math.abs(y - exact(operands[i])) / Math.max(floor, Math.abs(exact(operands[i])))));

describe.each([
  ['single', single, 6e-7],
  ['double', double, 2e-14],
])('in %s precision', (_, precision, bound) => {
  test.each([
    ['exp', Math.exp, -40, 13],
    ['exp2', (x) => 2 ** x, -60, 19],
    ['expm1', Math.expm1, -1, 1],
    ['log', Math.log, 1e-3, 3],
    ['log', Math.log, 1, 1e6],
    ['log2', Math.log2, 1e-20, 100],
    ['log10', Math.log10, 0.1, 1e4],
    ['tanh', Math.tanh, -30, 30],
    ['sinh', Math.sinh, -9, 9],
    ['cosh', Math.cosh, -9, 9],
    ['sin', Math.sin, -7, 7],
    ['sin', Math.sin, 1e4, 1e5],
    ['cos', Math.cos, -70, 70],
    ['tan', Math.tan, -1.57, 1.57],
    ['atan', Math.atan, -9, 9],
    ['asin', Math.asin, -1, 1],
    ['acos', Math.acos, -1, 1],
  ])('%s is accurate (%#)', (name, exact, low, high) => {
    const operands = spread(low, high);
    expect(worstError(evaluated(dsp[name], operands, precision), operands, exact, 1e-30)).toBeLessThan(bound);
  });

  test('atan2 knows all four quadrants', () => {
    const angles = spread(-3.14, 3.14);
    const results = evaluated((x) => dsp.atan2(dsp.sin(x), dsp.cos(x)), angles, precision);
    expect(worstError(results, angles, (x) => x, 1)).toBeLessThan(bound);
  });

  test.each(['log', 'tanh', 'sin', 'cos', 'atan', 'asin'])('%s is finite for any operand', (name) => {
    const extremes = Float32Array.of(0, -0, 1e-44, -1, 3e38, -3e38, 1e20, -1e20);
    expect(evaluated(dsp[name], extremes, precision).every((y) => Math.abs(y) < 1000)).toBe(true);
  });
});

test('pow gives whole powers exactly, and 0 where there is no real result', () => {
  expect(evaluated((x) => dsp.pow(x, 3), Float32Array.of(2, -3, 0, 10))).toEqual([8, -27, 0, 1000]);
  expect(evaluated((x) => dsp.pow(-4, x), Float32Array.of(0.5, 2, -1, 0))).toEqual([0, 16, -0.25, 1]);
});

test('the cheap cosine is within 1e-6, and peaks at exactly 1', () => {
  const turns = spread(-2, 2);
  for (const cosine of [dsp.cosOfTurns, (x) => dsp.cosOfPhase(dsp.phaseOf(x))]) {
    expect(worstError(evaluated(cosine, turns), turns, (x) => Math.cos(2 * Math.PI * x), 1)).toBeLessThan(1e-6);
    expect(Math.max(...evaluated(cosine, spread(0, 2e-4)))).toBe(1);
  }
});
