import { afterAll, describe, expect, it } from 'vitest';
import { interleave } from '../../../../runtime/sound/formats/index.ts';
import { CodecThread } from '../../../../runtime/hosts/node/sound/index.ts';
import { errorsOf, memoryEnvironment, render } from '../../../support/render.ts';
import { decode, encode, largestGap, samplesOf, sine, whiteNoise } from '../../../support/sounds.ts';

const codecs = new CodecThread();
afterAll(() => codecs.close());

// The expected values are those of Pd 0.53.
describe('soundfiler', () => {
  const patch = (messages) => `
    [table a 6]
    [table b 4]
    [table c 5]
    [table d 5]
    filer = [soundfiler]
    filer -> [print frames]
    filer.1 -> [print format]
    [r filer] -> filer
    [r show] -> [array get c] -> [print c]
    [r show] -> [array get d] -> [print d]
    [loadbang] -> (; a 0 0.1 -0.25 0.5 0.33333 -0.7 0.9; b 0 2 -1 0.5 0; c const 9; d const 9; filer ${messages}; show bang)`;

  function run(messages, files = {}, options = {}) {
    const { prints, warnings } = render(patch(messages), {
      environment: { ...memoryEnvironment(files), codecs },
      ...options,
    });
    return { ...Object.fromEntries(prints.map((line) => line.split(': '))), warnings, files };
  }

  it.each([
    ['w a', 'w.wav', '48000 44 1 2 l', '6'],
    ['-bytes 4 w.wav a b', 'w.wav', '48000 80 2 4 l', '4'],
    ['-aiff w a', 'w.aif', '48000 54 1 2 b', '6'],
    ['-bytes 4 w.aif a', 'w.aif', '48000 92 1 4 b', '6'],
    ['-little w.aiff a', 'w.aiff', '48000 86 1 2 l', '6'],
    ['-big w.wav a', 'w.wav', '48000 44 1 2 l', '6'],
    ['-caf -little -bytes 4 w a', 'w.caf', '48000 68 1 4 l', '6'],
    ['-next w a', 'w.snd', '48000 28 1 2 l', '6'],
    ['-wave w.aif a', 'w.aif.wav', '48000 44 1 2 l', '6'],
    ['-ascii w a b', 'w.txt', '48000 0 2 4 l', '4'],
    ['-skip 2 -nframes 3 -rate 8000 -bytes 3 w a', 'w.wav', '8000 44 1 3 l', '3'],
  ])('write %s', (words, name, format, frames) => {
    const written = run(`write ${words}`);
    expect(written).toMatchObject({ format, frames, warnings: [] });
    expect(Object.keys(written.files)).toEqual([`/patches/${name}`]);
    expect(run(`read ${name} c d`, written.files)).toMatchObject({ format, warnings: [] });
  });

  it.each([
    ['write w a, read w.wav c', { frames: '5', c: '0.0999756 -0.25 0.5 0.333313 -0.700012' }],
    ['write w a, read w.wav', { frames: '6', c: '9 9 9 9 9' }],
    ['write w a, read -resize w.wav c d', { c: '0.0999756 -0.25 0.5 0.333313 -0.700012 0.899994', d: '0 0 0 0 0 0' }],
    ['write w a, read w.wav c b', { frames: '6' }],
    ['write -bytes 4 w a b, read w.wav c d', { frames: '4', c: '0.1 -0.25 0.5 0.33333 0', d: '2 -1 0.5 0 0' }],
    ['write -bytes 3 w a, read -skip 2 w.wav c', { frames: '4', c: '0.5 0.33333 -0.7 0.9 0' }],
    ['write -bytes 3 w a, read -maxsize 3 w.wav c', { frames: '3', c: '0.0999999 -0.25 0.5' }],
    ['write -normalize w a, read w.wav c', { c: '0.111084 -0.277771 0.555511 0.370331 -0.777771' }],
    ['write w b, read -resize w.wav c', { c: '0.999969 -0.5 0.249969 0' }],
    ['write w a, read -raw 48 2 2 l w.wav c', { frames: '2', format: '48000 48 2 2 l', c: '0.5 -0.700012 0 0 0' }],
    ['write w a, read -resize -raw 44 1 2 l -skip 5 w.wav c', { frames: '1', c: `0.899994${' 0'.repeat(22)}` }],
    ['write w.txt a b, read -resize w.txt c', { frames: '8', c: '0.1 2 -0.25 -1 0.5 0.5 0.33333 0' }],
  ])('%s', (messages, expected) => {
    expect(run(messages)).toMatchObject(expected);
  });

  it('writes and reads a compressed file, growing the table to fit', () => {
    expect(run('write w.flac a, read w.flac c').c).toBe('0.0999756 -0.25 0.5 0.333313 -0.700012');
    const files = { '/patches/long.mp3': encode(sine(100000, 440), { container: 'mp3', codecs }) };
    expect(run('read long.mp3', files).frames).toBe('100000');
    expect(run('read -resize long.mp3 c', files).c.split(' ').length).toBe(100000);
  });

  it('reads back what it wrote to another folder', () => {
    const environment = { ...memoryEnvironment({}), outputFolder: '/out' };
    expect(run('write w a, read w.wav c', {}, { environment })).toMatchObject({ frames: '5', warnings: [] });
  });

  it.each([
    ['read nope.wav c', 'cannot find the file nope.wav'],
    ['read text.wav c', 'not a known kind of sound file'],
    ['read text.wav nope', 'no table nope'],
    ['read -constructor text.wav c', 'no flag -constructor'],
    ['read -skip -1 text.wav c', '-skip takes a number'],
    ['read -raw 0 0 2 l text.wav c', '0 channels'],
    ['read', 'file name is missing'],
    ['write w', 'at least one table'],
    ['write -bytes 1 w a', '2, 3, 4 or 8'],
    ['write -skip 10 w a', 'no samples'],
  ])('warns of %s, and changes nothing', (message, warning) => {
    const result = run(message, { '/patches/text.wav': 'no sound' });
    expect(result).toMatchObject({
      frames: '0',
      format: '0 0 0 0 l',
      c: '9 9 9 9 9',
      warnings: [expect.stringContaining(warning)],
    });
    expect(Object.keys(result.files)).toEqual(['/patches/text.wav']);
  });

  it('is held to the limit on memory', () => {
    const files = { '/patches/long.wav': encode(new Float32Array(600000), { format: 's16' }) };
    expect(errorsOf(patch('read -resize long.wav c'), { files, limits: { memory: 2 } })).toContain('--limit memory');
  });
});

describe('readsf~', () => {
  const [left, right] = [whiteNoise(1000, 0.5, 1), whiteNoise(1000, 0.5, 2)];
  const files = {
    '/patches/s.wav': encode(interleave([left, right]), { format: 'f32', channels: 2, frames: 1000 }),
    '/patches/s.flac': encode(interleave([left, right]), { container: 'flac', channels: 2, codecs }),
  };
  const play = (messages, more = '') =>
    render(
      `player = [readsf~ 3]
       player -> [dac~ 1]
       player.1 -> [dac~ 2]
       player.2 -> [dac~ 3]
       clock = [timer 1 samp]
       player.3 -> clock.1
       clock -> [print done]
       [loadbang] -> (${messages}) -> player
       ${more}`,
      { frames: 2000, environment: { ...memoryEnvironment(files), codecs } },
    );
  const padded = (samples) => samplesOf(2000, (at) => samples[at] ?? 0);

  it.each(['wav', 'flac'])('plays every sample of a %s file, then bangs', (extension) => {
    const { channels, prints, warnings } = play(`open s.${extension}, 1`);
    [left, right, []].forEach((expected, channel) =>
      expect(largestGap(channels[channel], padded(expected))).toBeLessThan(1e-7),
    );
    expect([prints, warnings]).toEqual([['done: 1024'], []]);
  });

  it('starts at an onset, and bangs a block late if the file ends with a block', () => {
    const { samples, prints } = play('open s.wav 872, start');
    expect([samples, prints]).toEqual([padded(left.subarray(872)), ['done: 192']]);
  });

  it('reads bare samples', () => {
    expect(play('open s.wav 0 62 2 4 l, start').samples.subarray(0, 900)).toEqual(right.subarray(0, 900));
  });

  it('waits for start, and stops with no bang', () => {
    const later =
      '[loadbang] -> [delay 128 1 samp] -> (1) -> player\n[loadbang] -> [delay 256 1 samp] -> (0) -> player';
    const { samples, prints } = play('open s.wav', later);
    expect([samples, prints]).toEqual([padded([...Array(128).fill(0), ...left.subarray(0, 128)]), []]);
  });

  it('ends at once if the file is missing, and does not start without one', () => {
    expect(play('open nope.wav, 1')).toMatchObject({
      prints: ['done: 64'],
      warnings: [expect.stringContaining('nope.wav')],
    });
    expect(play('1')).toMatchObject({ prints: [], warnings: [expect.stringContaining('no file to start')] });
  });
});

describe('writesf~', () => {
  const input = [whiteNoise(20000, 0.5, 1), whiteNoise(20000, 0.5, 2)];
  function record(open, more = '', environment = {}) {
    const files = {};
    const { engine, warnings } = render(
      `recorder = [writesf~ 2]
       [adc~ 1] -> recorder
       [adc~ 2] -> recorder.1
       [loadbang] -> (open ${open}, start) -> recorder
       ${more}`,
      { frames: 19200, input, environment: { ...memoryEnvironment(files), codecs, ...environment } },
    );
    const stopped = { ...files };
    engine.dispose();
    return { stopped, files, warnings };
  }

  it('records every sample until stop', () => {
    const { stopped } = record('-bytes 4 take', '[loadbang] -> [delay 200] -> (stop) -> recorder');
    expect(decode(stopped['/patches/take.wav']).samples).toEqual(interleave(input, 9600));
  });

  it.each(['take.aiff', 'take.flac'])('completes %s when the patch ends', (name) => {
    const { stopped, files } = record(`-rate 8000 ${name}`);
    const { rate, samples } = decode(files[`/patches/${name}`], { codecs });
    expect([stopped, rate, samples.length]).toEqual([{}, 8000, 38400]);
    expect(
      largestGap(
        samples,
        interleave(input).map((x) => Math.floor(x * 32768) / 32768),
      ),
    ).toBe(0);
  });

  it('gives up a file that cannot be written, with one warning', () => {
    const calls = [];
    const createFile = () => ({
      write() {
        throw new Error('the disk is full');
      },
      close: () => calls.push('close'),
      discard: () => calls.push('discard'),
    });
    expect(record('take', '', { createFile }).warnings).toEqual([expect.stringContaining('the disk is full')]);
    expect(calls).toEqual(['discard']);
  });
});
