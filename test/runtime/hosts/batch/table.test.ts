import { describe, expect, test } from 'vitest';
import { Param } from '../../../../runtime/engine/patch/param.ts';
import { readTable } from '../../../../runtime/hosts/batch/table/table.ts';
import { manifestOf, workspace } from '../../../support/command.ts';

const PARAMS = [
  { name: 'gain', initial: 0.5, range: [0, 2] },
  { name: 'cut_off', initial: 100 },
  { name: 'surface', initial: 'wood' },
];

async function read(content, params = PARAMS, warn = expect.fail) {
  const space = workspace({ 't.csv': content });
  const controls = { params: new Map(params.map((node) => [node.name, new Param(node)])), receivers: ['chord'] };
  return readTable(space.path('t.csv'), controls, warn);
}

const ROWS = [
  { name: 'Été, 1', seed: 7, duration: 1.5, set: { gain: [0.25], cut_off: [-1200] } },
  { name: 'b', set: { gain: [1.125] } },
];
const PLAIN = 'name,gain,cut_off,seed,duration\n"Été, 1",0.25,-1200,7,1.5\nb,1.125,,,\n';
const GERMAN = 'name;gain;cut_off;seed;duration\r\nÉté, 1;0,25;-1200;7;1,5 s\r\nb;1,125\r\n';

test.each([
  ['commas', PLAIN],
  ['semicolons and decimal commas', GERMAN],
  ['a BOM and a line that names the delimiter', `\ufeffsep=;\r\n${GERMAN}`],
  ['Windows-1252', Buffer.from(GERMAN, 'latin1')],
  ['UTF-16 and tabs', Buffer.from(`\ufeff${GERMAN.replaceAll(';', '\t')}`, 'utf16le')],
  [
    'titles and empty rows',
    `Name;;\r\nSteps, by Ann, 2nd try, wet, dry, all\r\n\r\n${GERMAN.replace('\nb', '\n;;;;\r\nb')}\r\n`,
  ],
  ['a Markdown fence', `\`\`\`csv\n${PLAIN}\`\`\`\n`],
  ['an empty first column', PLAIN.replace(/^(?=.)/gm, ',')],
  ['quoted decimal commas', 'name,gain,cut_off,seed,duration\r"Été, 1","0,25","-1.200,0",7,"0:01,5"\rb,"1,125"'],
  [
    'other case and stray spaces',
    ' NAME , Gain,Cut Off ,Seed,Duration\u00a0\n "Été, 1" , .25 ,\u22121 200,7.0,1500ms\nb ,+1.125',
  ],
])('a table with %s', async (_, content) => expect(await read(content)).toEqual(ROWS));

test.each([
  ['gain\n0,5', { gain: [0.5] }],
  ['gain\tname\tcut_off\tsurface\tseed\n\t\t"2"\t\t', { cut_off: [2] }],
  ['surface,gain\n12" vinyl,1', { surface: ['12" vinyl'], gain: [1] }],
  ['"Wet" steps\nsurface\n"a ""b"""', { surface: ['a "b"'] }],
  ['gain\nTRUE', { gain: [1] }],
  ['gain\tsurface\n1.125\twet\u00a0grass', { gain: [1.125], surface: ['wet grass'] }],
  ['surface;chord\n007;60 64,5 soft', { surface: ['007'], chord: [60, 64.5, 'soft'] }],
])('%j sets %j', async (content, set) => expect(await read(content)).toEqual([{ set }]));

test('a param wins over a built-in column', async () => {
  expect(await read('Seed,name\n0.5,a', [{ name: 'seed', initial: 0 }])).toEqual([{ name: 'a', set: { seed: [0.5] } }]);
});

test('a full row above the header is not skipped in silence', async () => {
  const warnings = [];
  await read('a,1\nname,gain\nb,2', PARAMS, (message) => warnings.push(message));
  expect(warnings).toEqual([expect.stringContaining('row 1: skipped')]);
});

test.each([
  ['Title\n\nname,gian\na,1', /row 3: unknown column "gian"\n {2}Did you mean "gain"/],
  ['wieght;size\n1;2', /unknown column "wieght"[^]*unknown column "size"/],
  ['gain,Gain\n1,1', /two columns for "gain"/],
  ['name,cut_off\na,"1,200"', /row 2, column "cut_off": 1,200 is ambiguous[^]*Write 1200, or 1,2000/],
  ['name;cut_off\na;1.200', /1.200 is ambiguous/],
  ['gain;cut_off\n0,5;1.200', /1.200 is ambiguous/],
  ['gain;cut_off\n0.5;1,200', /1,200 is ambiguous/],
  ['name,gain\na,0,5', /"5" is in a column that has no name/],
  ['gain\n3\nloud', /row 2.*within 0..2[^]*row 3.*takes a number, not "loud"/],
  ['seed\n1.5', /a seed is a whole number/],
  ['duration\nlong', /"long" is not a time/],
  ['input\ngone.wav', /there is no file .*gone.wav/],
  ['name;chord\na;60,64,67', /Part the items of a list with spaces/],
  ['name,gain\n"a,1\nb,2', /Quote Not Closed/],
  ['name,gain\n', /no rows/],
  ['\n,,\n', /is empty/],
  ['PK\x03\x04', /save the table as CSV/],
])('%j is refused', (content, words) => expect(read(content)).rejects.toThrow(words));

describe('batch --table', () => {
  const PATCH = 'param level 0.5 0..1\n[sig~ $level] -> [dac~ 1]\n[adc~ 1] -> [dac~ 1]';
  const BATCH = 'batch a.patch --table sheets/t.csv --format f32 -j 1 --out-dir';

  test('renders each row with its own values, input and length', async () => {
    const table = 'name;level;input;duration;seed\n../left foot.wav;0,25;in.wav;;3\n;;;10ms;';
    const space = workspace({ 'a.patch': PATCH, 'sheets/t.csv': table });
    await space.run('render a.patch --duration 0.02 -o sheets/in.wav');
    expect((await space.run(`${BATCH} out --set level=0.125`)).status).toBe(0);
    expect(manifestOf(space, 'out')).toMatchObject([
      { file: 'left-foot.wav', row: 1, seed: 3, params: { level: 0.25 }, input: 'sheets/in.wav', frames: 960 },
      { file: 'a_row=2.wav', row: 2, seed: null, params: { level: 0.125 }, frames: 480 },
    ]);
    const levels = ['left-foot', 'a_row=2'].map((name) => space.sound(`out/${name}.wav`).samples[0]);
    expect(levels).toEqual([expect.closeTo(0.75), 0.125]);
  });

  test.each([
    ['name,level\na,0.5\nb,7', 'out', 'row 3, column "level"'],
    ['name,seed\na,1', 'out --seeds 1..2', 'both the table and --seeds'],
    ['name,input\nin,in.wav', 'sheets', 'would replace the input'],
  ])('touches nothing if the table is %j', async (table, flags, words) => {
    const space = workspace({ 'a.patch': PATCH, 'sheets/t.csv': table, 'sheets/in.wav': 'mine' });
    const { status, stderr } = await space.run(`${BATCH} ${flags}`);
    expect([status > 0, stderr]).toEqual([true, expect.stringContaining(words)]);
    expect([space.list(), space.list('sheets')]).toEqual([
      ['a.patch', 'sheets'],
      ['in.wav', 't.csv'],
    ]);
  });
});
