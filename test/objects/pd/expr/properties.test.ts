import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ON_INT32, ON_REALS } from '../../../../objects/pd/expr/kernel-operations.ts';
import { OPERATIONS } from '../../../../objects/pd/expr/operations.ts';
import { ALL_FUNCTIONS } from '../../../../objects/pd/expr/calls.ts';
import { errorsOf, render } from '../../../support/render.ts';
import { propertyRuns } from '../../../support/properties.ts';

const OPERATORS = '+ - * / % << >> < <= > >= == != & | ^ && ||'.split(' ');

function applied(name, [a, b]) {
  if (OPERATORS.includes(name)) return `(${a} ${name} ${b})`;
  if (name === 'negate' || name === '!' || name === '~') return `${name === 'negate' ? '-' : name}(${a})`;
  return OPERATIONS.get(name).apply.length === 1 ? `${name}(${a})` : `${name}(${a}, ${b})`;
}

const VALUES = [0, 1, -1, 0.5, -0.5, 2, 2.5, -2.5, 3.5, 7, -8, 0.001, 33, 69.3, 100, -100.25];
const INPUT = [VALUES.flatMap((a) => VALUES.map(() => a)), VALUES.flatMap(() => VALUES)];

/** The result for each pair of values, compiled and as a routine. The engine would silence NaN and huge results. */
function bothWays(expression) {
  const shown = `fexpr~ if(isnan(${expression}), 54321, max(-99999, min(99999, ${expression})))`;
  const chain = (text, channel) => `e${channel} = [${text}]
    [adc~ 1] -> e${channel} -> [dac~ ${channel}]
    [adc~ 2] -> e${channel}.1
    [loadbang] -> (-7) -> e${channel}.2\n`;
  const inlets = '0*$x2 + 0*$i3';
  const patch = `[table t 4]\n${chain(`${shown}; ${inlets}`, 1)}${chain(`${shown}; ${inlets} + sum("t")`, 2)}`;
  return render(patch, { input: INPUT, frames: INPUT[0].length }).channels;
}

describe('a kernel and a routine agree', () => {
  test.each([...Object.keys(ON_REALS), ...Object.keys(ON_INT32)])('on %s', (name) => {
    const [compiled, interpreted] = bothWays(applied(name, ['$x1', '$x2']));
    const isOff = (i) => !(Math.abs(compiled[i] - interpreted[i]) <= 1e-6 * Math.abs(interpreted[i]) + 1e-30);
    const misses = [...compiled.keys()].filter(isOff);
    expect(misses.map((i) => [INPUT[0][i], INPUT[1][i], compiled[i], interpreted[i]])).toEqual([]);
  });

  test('exactly, on any mix of integers, floats and earlier samples', () => {
    const exact = [...OPERATORS, 'negate', '!', '~', 'min', 'max', 'abs', 'int', 'float', 'floor', 'round', 'rint'];
    const leaves = ['$x1', '$x2', '$i3', '$y1', '$y1[-2.5]', '$x1[-3]', '$x2[-11]', '0', '2', '37', '1.5', 'size("t")'];
    const { expression } = fc.letrec((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4, depthSize: 'large' },
        fc.constantFrom(...leaves),
        fc.tuple(fc.constantFrom(...exact), tie('expression'), tie('expression')).map(([f, ...xs]) => applied(f, xs)),
        fc.tuple(tie('expression'), tie('expression'), tie('expression')).map((xs) => `if(${xs.join(', ')})`),
        tie('expression').map((offset) => `$x2[${offset}]`),
      ),
    }));
    const agrees = (text) => {
      const [compiled, interpreted] = bothWays(text).map((samples) => samples.map((sample) => sample + 0));
      expect(compiled).toEqual(interpreted);
    };
    fc.assert(fc.property(expression, agrees), propertyRuns(100));
  });
});

/** As a .pd file, in which any text can stand in a box. */
function pdPatchOf(name, text) {
  const words = text.replace(/\\/g, '').replace(/[,;]/g, ' \\$& ');
  const sink = name === 'expr' ? 'print' : 'dac~';
  const boxes = ['obj 0 0 loadbang', 'msg 0 0 3', `obj 0 0 ${name} ${words}`, `obj 0 0 ${sink}`, 'obj 0 0 table t 3'];
  const records = [...boxes, 'obj 0 0 value a', 'connect 0 0 1 0', 'connect 1 0 2 0', 'connect 2 0 3 0'];
  return `#N canvas 0 0 400 300 12;\n${records.map((record) => `#X ${record};\n`).join('')}`;
}

describe('any text gives a result or a diagnostic', () => {
  const pieces = fc.constantFrom(
    ...OPERATORS,
    ...ALL_FUNCTIONS.map((name) => `${name}(`),
    ...'( ) [ ] , ; = ! ~ " "t" t a __proto__ $ $0 $f1 $i2 $s3 $v1 $x $y $y2 $f0 0 1 .5 1e99 0x'.split(' '),
  );
  const leaf = fc.constantFrom(...'$f2 $i3 a 0 -1 1e38 1e99 2147483647 .5 sum("t") size("$s4")'.split(' '));
  const { sound } = fc.letrec((tie) => ({
    sound: fc.oneof(
      { maxDepth: 5, depthSize: 'large' },
      leaf,
      fc.tuple(fc.constantFrom(...OPERATIONS.keys()), tie('sound'), tie('sound')).map(([f, ...xs]) => applied(f, xs)),
      fc
        .tuple(
          fc.constantFrom('t[#]', '(t[#] = #)', '(a = #)', 'Avg("t", #, #)', 'random(#, #)', '$y[#]', '$x[#]'),
          tie('sound'),
        )
        .map(([form, inside]) => form.replaceAll('#', () => inside)),
    ),
  }));
  const soup = fc.array(pieces, { maxLength: 12 }).map((words) => words.join(' '));
  const text = fc.oneof(soup, sound, sound, fc.string({ unit: 'binary' }));

  test.each(['expr', 'expr~', 'fexpr~'])('in %s', (name) => {
    const outcomes = { result: 0, diagnostic: 0 };
    const survives = (text) => {
      try {
        const { prints, warnings, samples } = render(pdPatchOf(name, text), { frames: 128 });
        expect(samples).toHaveLength(128);
        if (name === 'expr') expect(prints.length + warnings.length).toBeGreaterThan(0);
        outcomes.result++;
      } catch (error) {
        if (error.name !== 'PatchError') throw error;
        // The engine turns any error of a box into a diagnostic, so a crash would hide among them.
        for (const { message } of error.diagnostics) expect(message).not.toMatch(/undefined|not a function|stack/);
        outcomes.diagnostic++;
      }
    };
    fc.assert(fc.property(text, survives), propertyRuns(300));
    expect(Math.min(outcomes.result, outcomes.diagnostic)).toBeGreaterThan(50);
  });

  test.each(['(', '-', 'sin(', 't[', 'a=', '$f2+', '1||1&&1|1^1&1==1<1<<1+1*('])('with %s 2,000 times', (opening) => {
    expect(errorsOf(pdPatchOf('expr', `${`${opening} `.repeat(2000)}1`))).toContain('more than 500 operations deep');
  });

  test.each([95, 490])('with a signal %d functions deep', (depth) => {
    const { samples } = render(pdPatchOf('expr~', `${'sin( '.repeat(depth)}$v1${' )'.repeat(depth)}`), { frames: 64 });
    expect(samples[0]).toBeCloseTo(Array.from({ length: depth }).reduce(Math.sin, 3), 4);
  });
});
