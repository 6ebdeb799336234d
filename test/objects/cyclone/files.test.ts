import { describe, expect, test } from 'vitest';
import { parse } from '../../../parser/index.ts';
import { printPd } from '../../../parser/pd/print.ts';
import { readMidi } from '../../../runtime/sound/formats/midi.ts';
import { errorsOf, render } from '../../support/render.ts';
import { decode, encode } from '../../support/sounds.ts';

const textOf = (bytes) => new TextDecoder().decode(bytes);

/** Sends messages to one box at load, and prints its first outlet. */
function run(box, messages, files = {}, options = {}) {
  const { prints, warnings } = render(`[loadbang] -> (${messages}) -> [cyclone/${box}] -> [print -n]`, {
    files,
    ...options,
  });
  return { prints, warnings, files };
}

describe('[coll]', () => {
  const TEXT = '1, a b;\n2 bar, 5;\nfoo, 1 2;\n';

  test('writes the lines that cyclone writes', () => {
    const { files } = run('coll', '1 a b, nstore 2 bar 5, store foo 1 2, write c.txt');
    expect(textOf(files['/patches/c.txt'])).toBe(TEXT);
  });

  test('starts from the file of its name, unless told not to', () => {
    const files = { '/patches/notes.txt': TEXT };
    expect(run('coll notes.txt', 'bar, foo, length', files).prints).toEqual(['5', '1 2', '3']);
    expect(run('coll notes.txt 1', 'length', files).prints).toEqual(['0']);
  });

  test('keeps its contents when a file is missing, and warns of a bad line', () => {
    const { prints, warnings } = run('coll', '1 a, read none.txt, length, read bad.txt, length', {
      '/patches/bad.txt': '1, a; 2 b; 3, c;',
    });
    expect(prints).toEqual(['1', '2']);
    expect(warnings.join()).toMatch(/none.txt[^]*the line "2 b" of/);
  });

  test('bangs after a read, and shares its contents by name', () => {
    const patch = `reader = [cyclone/coll shared]\n[loadbang] -> (read c.txt) -> reader
      reader.read -> (1) -> [cyclone/coll shared] -> [print]`;
    expect(render(patch, { files: { '/patches/c.txt': TEXT } }).prints).toEqual(['print: a b']);
  });

  test('sorts by address and by contents', () => {
    expect(run('coll', '3 4, 1 7, 2 5, sort -1 -1, dump, sort -1 0, dump').prints.join()).toBe('7,5,4,4,5,7');
  });
});

describe('contents saved in the patch', () => {
  const patchOf = (box, records, message) =>
    `#N canvas 0 0 400 300 12;\n#X obj 0 0 cyclone/${box};\n${records}\n#C restore;
#X obj 0 0 loadbang;\n#X msg 0 0 ${message};\n#X obj 0 0 print -n;
#X connect 1 0 2 0;\n#X connect 2 0 0 0;\n#X connect 0 0 3 0;\n`;

  test.each([
    ['coll @embed 1', '#C flags 1 0;\n#C 0 zero;\n#C nstore 1 b one 2;', 'dump', ['symbol zero', 'one 2']],
    ['table @embed 1', '#C size 3;\n#C flags 1 0 0 0;\n#C tabrange 2;\n#C set 0 5 6 7;', 'dump', ['5', '6', '7']],
    ['funbuff', '#C embed 1;\n#C set 13 22 26 12;', '20', ['22']],
  ])('[%s] loads them', (box, records, message, expected) => {
    const { prints, warnings } = render(patchOf(box, records, message));
    expect([prints, warnings]).toEqual([expected, []]);
  });

  test('they are written back as #C', () => {
    const { tree } = parse(patchOf('coll', '#C 0 zero;', 'dump'), 'a.pd');
    expect(printPd(tree)).toContain('cyclone/coll;\n#C 0 zero;\n#C restore;');
  });
});

test.each([
  ['table @size 3', 'set 0 4 5 6', 'table 4 5 6\n', 'dump', ['4', '5', '6']],
  ['funbuff', 'set 1 10 5 50', 'funbuff 1 10 5 50\n', 'interp 2', ['20']],
  [
    'seq',
    'record, 144, 60, 9, 240, 1, 247, stop',
    '0 144 60 9;\n0 240 1 247;\n',
    'start',
    '144 60 9 240 1 247'.split(' '),
  ],
])('[%s] reads what it wrote', (box, filling, text, asking, expected) => {
  const { files } = run(box, `${filling}, write f.txt`);
  expect(textOf(files['/patches/f.txt'])).toBe(text);
  expect(run(box, `read f.txt, ${asking}`, files).prints).toEqual(expected);
});

test('[mtr] steps through a file, and writes it back', () => {
  const text = 'track 1;\n5 60 100;\n10 stop here;\nend;\n';
  const { prints, files } = run('mtr', 'read in.txt, next, next, next, write out.txt', { '/patches/in.txt': text });
  expect([prints, textOf(files['/patches/out.txt'])]).toEqual([['1 5', '1 10'], text]);
});

test('[seq] writes a MIDI file, and plays one in time', () => {
  const { files } = run('seq', 'read in.txt, write out.mid', { '/patches/in.txt': '10 192 5; 250 192 6;' });
  expect(readMidi(files['/patches/out.mid'], 'out.mid').events).toEqual([
    { milliseconds: 10, bytes: [192, 5] },
    { milliseconds: 250, bytes: [192, 6] },
  ]);
  const patch = `song = [cyclone/seq out.mid]\n[loadbang] -> (start 2048) -> song\nsong.done -> watch.read\nwatch = [timer] -> [print]`;
  expect(render(patch, { files, seconds: 0.2 }).prints).toEqual(['print: 125']);
  expect(run('seq', 'read bad.mid', { '/patches/bad.mid': 'nothing' }).warnings.join()).toContain('not a MIDI file');
});

test('[capture] and [capture~] write text', () => {
  expect(textOf(run('capture 3 m', '1 a 200 2.5, write c.txt').files['/patches/c.txt'])).toBe('a c8 2.5000\n');
  const files = {};
  render('tap = [cyclone/capture~ f 3 1 0 5]\n[cyclone/count~ 0 0 1] -> tap\nat 10ms: (write s.txt) -> tap', { files });
  expect(textOf(files['/patches/s.txt'])).toBe('0.0 5.0 64.0\n');
});

describe('buffers', () => {
  const STEREO = Float32Array.from({ length: 960 }, (_, i) => (i % 2 ? -0.25 : 0.5));
  const withSound = () => ({ '/patches/in.wav': encode(STEREO, { format: 'f32', channels: 2 }) });

  test("[buffer~] takes a file's channels, and [play~] plays them once and bangs", () => {
    const patch = `[cyclone/buffer~ it in.wav]\nplayer = [cyclone/play~ it 2]\nplayer => [dac~]\n[loadbang] -> (1) -> player\nplayer.done -> [print]`;
    const { channels, prints } = render(patch, { files: withSound() });
    expect([channels[0][479], channels[1][479], channels[0][480], prints]).toEqual([0.5, -0.25, 0, ['print: bang']]);
  });

  test('[buffer~] crops and writes', () => {
    const files = withSound();
    render('[loadbang] -> (crop 1 3, apply gain 2, format float32, write out.wav) -> [cyclone/buffer~ it in.wav]', {
      files,
    });
    expect([...decode(files['/patches/out.wav']).samples]).toEqual([...STEREO.subarray(0, 192)].map((x) => 2 * x));
  });

  test('[record~] fills each channel once', () => {
    const patch = `[cyclone/buffer~ it 1 2]\ntape = [cyclone/record~ it 2]
      [sig~ 1] -> tape\n[sig~ 2] -> tape.1\n[loadbang] -> (1) -> tape
      at 10ms: (5) -> [tabread 0-it], [tabread 1-it] -> [print]`;
    expect(render(patch).prints).toEqual(['print: 1', 'print: 2']);
  });

  test('a missing buffer is named', () => {
    expect(render('[cyclone/buffer~ drums 1]\n[cyclone/wave~ drum] => [dac~]').warnings.join()).toMatch(
      /no table "drum"[^]*drums/,
    );
  });
});

describe('limits', () => {
  const limits = { atoms: 1000, messages: 100_000, memory: 32 };

  test.each([
    ['coll', '$1 a'],
    ['coll', 'merge 1 $1'],
    ['funbuff', '$1 1'],
    ['prob', '$1 1 1'],
    ['thresh', '$1'],
    ['capture 1e+06', '$1'],
    ['table', 'size $1'],
    ['seq', 'append, 248'],
  ])('[%s] cannot grow without end by "%s"', (box, message) => {
    const patch = `loop = [cyclone/uzi 2000]\n[loadbang] -> loop\nloop.index -> (${message}) -> [cyclone/${box}]`;
    expect(errorsOf(patch, { limits })).toContain('over 1000 atoms');
  });

  test.each(['uzi 1e+09', 'spell 1e+09'])('[%s] is stopped', (box) => {
    expect(errorsOf(`[loadbang] -> (1e+09) -> [cyclone/${box}]`, { limits })).toMatch(/messages/);
  });

  test('a buffer counts towards the memory', () => {
    expect(errorsOf('[cyclone/buffer~ it 1e+07]', { limits })).toMatch(/memory/);
  });
});
