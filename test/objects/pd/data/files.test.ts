import { describe, expect, it } from 'vitest';
import { render } from '../../../support/render.ts';

function run(text, files = {}) {
  const { prints, warnings } = render(text, { files, seconds: 0.01 });
  return { prints, warnings, written: (name) => new TextDecoder().decode(files[`/patches/${name}`]) };
}

describe('text files', () => {
  const copy = (read, write) => `[loadbang] -> (read ${read} in.txt, write ${write} out.txt) -> [text define t]`;

  it.each([
    ['', '', 'a  1,\n2 $1;b\\ c \\; 0.50;\n', 'a 1, 2 $1;\nb\\ c \\; 0.5;\n'],
    ['-c', '', '\ufeff1 2\r\n3 4\r\n', '1 2;\n3 4;\n'],
    ['', '-c', '1 2; 3;', '1 2\n3\n'],
  ])('are read with "%s" and written with "%s"', (read, write, before, after) => {
    expect(run(copy(read, write), { '/patches/in.txt': before }).written('out.txt')).toBe(after);
  });

  it('play in a qlist, where a comma keeps the receiver', () => {
    const text = '[loadbang] -> (read cues.txt, bang) -> [qlist]\n[r a] -> [print -n]';
    expect(run(text, { '/patches/cues.txt': 'a 1, 2; 5 a x; 50 a late;' }).prints).toEqual(['1', '2', 'x']);
  });

  it('fill a table, and are written from one', () => {
    const text = '[table t 4]\n[loadbang] -> (; t const 9, read in.txt, write out.txt)';
    expect(run(text, { '/patches/in.txt': '1 0.25\n-3e-7' }).written('out.txt')).toBe('1\n0.25\n-3e-07\n0\n');
  });

  it('get a warning where they are missing', () => {
    expect(run('[loadbang] -> (read none.txt) -> [textfile]').warnings).toEqual([expect.stringContaining('none.txt')]);
  });
});

describe('data files', () => {
  const DATA =
    'data;\ntemplate p;\nfloat x;\narray a e;\n;\ntemplate e;\nfloat y;\n;\n;\np 3;\n1;\n2;\n;\np 4;\n5;\n;\n';
  const patch = (fields) =>
    `[struct p ${fields}]\n[struct e float y]\n[pd d]\n[loadbang] -> (; pd-d read in.txt, write out.txt)`;

  it('come back as they were read', () => {
    expect(run(patch('float x array a e'), { '/patches/in.txt': DATA }).written('out.txt')).toBe(DATA);
  });

  it('are refused if their templates differ', () => {
    expect(run(patch('symbol s'), { '/patches/in.txt': DATA }).warnings).toEqual([
      expect.stringContaining('templates'),
    ]);
  });
});
