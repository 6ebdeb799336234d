import { pathToFileURL } from 'node:url';
import { Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { loadPatch, PatchError } from '../../../runtime/index.ts';
import { defineSignal, mul, previous, signal } from '../../../runtime/objects.ts';
import { workspace } from '../../support/command.ts';
import { collect } from '../../support/live.ts';
import { encode, whiteNoise } from '../../support/sounds.ts';

const LEVEL = 'param level 0.5 0..1\n[sig~ $level] => [dac~]';
const load = (text, options) => loadPatch({ text }, options);
const nextSample = (patch) => patch.render(64 / patch.rate)[0].at(-1);

describe('loading', () => {
  test('takes a path, a URL and a shipped name, and finds abstractions beside the file', async () => {
    const space = workspace({ 'a.patch': '[half] => [dac~]', 'half.patch': '[sig~ 0.5] -> [outlet~]' });
    for (const source of [space.path('a.patch'), pathToFileURL(space.path('a.patch'))]) {
      expect(nextSample(await loadPatch(source))).toBe(0.5);
    }
    expect((await loadPatch('rain')).params.has('density')).toBe(true);
  });

  test('finds abstractions and sounds in `files`', async () => {
    const sound = encode(new Float32Array(640).fill(0.25), { format: 'f32' });
    const files = { 'lib/half.patch': '[inlet~] -> [*~ 0.5] -> [outlet~]', 'a.wav': sound };
    const text = '[loadbang] -> (open ./a.wav, 1) -> [readsf~] -> [lib/half] => [dac~]';
    expect(nextSample(await load(text, { files }))).toBe(0.125);
  });

  test('lists every fault', async () => {
    const error = await load('[nope~] => [dac~]\n[nada]').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PatchError);
    expect(error.diagnostics.map(({ at }) => at.line)).toEqual([1, 2]);
  });

  test.for([
    ['[osc~] => [dac~]', {}, '{ text }'],
    [undefined, {}, '{ text }'],
    ['no/such.patch', {}, 'cannot read no/such.patch'],
    ['rain', { rate: 0 }, 'rate must be'],
    ['rain', { channels: 1.5 }, 'channels must be'],
    ['rain', { seed: -1 }, 'seed must be'],
    ['rain', { set: { density: NaN } }, 'finite numbers'],
    ['rain', { set: { density: 1e6 } }, 'within 10..5000'],
    ['rain', { objects: [{}] }, 'defineSignal'],
  ])('refuses %j with %j', ([source, options, words]) => expect(loadPatch(source, options)).rejects.toThrow(words));

  test('keeps a patch in its folder until it is allowed more', async () => {
    const space = workspace({ 'in/a.patch': '[../half] => [dac~]', 'half.patch': '[sig~ 0.5] -> [outlet~]' });
    await expect(loadPatch(space.path('in/a.patch'))).rejects.toThrow('may not read');
    expect(nextSample(await loadPatch(space.path('in/a.patch'), { allowRead: [space.root] }))).toBe(0.5);
  });

  test("compiles a user's object", async () => {
    const ports = { inlets: { in: signal('') }, outlets: { out: signal('') } };
    const late = defineSignal({
      name: 'late~',
      help: '',
      example: '',
      ...ports,
      kernel: (x) => mul(previous(x.in), 2),
    });
    const [samples] = (await load('[sig~ 0.25] -> [late~] => [dac~]', { objects: [late] })).render(3 / 48000);
    expect([...samples]).toEqual([0, 0.5, 0.5]);
  });
});

describe('sound', () => {
  test('is the same however it is asked for, and two patches share nothing', async () => {
    const [whole, pieces] = [await loadPatch('rain'), await loadPatch('rain')];
    const expected = whole.render(0.25)[1];
    const got = [...pieces.render(0.01)[1]];
    const output = [new Float32Array(37), new Float32Array(37)];
    expect(pieces.pull(output)).toBe(37);
    got.push(...output[1]);
    whole.set('density', 10);
    for await (const [, right] of pieces.stream({ duration: 0.24 - 37 / 48000, blockSize: 5000 })) got.push(...right);
    expect(Float32Array.from(got)).toEqual(expected);
    expect(pieces.time).toBe(0.25);
  });

  test('feeds [adc~] with no delay, and one array to both sides', async () => {
    const patch = await load('[adc~] => [dac~]');
    const noise = whiteNoise(9600);
    expect(patch.render(0.2, [noise])).toEqual([noise, noise]);
    expect(patch.render(100 / 48000, [[1], [0.5]]).map((plane) => [plane[0], plane[1]])).toEqual([
      [1, 0],
      [0.5, 0],
    ]);
    expect(() => patch.render(0.1, [noise])).toThrow('64 frames at a time');
  });

  test('ends where the patch quits', async () => {
    const text = `${LEVEL}\nat 100ms: (; pd quit)`;
    expect((await load(text)).render(1)[0]).toHaveLength(4800);
    const lengths = [];
    for await (const [left] of (await load(text)).stream()) lengths.push(left.length);
    expect(lengths).toEqual([4096, 704]);
  });

  test('a runaway is final, and the file that it was writing replaces nothing', async () => {
    const space = workspace({ 'a.wav': 'earlier' });
    const text = '[loadbang] -> (open a.wav, start) -> [writesf~]\nat 10ms: [until]';
    const patch = await load(text, { outputFolder: space.root, limits: { messages: 1000 } });
    expect(() => patch.render(1)).toThrow(PatchError);
    expect(() => patch.render(1)).toThrow(PatchError);
    patch.close();
    expect([space.list(), space.text('a.wav')]).toEqual([['a.wav'], 'earlier']);
  });

  test('a stream computes only what is read, and a timer can abort it', async () => {
    const patch = await load(LEVEL);
    const stream = patch.stream({ blockSize: 480, signal: AbortSignal.timeout(200) });
    await stream.next();
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(patch.time).toBe(0.01);
    const drain = async () => {
      while (!(await stream.next()).done);
    };
    await expect(drain()).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

describe('control', () => {
  test('sets params, and refuses wrong names and values', async () => {
    const patch = await load(LEVEL, { set: { level: 0.75 } });
    expect(nextSample(patch)).toBe(0.75);
    patch.set('level', 0.25);
    expect(() => patch.set('level', 2)).toThrow('within 0..1');
    expect(() => patch.set('levl', 1)).toThrow('level');
    expect(() => patch.send('constructor')).toThrow(PatchError);
    expect(nextSample(patch)).toBe(0.25);
    expect(patch.params.get('level')).toEqual({ name: 'level', default: 0.5, min: 0, max: 1, value: 0.25 });
  });

  test('a message comes out as it went in', async () => {
    const patch = await load('[r in] -> [s out]');
    const messages = [[], [1], [1, 2], ['amp', 0.5], ['symbol', 'a b'], ['list', 'a', 1], ['stop']];
    const heard = collect(patch.sends('out'));
    for (const message of messages) patch.send('in', ...message);
    expect(heard).toEqual(messages);
  });

  test('subscribers hear the load, and all complete on close', async () => {
    const patch = await load(`${LEVEL}\n[nope]\n[loadbang] -> (7) -> [print], [s x]`, { keepGoing: true });
    const heard = [patch.prints, patch.sends('x'), patch.warnings, patch.meters].map(collect);
    patch.render(0.06);
    patch.close();
    expect(heard).toEqual([
      ['print: 7', 'complete'],
      [[7], 'complete'],
      [expect.objectContaining({ severity: 'warning', message: expect.stringContaining('nope') }), 'complete'],
      [{ time: 0.05, peak: [0.5, 0.5], rms: [0.5, 0.5] }, 'complete'],
    ]);
    expect([patch.sends('x'), patch.prints, patch.meters].flatMap(collect)).toEqual(Array(3).fill('complete'));
    expect(() => patch.render(1)).toThrow('closed');
  });

  test('an Observable drives a param, through refused values, until the close', async () => {
    const [patch, values] = [await load(LEVEL), new Subject()];
    const warnings = collect(patch.warnings);
    patch.drive('level', values);
    for (const value of [9, null, 0.125]) values.next(value);
    expect([nextSample(patch), warnings.length]).toEqual([0.125, 2]);
    patch.close();
    expect(values.observed).toBe(false);
  });

  test('a subscriber may close the patch in the middle of a render', async () => {
    const patch = await load(`${LEVEL}\nat 10ms: [s done]`);
    patch.sends('done').subscribe(() => patch.close());
    expect(patch.render(10)[0].length).toBeLessThan(48000);
  });
});
