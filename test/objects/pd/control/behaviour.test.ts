import { describe, expect, it } from 'vitest';
import { errorsOf, load, pull, render } from '../../../support/render.ts';

const pd = (...records) => `#N canvas 0 0 400 300 12;\n${records.map((record) => `#${record};\n`).join('')}`;

describe('random', () => {
  const draws = (text, options) => render(text, options).prints.filter((line) => line.startsWith('a:'));
  const chain = 'a = [loadbang] -> (5) -> [until] -> [random 1000] -> [print a]';

  it('has a stream for each seed, which an edit elsewhere leaves alone', () => {
    expect(draws(`[random 5]\n${chain}`, { seed: 1 })).toEqual(draws(chain, { seed: 1 }));
    expect(draws(chain, { seed: 2 })).not.toEqual(draws(chain, { seed: 1 }));
  });

  it("starts Pd's sequence of seeds anew in each engine", () => {
    expect(draws(chain)).toEqual(draws(chain));
    expect(draws(`[random 5]\n${chain}`)).not.toEqual(draws(chain));
  });

  it('puts @seed before --seed', () => {
    const own = chain.replace('1000', '1000 @seed 7');
    expect(draws(own, { seed: 1 })).toEqual(draws(own, { seed: 2 }));
  });
});

describe('an argument that is a param', () => {
  it.each([
    ['[+ $n]', '1', '3'],
    ['[pack 0 $n]', '1', '1 2'],
    ['[select $n]', '2', 'bang'],
    ['[list split $n]', '4 5 6', '4 5'],
    ['[array sum t 0 $n]', 'bang', '12'],
    ['[pipe $n]', '7', '7'],
  ])('follows its changes in %s', (box, input, output) => {
    const text = `param n 50\n[table t 3]\n[loadbang] -> (; t 0 4 8 16)\nat 1ms: (${input}) -> ${box} -> [print -n]`;
    const { engine, prints } = load(text);
    engine.set('n', [2]);
    pull(engine, 480);
    expect(prints).toEqual([output]);
  });

  it("changes a metro's pace", () => {
    const { engine, prints } = load('param speed 50\n[loadbang] -> [metro $speed] -> [print]');
    engine.set('speed', [10]);
    pull(engine, 48 * 96);
    expect(prints).toHaveLength(6);
  });
});

describe('what a patch has saved', () => {
  it('loads an array of half a million points', () => {
    const rows = Array.from({ length: 500 }, (_, row) => `A ${row * 1000} ${Array(1000).fill(row).join(' ')}`);
    const graph = ['N canvas 0 0 9 9 (subpatch) 0', 'X array big 500000 float 1', ...rows, 'X restore 0 0 graph'];
    const boxes = ['X obj 0 0 loadbang', 'X obj 0 0 array sum big 499000', 'X obj 0 0 print'];
    expect(render(pd(...graph, ...boxes, 'X connect 1 0 2 0', 'X connect 2 0 3 0')).prints).toEqual(['print: 499000']);
  });

  it('reaches savestate before any loadbang', () => {
    const boxes = ['X obj 0 0 loadbang', 'X obj 0 0 savestate', 'X obj 0 0 print'];
    const files = { '/patches/kept.pd': pd(...boxes, 'X connect 0 0 2 0', 'X connect 1 0 2 0') };
    const { prints } = render(pd('X obj 0 0 kept', 'A saved 1 two', 'A saved 3'), { files });
    expect(prints).toEqual(['print: 1 two', 'print: 3', 'print: bang']);
  });

  it("gives pdcontrol an abstraction's arguments and folder", () => {
    const files = { '/patches/parts/who.patch': '[loadbang] -> (args, dir, dir 1 a.wav) -> [pdcontrol] -> [print -n]' };
    const { prints } = render('[parts/who 1 b]', { files });
    expect(prints).toEqual(['1 b', 'symbol /patches/parts', 'symbol /patches/a.wav']);
  });
});

describe('a runaway', () => {
  const limits = { messages: 200_000, atoms: 10_000 };
  const forever = '[loadbang] -> [until]';

  it.each([
    ['until', forever],
    [
      'list append',
      `${forever} -> twice\ntwice = [list append 1]\nboth = [t l l]\njoin = [list]\ntwice -> both\nboth.1 -> join.1\nboth -> join -> twice.1`,
    ],
    ['list store', `${forever} -> (append 1) -> [list store]`],
    ['pipe', `${forever} -> [pipe 10]`],
    ['makenote', `${forever} -> (60) -> [makenote 1 10]`],
    ['bag', `${forever} -> (1 1) -> [bag]`],
    ['textfile', `${forever} -> (add 1) -> [textfile]`],
    ['text insert', `[text define t]\n${forever} -> (1) -> [text insert t]`],
    ['poly', '[poly 1e9]'],
    [
      'append',
      `[struct p float x]\n[pd d]\nadd = [append p x]\n[loadbang] -> (traverse pd-d, bang) -> [pointer] -> add.1\n${forever} -> (1) -> add`,
    ],
  ])('in %s ends, and names the box', (name, text) => {
    const message = errorsOf(text, { limits });
    expect(message).toMatch(
      new RegExp(`\\[${name === 'list append' ? 'list' : name}\\b.*(does not end|would hold over)`),
    );
  });
});
