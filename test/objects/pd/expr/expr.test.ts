import { describe, expect, test } from 'vitest';
import { errorsOf, load, render } from '../../../support/render.ts';

const SURROUNDINGS = '[table t 5]\n[value a]\n[value b]\n[loadbang] -> (; t 0 10 20 30 40 50.5; a 3; b 4.5)\n';

/** What each outlet prints, from left to right. */
function results(text, message = 'bang', options = {}) {
  const outlets = text.split(';').map((_, i) => `e.${i} -> [print]`);
  const patch = `${SURROUNDINGS}e = [expr ${text}]\n[loadbang] -> (${message}) -> e\n${outlets.join('\n')}`;
  const { prints, warnings } = load(patch, options);
  const values = prints.map((line) => line.slice('print: '.length)).reverse();
  return { values: values.join(' '), warnings };
}

describe('expr gives what Pd 0.53 gave', () => {
  test.each([
    ['8/3; 8./3; -7/2; -7%3; 7.9%3.9; 1e3/7; 1000/7; 1e+06/7-142857', '2 2.66667 -3 -1 1 142.857 142 0.140625'],
    ['5/0; 5./0; 5%0; 5.5%0.5; $f1/0; 7%-1', '0 0 0 0 0 0'],
    ['0x1e/4; 010+1; 1.e2/3; .5+1; 3 -1', '7 11 33.3333 1.5 2'],
    ['16777217%10; 4097*4097%10; 100000*100000%7; 3e9%7; 3e9|0; int(1e20)', '6 9 3 -2 -2.14748e+09 -2.14748e+09'],
    ['2+3*4-1; 2-3-4; 2<<1+1; 1|2^3&4; 1<2==1; 100/10/5; 2 - -3; !0+1', '13 -5 8 3 1 2 5 2'],
    ['~5; ~5.7; !0.5; 0.5&&1; 0.5||0; 1.5&&1; 2.7&3; 1.5<<2; -8>>1; 1<<33', '-6 -6 0 0 0 1 2 4 -4 2'],
    ['(1.5<2)/2; (1<2)/2; (3.5|0)/2; (7.5%4)/2; (!$f1)/2; (~0.5)/2; (-$i2)/2', '0.5 0 1.5 1.5 0.5 -0.5 0'],
    ['min(3,5)/2; min(3,5.5)/2; abs(-3)/2; int(3.7)/2; int(3)/2; floor(3)/2; float(3)/2', '1 1.5 1 1.5 1 1.5 1.5'],
    ['rint(2.5); rint(3.5); round(2.5); round(-2.5); round(0.49999997); trunc(-2.7); ceil(3.2)', '2 4 3 -3 0 -2 4'],
    ['imodf(-2.5); modf(-2.5); fmod(7,4); remainder(7,4); copysign(3,-1); ldexp(1.5,2.9)', '-2 -0.5 3 -1 -3 6'],
    ['finite(1)/2; finite(1.5)/2; isinf(1e30*1e30); isinf(-1e30*1e30); isnan(log(-1))', '0 0.5 1 -1 1'],
    ['pow(3,1)/2; pow(2,-1); pow(0,-1); sqrt(2); cbrt(-8); exp(1)', '1.5 0.5 inf 1.41421 -2 2.71828'],
    ['ln(2); log(0); log10(2); log1p(1e-5); expm1(1e-5)', '0.693147 -inf 0.30103 9.99995e-06 1e-05'],
    ['fact(3)/4; fact(3.9); fact(-1); fact(20); fact(40)', '1.5 6 1 2.4329e+18 inf'],
    ['erf(0.5); erfc(0.5); erfc(5)', '0.5205 0.4795 1.53746e-12'],
    ['sin(1); tan(1); atan2(1,2); atan2(0,0); sinh(1); cosh(1)', '0.841471 1.55741 0.463648 0 1.1752 1.54308'],
    ['tanh(1); asinh(1); acosh(2); atanh(0.5); atanh(1)', '0.761594 0.881374 1.31696 0.549306 inf'],
    ['mtof(60.5); mtof(-2000); ftom(441); ftom(0)', '269.292 0 69.0393 -1500'],
    ['dbtorms(90); rmstodb(2); powtodb(2); dbtopow(101); rmstodb(0)', '0.316228 106.021 103.01 1.25893 0'],
    ['min(1,sqrt(-1)); max(sqrt(-1),1); if(sqrt(-1),1,2)', '1 1 1'],
    ['if(1,3,4.5)/2; if(0,3,4.5)/2; if(0.5,1,2); if(1,a=7,a=9)+a', '1 2.25 1 14'],
    ['a; a/2; b; a=7; (a=7)/2; (a=7.5)/2', '7 3.5 4.5 7 3 3.75'],
    ['a; 0&&(a=9)', '9 0'],
    ['a; max(a=2,3)', '2 3'],
    ['t[0]; t[1.9]; t[-1]; t[99]; t[1]/3; t [1]', '10 20 10 50.5 6.66667 20'],
    ['t[1]; (t[1]=7)/2; t[4]; t[9]=8; t[0]; t[-3]=1', '7 3 8 8 1 1'],
    ['size("t")/2; sum("t"); avg("t"); Sum("t",1.5,2.5); Avg("t",1,9); Sum("t",3,1)', '2 150.5 30.1 50 35.125 0'],
    ['random(0,1000); random(0,1000); random(0,1000)/7; random(0.5,10.5); random(10,0)', '721 566 27 2 5'],
    ['$i1; $i2/2', '-2 1', '-2.7 3.9'],
    ['$F1+$I2', '3.5', '1.5 2.5'],
    ['$f3', '3', '1 2 3'],
    ['$f1 -1', '4', '5'],
    ['$s2[$f1]; size("$s2")', '20 5', '1 t'],
    ['$s1[1]', '20', 'symbol t'],
    ['', '0', '4'],
  ])('%s', (text, expected, message = 'bang') => {
    expect(results(text, message)).toEqual({ values: expected, warnings: [] });
  });
});

describe('expr', () => {
  test('keeps what its cold inlets are given', () => {
    const patch = `${SURROUNDINGS}e = [expr $f1 + $i2 + $s3[0]]
      e -> [print]
      [loadbang] -> (symbol t) -> e.2
      [loadbang] -> (2.9) -> e.in2
      [loadbang] -> (100, bang) -> e`;
    expect(load(patch).prints).toEqual(['print: 112', 'print: 112']);
  });

  test('follows a param, which is always a float', () => {
    const { engine, prints } = load('param gain 1\n[r go] -> [expr $f1 + $gain/2] -> [print]');
    engine.set('go', [10]);
    engine.set('gain', [-3]);
    engine.set('go', [10]);
    expect(prints).toEqual(['print: 10.5', 'print: 8.5']);
  });

  test('takes what C takes and Pd refuses', () => {
    expect(results('a; b; a=b=2; - -3; !!3; size(t); size($s2)', '0 t').values).toBe('2 2 2 3 1 5 5');
  });

  test('counts what is missing as 0, and says so once', () => {
    const { values, warnings } = results('constructor + __proto__[1] + 1', 'bang, bang');
    expect(values).toBe('1 1');
    expect(warnings).toEqual([
      expect.stringContaining('no variable "constructor"'),
      expect.stringContaining('no table "__proto__"'),
    ]);
  });

  test('counts an argument that was not given as 0, as Pd does', () => {
    expect(results('($1+3)/2; $1[2]+1').values).toBe('1 1');
  });

  test('draws other numbers for another seed, and the same for the same', () => {
    const draw = (seed) => results('random(0,30000); random(0,30000)', 'bang', { seed }).values;
    expect(draw(1)).toBe(draw(1));
    expect(draw(1)).not.toBe(draw(2));
  });

  test('runs the deepest expression that it accepts', () => {
    const text = `${'abs('.repeat(490)}$f1${')'.repeat(490)}`;
    expect(render(`[loadbang] -> (-2) -> [expr ${text}] -> [print]`).prints).toEqual(['print: 2']);
  });

  test.each([
    ['expr 1 +', 'expected a number, a name or "(" after "+", but found the end'],
    ['expr 1 2', 'expected an operator after "1", but found "2"'],
    ['expr (1, 2)', 'expected ")" after "1", but found ","'],
    ['expr 1;;2', 'but found ";"'],
    ['expr sine(1)', 'there is no function "sine". Did you mean "sin"?'],
    ['expr constructor(1)', 'there is no function "constructor"'],
    ['expr max(1, 2, 3)', 'max takes 2 arguments, not 3'],
    ['expr Sum("t")', 'Sum takes 3 arguments, not 1'],
    ['expr 1+"t"', 'a symbol stands where a number belongs'],
    ['expr $f1 = 3', 'to compare, write "=="'],
    ['expr $f1 + $i1', 'inlet 1 is $f1, so it cannot also be $i1'],
    ['expr $f101', 'needs a number from 1 to 100'],
    ['expr~ $v1; $s2', 'its result cannot be a symbol'],
    ['expr $v1', '$v1 means nothing in expr'],
    ['expr~ $f1', 'inlet 1 is $v1'],
    ['fexpr~ $y2', 'the result of expression 2, and there is none'],
    [`expr ${'1;'.repeat(101)}`, 'at most 100 expressions'],
  ])('refuses [%s]', (box, message) => {
    expect(errorsOf(`[${box}]`)).toContain(message);
  });
});
