import { appendFileSync, rmSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { eventually, manifestOf, workspace } from '../../../support/command.ts';
import { freePort } from '../../../support/free-port.ts';

const PATCH =
  'param cutoff 500 20..9000\nparam copies 1\n[clone voice $copies] -> [lop~ $cutoff] -> [*~ 0.2] => [dac~]';
const FILES = { 'a.patch': PATCH, 'voice.patch': '[noise~] -> [outlet~]' };
const SMALL = 'batch a.patch --duration 0.05 --out-dir out -j 1';

describe('batch', () => {
  test('makes what render makes, even where a value changes the graph, and lists it', async () => {
    const space = workspace(FILES);
    const flags = 'a.patch --duration 0.2 --format s16';
    const ran = await space.run(
      `batch ${flags} --sweep cutoff=100,2000 --sweep copies=1,5 --seeds 7..8 --out-dir out -j 1`,
    );
    expect(ran).toMatchObject({ status: 0, stdout: '' });
    const manifest = manifestOf(space, 'out');
    expect(space.list('out')).toEqual([...manifest.map(({ file }) => file), 'manifest.jsonl']);
    expect(manifest[3]).toMatchObject({
      version: 1,
      file: 'a_cutoff=100_copies=5_seed=8.wav',
      seed: 8,
      params: { cutoff: 100, copies: 5 },
      frames: 9600,
    });
    expect(manifest).toHaveLength(8);
    for (const { file, seed, params } of manifest) {
      const set = `--set cutoff=${params.cutoff} --set copies=${params.copies}`;
      const { bytes } = await space.run(`render ${flags} --seed ${seed} ${set} -o -`);
      expect(space.read(`out/${file}`).equals(bytes), file).toBe(true);
    }
  });

  test('records the value that it draws, from which render makes the same file', async () => {
    const space = workspace(FILES);
    await space.run(`${SMALL} --seeds 1..2 --vary cutoff=100..900 --name step_{seed}`);
    const [first, { file, params }] = manifestOf(space, 'out');
    expect([file, params.cutoff === first.params.cutoff]).toEqual(['step_2.wav', false]);
    const { bytes } = await space.run(`render a.patch --duration 0.05 --seed 2 --set cutoff=${params.cutoff} -o -`);
    expect(space.read(`out/${file}`).equals(bytes)).toBe(true);
  });

  test('goes on past a bad input, and takes folders and globs', async () => {
    const space = workspace({
      ...FILES,
      'wire.patch': '[adc~] => [dac~]',
      'in/bad.wav': 'no sound',
      'in/notes.txt': '',
    });
    await space.run('render a.patch --duration 0.1 -o in/good.WAV');
    const ran = await space.run('batch wire.patch --inputs in --ext flac --out-dir out');
    expect(ran).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/error: wire_bad\.flac[^]*1 file.*1 failed/),
    });
    expect(manifestOf(space, 'out')).toMatchObject([{ file: 'wire_good.flac', input: 'in/good.WAV', frames: 4800 }]);
    await space.run('render wire.patch --input in/good.WAV -o one.flac');
    expect(space.read('out/wire_good.flac').equals(space.read('one.flac'))).toBe(true);
    expect((await space.run('batch wire.patch --inputs **/g*.WAV --ext flac --out-dir out')).stderr).toContain(
      '1 already',
    );
  });

  test('goes on past a file whose thread dies', async () => {
    const fatal =
      "{ kind: 'control', name: 'fatal', inlets: {}, outlets: {}, create: (box) => (box.seed === 2 ? process.exit(3) : {}) }";
    const space = workspace({ ...FILES, 'a.patch': `${PATCH}\n[fatal]`, 'mine.mjs': `export default ${fatal};` });
    expect((await space.run(`${SMALL} --seeds 1..4 --objects mine.mjs`)).status).toBe(1);
    expect(manifestOf(space, 'out').map(({ seed }) => seed)).toEqual([1, 3, 4]);
  });

  test.each(['SIGKILL', 'SIGINT'])('resumes after %s', async (signal) => {
    const space = workspace(FILES);
    const command = 'batch a.patch --seeds 1..40 --rate 8000 --duration 60 --set copies=16 --out-dir out -j 1';
    const { child, ended } = space.start(command);
    await eventually(() => expect(manifestOf(space, 'out').length).toBeGreaterThan(0));
    child.kill(signal);
    await ended;
    const before = manifestOf(space, 'out');
    const inodes = () => before.map(({ file }) => statSync(space.path(`out/${file}`)).ino);
    const earlier = inodes();
    expect(before.length).toBeLessThan(40);
    appendFileSync(space.path('out/manifest.jsonl'), '{"version":1,"fi');

    expect((await space.run(command)).stderr).toContain(`${before.length} already there`);
    expect(inodes()).toEqual(earlier);
    expect(manifestOf(space, 'out').map(({ seed }) => seed)).toEqual(
      Array.from({ length: 40 }, (_, index) => index + 1),
    );
    expect(space.list('out')).toHaveLength(41);
  });

  test('renders again what is missing, cut short or out of date, and keeps the lines of other batches', async () => {
    const space = workspace(FILES);
    const rendered = async (flags) => Number(/Rendered (\d+)/.exec((await space.run(`${SMALL} ${flags}`)).stderr)[1]);
    expect(await rendered('--seeds 1..3')).toBe(3);
    rmSync(space.path('out/a_seed=1.wav'));
    space.write('out/a_seed=2.wav', 'RIFF');
    expect(await rendered('--seeds 1..3 --timeout 1h')).toBe(2);
    expect(await rendered('--seeds 3..4 --set cutoff=99')).toBe(2);
    space.write('voice.patch', '[osc~ 100] -> [outlet~]');
    expect(await rendered('--seeds 1')).toBe(1);
    expect(manifestOf(space, 'out').map(({ seed }) => seed)).toEqual([2, 3, 4, 1]);
  });

  test.each([
    ['{"version":2,"file":"a.wav"}\n', 'a later release'],
    ['{"audio":"a.wav"}\n', "not a line of a batch's manifest"],
  ])('leaves alone the manifest %s', async (line, words) => {
    const space = workspace({ ...FILES, 'out/manifest.jsonl': line });
    expect(await space.run(SMALL)).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
    expect([space.list('out'), space.text('out/manifest.jsonl')]).toEqual([['manifest.jsonl'], line]);
  });

  test.each([
    [1, '--sweep cutof=1,2', 'Did you mean "cutoff"?'],
    [1, '--sweep cutoff=100,99999', '20..9000'],
    [1, '--vary cutoff=1..100', '20..9000'],
    [2, '--vary cutoff=900..100', 'runs upwards'],
    [1, '--inputs nowhere', 'found no sound files at nowhere'],
    [2, '--seeds 1..9999 --sweep cutoff=20..9000', 'at most 1000000 files'],
    [2, '--ext flac --format f32', 'holds integers'],
    [2, '--input -', 'stdin'],
  ])('exits with %i on %s before it makes anything', async (status, flags, words) => {
    const space = workspace(FILES);
    expect(await space.run(`${SMALL} ${flags}`)).toMatchObject({ status, stderr: expect.stringContaining(words) });
    expect(space.list()).toEqual(['a.patch', 'voice.patch']);
  });
});

test.each(['batch a.patch --out-dir out', 'worker'])(
  '%s says so when nothing listens at the queue',
  async (command) => {
    const [space, port] = [workspace(FILES), await freePort()];
    expect(await space.run(`${command} --queue redis://:hush@127.0.0.1:${port}`)).toMatchObject({
      status: 1,
      stderr: `error: cannot reach the queue at redis://127.0.0.1:${port}: nothing listens there. Is redis-server running?\n`,
    });
    expect(space.list()).toEqual(['a.patch', 'voice.patch']);
  },
);
