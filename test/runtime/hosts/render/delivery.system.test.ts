/** What is delivered, as FFmpeg sees it, and the inputs that only FFmpeg can read. */
import { execFileSync } from 'node:child_process';
import { decode as decodePng } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { joinSamples } from '../../../../runtime/sound/formats/samples.ts';
import { studio, trebleDb } from '../../../support/deliver.ts';
import {
  encode,
  ffmpeg,
  largestGap,
  loudnessByFfmpeg,
  readByFfmpeg,
  readBySox,
  sine,
} from '../../../support/sounds.ts';

const THROUGH = '[input~] -> [dac~ 1]';
const LOSSY = ['a.mp3', 'a.ogg', 'a.opus'];
const SINE = ['-f', 'lavfi', '-i', 'sine=d=1:r=48000'];

function probe(path) {
  const args = ['-v', 'error', '-show_format', '-show_streams', '-of', 'json', path];
  const { format, streams } = JSON.parse(execFileSync('ffprobe', args, { encoding: 'utf8' }));
  const sound = streams.find(({ codec_type }) => codec_type === 'audio');
  const tags = Object.entries({ ...format.tags, ...sound.tags }).map(([name, value]) => [name.toLowerCase(), value]);
  return { ...sound, tags: Object.fromEntries(tags.filter(([name]) => name !== 'encoder')) };
}

describe('lossy files', () => {
  it.each([
    ['white', { rate: 96_000 }, ['a.wav', ...LOSSY]],
    ['violet', { bitrate: 96 }, LOSSY],
  ])('of %s noise with %o are as loud as was asked', async (colour, settings, names) => {
    const space = studio();
    await space.render(`[noises~ ${colour}] => [dac~]`, names, { ...settings, duration: 3, lufs: -18 });
    for (const name of names) expect(Math.abs(loudnessByFfmpeg(space.path(name)).lufs + 18)).toBeLessThan(0.3);
  });

  it('are as loud as was asked when only excerpts are tried', async () => {
    const space = studio();
    await space.render('[noises~ violet] -> [dac~ 1]', 'a.mp3', { duration: 630, rate: 8000, bitrate: 16, lufs: -18 });
    expect(Math.abs(loudnessByFfmpeg(space.path('a.mp3')).lufs + 18)).toBeLessThan(0.3);
  });

  it.each([48, 160])('have about %i kbit/s', async (bitrate) => {
    const space = studio();
    await space.render('[noises~ pink] -> [dac~ 1]\n[noises~ pink] -> [dac~ 2]', LOSSY, { duration: 8, bitrate });
    for (const name of LOSSY) expect(Math.abs(space.read(name).length / 1000 / bitrate - 1)).toBeLessThan(0.2);
  });

  it('keep their length as MP3 at the lowest bitrates', async () => {
    const space = studio();
    await space.render('[osc~ 440] -> [*~ 0.5] -> [dac~ 1]', 'a.mp3', { duration: 1, rate: 24_000, bitrate: 8 });
    expect([readByFfmpeg(space.path('a.mp3')).length, space.sound('a.mp3').samples.length]).toEqual([24_000, 24_000]);
  });

  it.each([96_000, 14_881])('of %i frames loop exactly, and with no click', async (frames) => {
    const space = studio();
    await space.render('[osc~ 110] -> [*~ 0.5] -> [dac~ 1]', ['a.wav', ...LOSSY], {
      duration: frames / 48_000,
      loop: true,
    });
    expect(LOSSY.flatMap((name) => space.sound(name).warnings)).toEqual([]);
    for (const samples of [...LOSSY.map((name) => readByFfmpeg(space.path(name))), readBySox(space.path('a.ogg'))]) {
      expect(samples.length).toBe(frames);
      expect(largestGap(samples, space.sound('a.wav').samples)).toBeLessThan(0.03);
      expect(trebleDb(joinSamples([samples, samples]), frames)).toBeLessThan(-85);
    }
  });
});

it('loop points are where other programs look for them', async () => {
  const space = studio();
  const names = ['a.flac', 'a.ogg', 'a.opus', 'a.aiff', 'a.caf'];
  await space.render('[noise~] -> [*~ 0.1] -> [dac~ 1]', names, { duration: 2, intro: 0.5, loop: true, rate: 44_100 });
  expect(probe(space.path('a.flac')).tags).toMatchObject({ loopstart: '22050', looplength: '88200' });
  expect(probe(space.path('a.ogg')).tags).toMatchObject({ loopstart: '22050', looplength: '88200' });
  expect(probe(space.path('a.opus')).tags).toMatchObject({ loopstart: '24000', looplength: '96000' });
  const bySox = execFileSync('sh', ['-c', 'sox -V4 a.aiff -n 2>&1'], { cwd: space.root, encoding: 'utf8' });
  expect(bySox).toMatch(/start:\s+22050[^]*end:\s+110250[^]*forward/);
  expect(readByFfmpeg(space.path('a.caf')).length).toBe(110_250);
});

describe('tags and a cover', () => {
  const TAGS = {
    title: 'Für 東京',
    artist: 'Ünï',
    album: 'B',
    date: '2020',
    genre: 'Noise',
    track: '3/12',
    comment: 'x=1; y',
  };
  const metadata = Object.entries(TAGS).flatMap((field) => ['-metadata', field.join('=')]);
  function tagged(space, name, flags) {
    ffmpeg('-f', 'lavfi', '-i', 'testsrc=s=64x64', '-frames:v', '1', space.path('cover.jpg'));
    const cover = flags.includes('attached_pic')
      ? ['-i', space.path('cover.jpg'), '-map', '0', '-map', '1', '-c:v', 'copy']
      : [];
    ffmpeg(...SINE, ...cover, ...metadata, ...flags.split(' ').filter(Boolean), space.path(name));
    return cover.length > 0;
  }
  const coverOf = (path) => ffmpeg('-i', path, '-an', '-c:v', 'copy', '-f', 'image2pipe', '-');

  it.each([
    ['in.mp3', '-disposition:v attached_pic -id3v2_version 3', ['a.wav', 'a.aiff', 'a.flac', ...LOSSY]],
    ['in.flac', '-disposition:v attached_pic', ['a.mp3']],
    ['in.m4a', '-disposition:v attached_pic', ['a.flac']],
    ['in.aiff', '-write_id3v2 1', ['a.mp3']],
    ['in.wav', '', ['a.flac']],
    ['in.ogg', '', ['a.flac']],
    ['in.oga', '-c:a flac', ['a.flac']],
    ['in.opus', '', ['a.flac']],
    ['in.webm', '', ['a.flac']],
    ['in.caf', '', ['a.flac']],
  ])('go on from %s', async (input, flags, outputs) => {
    const space = studio();
    const hasCover = tagged(space, input, flags);
    expect((await space.render(THROUGH, outputs, { input })).warnings).toEqual([]);
    for (const output of outputs) {
      expect(probe(space.path(output)).tags).toEqual(TAGS);
      if (hasCover) expect(coverOf(space.path(output)).equals(space.read('cover.jpg'))).toBe(true);
    }
  });

  it('go on through a pipe, with --tag over them', async () => {
    const space = studio();
    tagged(space, 'in.flac', '');
    const args = [
      'render',
      '-e',
      THROUGH,
      '--input',
      '-',
      '--tag',
      'foley by=C D',
      '-o',
      'a.ogg',
      '-o',
      'a.wav',
      '--trim',
    ];
    expect(await space.run(args, { stdin: space.read('in.flac') })).toMatchObject({ status: 0 });
    for (const name of ['a.ogg', 'a.wav']) expect(probe(space.path(name)).tags).toEqual({ ...TAGS, 'foley by': 'C D' });
  });
});

it.each([
  ['2.1', 'wav'],
  ['3.1', 'flac'],
  ['4.0', 'caf'],
  ['5.1(side)', 'w64'],
  ['7.1(wide)', 'wav'],
  ['2.1', 'ac3'],
])('the speakers of %s in %s are measured and written as FFmpeg has them', async (layout, extension) => {
  const space = studio();
  const input = `in.${extension}`;
  const tones = Array.from(
    { length: layout.match(/\d/g).reduce((sum, digit) => sum + Number(digit), 0) },
    (_, index) => `${0.02 * (index + 1) ** 1.5}*sin(${300 + 40 * index}*t)`,
  );
  ffmpeg('-f', 'lavfi', '-i', `aevalsrc=${tones.join('|')}:c=${layout}:d=1:s=48000`, space.path(input));
  const names = ['a.wav', 'a.flac', 'a.caf', 'a.aiff'];
  await space.render(THROUGH, names, { input, lufs: -30 });
  for (const name of names) expect(probe(space.path(name)).channel_layout).toBe(layout);
  expect(loudnessByFfmpeg(space.path('a.wav')).lufs).toBeCloseTo(-30, 1);
  const { lufs } = JSON.parse((await space.run(['analyze', input, '--json'])).stdout);
  expect(lufs).toBeCloseTo(loudnessByFfmpeg(space.path(input)).lufs, 1);
});

describe('FFmpeg reads for us', () => {
  const FILM = ['-f', 'lavfi', '-i', 'color=s=32x32:d=1'];

  it.each([
    ['in.aac', []],
    ['-odd: name.m4a', ['-c:a', 'alac']],
    ['in.mp4', FILM],
    ['in.wav', ['-c:a', 'libmp3lame']],
    ['in.aiff', ['-c:a', 'adpcm_ima_qt']],
  ])('%s', async (input, flags) => {
    const space = studio();
    ffmpeg(...SINE, ...flags, space.path(input));
    expect((await space.render(THROUGH, 'a.wav', { input, format: 'f32' })).warnings).toEqual([]);
    const [ours, theirs] = [space.sound('a.wav').samples, readByFfmpeg(space.path(input))];
    expect([ours.length, largestGap(ours, theirs)]).toEqual([theirs.length, 0]);
  });

  it('from a pipe', async () => {
    const space = studio();
    ffmpeg(...SINE, '-c:a', 'alac', space.path('in.m4a'));
    expect(JSON.parse((await space.run('analyze - --json', { stdin: space.read('in.m4a') })).stdout).frames).toBe(
      48_000,
    );
  });

  it('but not for a patch, and not what has no sound', async () => {
    const space = studio({ 'junk.m4a': '\0\0\0\x1cftypM4A ' });
    ffmpeg(...SINE, space.path('in.m4a'));
    ffmpeg(...FILM, space.path('mute.mp4'));
    const { warnings } = await space.render('[loadbang] -> (open in.m4a, 1) -> [readsf~] -> [dac~]', 'a.wav', {
      duration: 0.1,
    });
    expect(warnings[0]).toContain('MP4 and AAC files cannot be read');
    await expect(space.render(THROUGH, 'a.wav', { input: 'mute.mp4' })).rejects.toThrow('holds no sound');
    await expect(space.render(THROUGH, 'a.wav', { input: 'junk.m4a' })).rejects.toThrow('FFmpeg cannot read it');
  });
});

it('a plot’s title takes other scripts from the system’s fonts, or says that it cannot', async () => {
  const sound = encode(sine(4800, 440));
  const space = studio({ 'אב.wav': sound, 'שת.wav': sound });
  const pictures = [];
  for (const name of ['אב.wav', 'שת.wav']) {
    expect((await space.run(['analyze', name, '--plot', 'a.png'])).stderr).not.toContain('warning');
    pictures.push(Buffer.from(decodePng(space.read('a.png')).data));
  }
  // Empty boxes would look alike.
  expect(pictures[0].equals(pictures[1])).toBe(false);
  const env = { HOME: space.root, XDG_DATA_DIRS: space.root };
  expect((await space.run(['analyze', 'אב.wav', '--plot', 'a.png'], { env })).stderr).toContain(
    'no installed font has א ב',
  );
});
