import { describe, expect, test } from 'vitest';
import { load, pull, render } from '../../../support/render.ts';

const SURROUNDINGS = '[table t 5]\n[value a]\n[loadbang] -> (; t 0 10 20 30 40 50; a 3)\n';
const PLACES = [0, 1, 2, 63, 64, 65, 130];

/** The box gets 1, 2, 3…, and whatever is sent to `box`. */
function patchOf(text) {
  const outlets = text.split(';').map((_, i) => `e.${i} -> [dac~ ${i + 1}]`);
  return `${SURROUNDINGS}e = [${text}]\n[sig~ 1] -> [rpole~ 1] -> e\n[r box] -> e\n${outlets.join('\n')}\n`;
}

const spelled = (channels) =>
  channels.map((samples) => PLACES.map((i) => Number(samples[i].toPrecision(6))).join(' ')).join('; ');

/** No kernel can sum a table, so this makes the box run as a routine. */
const interpreted = (text) => `${text} + 0*sum("t")`;

describe.each([
  ['as written', (text) => text],
  ['as a routine', interpreted],
])('%s', (_, form) => {
  test.each([
    ['expr~ $v1/2 + 3/2', '1.5 2 2.5 33 33.5 34 66.5'],
    ['expr~ if($v1>2,3,5)/2; if($f2,3,5)/2', '2.5 2.5 1.5 1.5 1.5 1.5 1.5; 2 2 2 2 2 2 2'],
    ['expr~ $v1*0.4 && 1; !($v1*0.4-0.4)', '0 0 1 1 1 1 1; 1 0 0 0 0 0 0'],
    ['expr~ $v1%3; 6/($v1-2)', '1 2 0 1 2 0 2; -6 0 6 0.0967742 0.0952381 0.09375 0.0465116'],
    ['expr~ random(0,1000); random($v1*0,1000)', '542 542 542 542 733 733 93; 279 190 566 206 564 661 833'],
    ['fexpr~ if($x1>2,3,5)/2; t[$x1]', '2 2 1 1 1 1 1; 20 30 40 50 50 50 50'],
    ['fexpr~ $x1[-100]; $x1[-64]', '0 0 0 0 1 1 65; 0 0 0 0 1 2 67'],
    ['fexpr~ $x1[-1.25]; $x1[2]', '0 0.75 1.75 62.75 63.75 64.75 129.75; 1 2 3 64 65 66 131'],
    ['fexpr~ $x1[-$x1/2]', '0.5 1 1.5 32 32.5 33 65.5'],
    ['fexpr~ $x1[-$x1/2]; $y1[-$x1/3-1]', '0.5 1 1.5 32 32.5 33 65.5; 0 0.166667 0.5 20.8333 21.1667 21.5 43.1667'],
    ['fexpr~ $x1+$y1[0]', '1 3 6 2080 2145 2211 8646'],
    ['fexpr~ $x1+$y1; $y1[-0.5]', '1 3 6 2080 2145 2211 8646; 0.5 2 4.5 2048 2112.5 2178 8580.5'],
    ['fexpr~ $y2; $x', '0 1 2 63 64 65 130; 1 2 3 64 65 66 131'],
    ['fexpr~ a=a+1; a', '4 5 6 67 68 69 134; 4 5 6 67 68 69 134'],
    ['fexpr~ t[1]=$x1; t[1]', '1 2 3 64 65 66 131; 1 2 3 64 65 66 131'],
    ['fexpr~ $x1[-1]+10*$x1[-2]; $y2[-2]', '75 51 12 683 694 705 1420; 4 3 4 3 4 3 4', 'set x1 5 7, set y2 3 4'],
    ['fexpr~ $y1+1; $y2+$y', '6 7 8 69 70 71 136; 12 18 25 2343 2412 2482 9177', 'set 5 7'],
    ['fexpr~ $y1+1', '0 0 0 0 0 0 0', 'stop'],
  ])('[%s] gives what Pd 0.53 gave', (text, expected, message = undefined) => {
    const start = message ? `[loadbang] -> (${message}) -> e` : '';
    const { channels, warnings } = render(patchOf(form(text)) + start, { frames: 192 });
    expect([spelled(channels), warnings]).toEqual([expected, []]);
  });

  /** The first sample of each channel, in the block after each step. */
  function after(patch, ...steps) {
    const { engine } = load(patch);
    return steps.map((step) => {
      if (step) engine.set(step[0], step.slice(1));
      return pull(engine, 64).map(([first]) => first);
    });
  }

  test('stop keeps the past, and clear forgets it', () => {
    const patch = patchOf(form('fexpr~ $y1+1; $x1[-20]'));
    const messages = [['stop'], ['start'], ['clear', 'y1'], ['clear', 'x'], ['clear']].map((words) => [
      'box',
      ...words,
    ]);
    expect(after(patch, undefined, ...messages)).toEqual([
      [1, 0],
      [0, 0],
      [65, 45],
      [1, 173],
      [65, 0],
      [1, 0],
    ]);
  });

  test.each(['expr~', 'fexpr~'])('%s follows inlets, variables, params and tables', (name) => {
    const patch = `param gain 1\n${patchOf(form(`${name} $s2[1]; $i3/2 + $f4; a; $gain/2`))}
      [table u 2]
      [r name] -> [symbol] -> e.1
      [r whole] -> e.2
      [sig~ 0.5] -> e.3`;
    const steps = [
      ['name', 't'],
      ['whole', 5.9],
      ['a', 8],
      ['gain', 5],
      ['name', 'u'],
      ['u', 0, 6, 7],
    ];
    expect(after(patch, ...steps)).toEqual([
      [20, 0.5, 3, 0.5],
      [20, 2.5, 3, 0.5],
      [20, 2.5, 8, 0.5],
      [20, 2.5, 8, 2.5],
      [0, 2.5, 8, 2.5],
      [7, 2.5, 8, 2.5],
    ]);
  });

  test.each([1, 4, 256])('fexpr~ looks back in blocks of %d', (size) => {
    const inner = `[block~ ${size}]\n[inlet~] -> [${form(`fexpr~ $x1[-${size}] + 0*$y1[-1]`)}] -> [outlet~]`;
    const delayed = (body) => {
      const patch = `${SURROUNDINGS}patch inner {\n${body}\n}\n[sig~ 1] -> [rpole~ 1] -> [inner] -> [dac~ 1]`;
      return render(patch, { frames: 1024 }).samples[1000];
    };
    expect(delayed(inner)).toBe(delayed(`[block~ ${size}]\n[inlet~] -> [outlet~]`) - size);
  });
});

test('expr~ assigns once a block, and reads a table at a signal', () => {
  const { channels } = render(patchOf('expr~ a=a+1; t[$v1]'), { frames: 192 });
  expect(spelled(channels)).toBe('4 4 4 4 5 5 6; 20 30 40 50 50 50 50');
});

test('a compiled box hears what expr assigns', () => {
  const { samples } = render(`${patchOf('expr~ a')}at 10ms: [expr a = 9]`, { frames: 1024 });
  expect([samples[0], samples[1023]]).toEqual([3, 9]);
});

test('fexpr~ reports a signal that it does not have', () => {
  const { warnings } = render(`${patchOf('fexpr~ $y1 + $f2')}[loadbang] -> (set x2 1, clear y2) -> e`);
  expect(warnings).toEqual([expect.stringContaining('no signal "x2"'), expect.stringContaining('no signal "y2"')]);
});
