import { describe, expect, test } from 'vitest';
import { peakOf } from '../../../../runtime/sound/formats/index.ts';
import { decode, workspace } from '../../../support/command.ts';
import { render } from '../../../support/render.ts';

const NOISE = '[noise~] -> [*~ 0.25] => [dac~]';
const LEVEL = 'param level 0.5 0..4\n[sig~ $level] -> [dac~ 1]';

describe('render', () => {
  test("makes ten seconds of 24 bits at 48 kHz, under the patch's name", async () => {
    const space = workspace({ 'in/hiss.patch': NOISE });
    expect(await space.run('render in/hiss.patch')).toMatchObject({ status: 0, stdout: '' });
    expect(space.sound('hiss.wav')).toMatchObject({ rate: 48000, channels: 2, frames: 480_000, warnings: [] });
    expect(Math.floor(space.read('hiss.wav').length / 960_000)).toBe(3);
  });

  test("writes the engine's samples untouched, to a file and to stdout alike", async () => {
    const space = workspace({ 'a.patch': `${NOISE}\n[loadbang] -> (1 2 3) -> [print name]` });
    const flags = 'render a.patch --duration 20.00001 --rate 44100 --channels 3 --format f32 -o';
    const [toFile, toPipe] = [await space.run(`${flags} a.wav`), await space.run(`${flags} -`)];
    expect(toFile.stdout).toBe('name: 1 2 3\n');
    expect(toPipe.stderr).toContain('name: 1 2 3\n');
    expect(toPipe.bytes.equals(space.read('a.wav'))).toBe(true);
    const { samples, frames } = decode(toPipe.bytes);
    const expected = render(NOISE, { rate: 44100, frames: 882_000 }).samples;
    expect(frames).toBe(882_000);
    expect(expected.findIndex((sample, frame) => sample !== samples[3 * frame + 1])).toBe(-1);
  });

  test('takes a patch from -e, or by the name of a shipped one unless a file has that name', async () => {
    const space = workspace();
    await space.run(['render', '-e', LEVEL, '--set', 'level=0.25', '--duration', '0.1']);
    expect(space.sound('out.wav').samples[4000]).toBeCloseTo(0.25, 5);
    await space.run('render rain --duration 0.5');
    expect(peakOf(space.sound('rain.wav').samples)).toBeGreaterThan(0.001);
    space.write('rain.patch', LEVEL);
    await space.run('render rain --duration 0.1');
    expect(space.sound('rain.wav').samples[4000]).toBeCloseTo(0.5, 5);
  });

  test('prints a random seed, which gives the same bytes again', async () => {
    const space = workspace({ 'a.patch': NOISE });
    const take = (seed) => space.run(`render a.patch --duration 0.1 -o - --seed ${seed}`);
    const first = await take('random');
    const seed = Number(/^seed: (\d+)$/m.exec(first.stderr)[1]);
    expect((await take(seed)).bytes.equals(first.bytes)).toBe(true);
    expect((await take(seed + 1)).bytes.equals(first.bytes)).toBe(false);
  });

  test('ends early on "; pd quit", with a true header', async () => {
    const space = workspace({ 'a.patch': `${NOISE}\nat 1s: (; pd quit)` });
    await space.run('render a.patch');
    const { frames, warnings } = space.sound('a.wav');
    expect(Math.abs(frames - 48000)).toBeLessThanOrEqual(64);
    expect(warnings).toEqual([]);
  });

  test('feeds [adc~] from a file or a pipe with no delay, taking its rate and length', async () => {
    const space = workspace({ 'a.patch': NOISE, 'wire.patch': '[adc~] => [dac~]' });
    await space.run('render a.patch --rate 22050 --duration 1.001 --format f32');
    await space.run('render wire.patch --input a.wav --format f32');
    expect(space.read('wire.wav').equals(space.read('a.wav'))).toBe(true);
    await space.run('render wire.patch --input - --format f32 --tail 1', { stdin: space.read('a.wav') });
    const [piped, given] = [space.sound('wire.wav'), space.sound('a.wav')];
    expect(piped.frames).toBe(given.frames + 22050);
    expect(piped.samples.subarray(0, given.samples.length)).toEqual(given.samples);
  });

  test('plays a MIDI file for its length, and the tail', async () => {
    // At 96 ticks to the half second: middle C from 0.5 s to 1 s.
    const track = '60903c64 60803c00 00ff2f00';
    const song = Buffer.from(`4d546864 00000006 0000 0001 0060 4d54726b 0000000c ${track}`.replaceAll(' ', ''), 'hex');
    const space = workspace({ 'a.mid': song, 'a.patch': '[notein].1 -> [/ 200] -> [sig~] -> [dac~ 1]' });
    await space.run('render a.patch --midi a.mid --tail 0.5');
    const { samples, frames } = space.sound('a.wav');
    expect([frames, samples[23_900], samples[24_100], samples[48_100]]).toEqual([72_000, 0, 0.5, 0]);
  });

  test('finishes the sound and compresses it', async () => {
    const space = workspace({ 'a.patch': '[osc~ 100] -> [dac~ 1]', 'wire.patch': '[adc~ 1] -> [dac~ 1]' });
    await space.run('render a.patch --duration 1 --peak -6 --fade-in 0.2 --fade-out 0.2 -o a.flac');
    expect(space.read('a.flac').toString('latin1', 0, 4)).toBe('fLaC');
    await space.run('render wire.patch --input a.flac');
    const { samples, frames } = space.sound('wire.wav');
    expect(frames).toBe(48000);
    expect(peakOf(samples)).toBeCloseTo(0.501, 2);
    expect(peakOf(samples.subarray(0, 100))).toBeLessThan(0.01);
  });

  test('says by how much it clips, unless the file holds floats', async () => {
    const space = workspace({ 'a.patch': LEVEL });
    const flags = 'render a.patch --duration 0.1 --set level=2';
    expect((await space.run(flags)).stderr).toContain('warning: the sound is clipped: it peaks 6.0 dB above');
    expect((await space.run(`${flags} --format f32`)).stderr).not.toContain('warning');
  });

  test.each([
    ['[osc~ 440]', '=> [dac~]'],
    ['[adc~] => [dac~]', '--input'],
    ['[osc~ 440] -> [*~ 0] => [dac~]', 'gain may be 0'],
  ])('gives the likely cause of silence in %s', async (text, cause) => {
    const { status, stderr } = await workspace().run(['render', '-e', text, '--duration', '0.1']);
    expect(status).toBe(0);
    expect(stderr).toContain('silent throughout');
    expect(stderr).toContain(cause);
  });

  test('lists every unknown object and renders nothing, unless told to keep going', async () => {
    const space = workspace({ 'a.patch': `${NOISE}\n[foo~]\n[bar]` });
    const refused = await space.run('render a.patch');
    expect(refused.status).toBe(1);
    expect(refused.stderr).toMatch(/a\.patch:2:\d+: error.*foo~[^]*a\.patch:3:\d+: error.*bar/);
    expect(space.list()).toEqual(['a.patch']);
    expect((await space.run('render a.patch --keep-going --duration 0.1')).status).toBe(0);
    expect(space.list()).toEqual(['a.patch', 'a.wav']);
  });

  test("finds abstractions on --path, and last of all in Pd's folders", async () => {
    const constant = (value) => `[sig~ ${value}] -> [outlet~]`;
    const space = workspace({
      'p/a.patch': '[mine~] -> [dac~ 1]',
      'lib/mine~.patch': constant(0.25),
      'home/pd-externals/mine~.patch': constant(0.5),
    });
    const env = { ...process.env, HOME: space.path('home') };
    const first = async (flags) =>
      decode((await space.run(`render p/a.patch -o - ${flags}`, { env })).bytes).samples[0];
    expect(await first('--duration 0.01')).toBeCloseTo(0.5, 5);
    expect(await first('--duration 0.01 --path lib')).toBeCloseTo(0.25, 5);
  });

  test('holds a patch to --limit and to --timeout', async () => {
    const space = workspace({ 'a.patch': NOISE, 'loop.patch': '[loadbang] -> [until] -> [f]' });
    const limited = await space.run('render a.patch --limit boxes=2');
    expect(limited).toMatchObject({ status: 1, stderr: expect.stringContaining('--limit boxes=') });
    for (const slow of ['a.patch --duration 9999h', 'loop.patch --limit messages=1e15']) {
      const late = await space.run(`render ${slow} --timeout 0.2 -o /dev/null`);
      expect(late).toMatchObject({ status: 1, stderr: expect.stringContaining('--timeout of 0.2 s') });
    }
  });

  test.each([
    [1, 'render missing.patch', 'missing.patch: no such file'],
    [1, 'render rian', 'Did you mean "rain"?'],
    [1, 'render folder', 'it is a folder'],
    [1, 'render a.patch -o nowhere/a.wav', 'cannot write nowhere/a.wav: no such file or folder'],
    [1, 'render a.patch -o folder/is.wav', 'it is a folder'],
    [1, 'render a.patch --input a.patch', 'a.patch'],
    [1, 'render a.patch --midi a.patch', 'not a MIDI file'],
    [1, 'render a.patch --set levle=1', 'levle'],
    [1, 'render a.patch --set level=9', '0..4'],
    [1, 'render a.patch --objects a.patch', 'cannot load a.patch'],
    [2, 'render', 'name a patch'],
    [2, 'render a.patch -e x', 'not both'],
    [2, 'render a.patch -o a.patch', 'cannot tell the format'],
    [2, 'render a.patch -o a.flac --format f32', 'holds integers'],
    [2, 'render a.patch --duration soon', 'Give a time'],
    [2, 'render a.patch --path nowhere', 'no such folder'],
    [2, 'render a.patch --loop --tail 1', 'a loop has no ends'],
    [2, 'render a.patch --durration 1', 'Did you mean --duration'],
    [2, 'rendre a.patch', 'Did you mean render'],
  ])('exits with %i on "%s", in a line or two', async (status, args, words) => {
    const space = workspace({ 'a.patch': LEVEL, 'folder/is.wav/x': '' });
    const ran = await space.run(args);
    expect(ran).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(words) });
    expect(ran.stderr).not.toMatch(/^\s+at |bug in/m);
    expect(space.list()).toEqual(['a.patch', 'folder']);
  });
});
