import { renameSync, rmSync } from 'node:fs';
import { toBuffer } from 'osc-min';
import { describe, expect, test } from 'vitest';
import { MeterRows } from '../../../../runtime/apps/play/meter-rows.ts';
import { BIN, launch, workspace } from '../../../support/command.ts';
import { largestStep, startPlaying, udpPeer, WITHOUT_NATIVE } from '../../../support/live.ts';

const ECHO = 'param level 0.5 0..1\n[sig~ $level] => [dac~]\nlevel -> [print level]\n[r say] -> [print say]';
const play = (space, line) =>
  launch(process.execPath, [WITHOUT_NATIVE, BIN, 'play', ...line.split(' ')], { cwd: space.root }).ended;

test('records what render would give', async () => {
  const space = workspace();
  const flags = 'rain --duration 0.31 --seed 4 --set density=4000 --format f32';
  await Promise.all([
    play(space, `${flags} --sink none --record live.wav`),
    space.run(`render ${flags} -o offline.wav`),
  ]);
  const [live, offline] = ['live.wav', 'offline.wav'].map((file) => Buffer.from(space.sound(file).samples.buffer));
  expect([live.length, live.equals(offline)]).toEqual([14880 * 8, true]);
});

test('limits what it plays, and keeps the recording at Ctrl-C', async () => {
  const space = workspace({ 'a.patch': '[osc~ 100] -> [*~ 50] => [dac~]\nat 100ms: [print]' });
  const run = await startPlaying(space, 'a.patch --record a.wav --format f32');
  await run.prints('print: bang');
  run.child.kill('SIGINT');
  expect(await run.ended).toMatchObject({ signal: 'SIGINT', stderr: expect.stringContaining('limiter') });
  const { samples, frames, warnings } = space.sound('a.wav');
  expect([samples.reduce((a, b) => Math.max(a, Math.abs(b))), frames >= 4800, warnings]).toEqual([1, true, []]);
});

test.for([
  ['a.patch', 1, /no sound device.*--sink none.*render/],
  ['bad.patch', 1, /^bad.patch:1:\d+: error/],
  ['runaway.patch --sink none --limit messages=1000', 1, /runaway.patch:1:\d+: error/],
  ['a.patch --sink none --record a.txt', 2, /cannot tell the format/],
  ['a.patch --sink none --record no/a.wav', 1, /cannot write/],
  ['a.patch --osc high', 2, /whole number/],
  ['-e [osc~] --watch', 2, /needs a file/],
])('play %s fails clearly', async ([line, status, words]) => {
  const space = workspace({ 'a.patch': ECHO, 'bad.patch': '[nope~]', 'runaway.patch': 'at 50ms: [until]' });
  const ran = await play(space, line);
  expect([ran.status, ran.stderr]).toEqual([status, expect.stringMatching(words)]);
  expect(ran.stderr).not.toMatch(/^\s+at .*:\d+:\d+/m);
});

describe('control', () => {
  test('by lines on stdin', async () => {
    const run = await startPlaying(workspace({ 'a.patch': ECHO }), 'a.patch');
    run.type('level 0.25; say 1 two\\ words;\r\n\nlevel 9\nlevl 1;\nsay');
    const { status, stdout, stderr } = await run.quit();
    expect([status, stdout]).toEqual([0, 'level: 0.5\nlevel: 0.25\nsay: 1 two\\ words\nsay: bang\n']);
    expect(stderr).toMatch(/warning: .*within 0\.\.1[^]*warning: .*"levl"/);
  });

  test('by OSC, on the loopback address, through packets that are no OSC', async () => {
    const run = await startPlaying(workspace({ 'a.patch': ECHO }), 'a.patch --osc 0');
    const port = Number(/OSC on 127\.0\.0\.1 port (\d+)/.exec(run.soFar().stderr)[1]);
    const peer = await udpPeer();
    const elements = [
      { address: '/say', args: ['hi', { type: 'integer', value: 3 }, true, [1.5, 2]] },
      { address: '/say', args: [] },
    ];
    peer.send('rubbish', port);
    peer.send(toBuffer({ address: '/level', args: [0.25] }), port);
    peer.send(toBuffer({ timetag: new Date(), elements }), port);
    await run.prints('level: 0.25\nsay: hi 3 1 1.5 2\nsay: bang\n');
    expect(await run.quit()).toMatchObject({ status: 0, stderr: expect.stringContaining('ignored an OSC packet') });
  });

  test('a port that is taken is an error', async () => {
    const { port } = await udpPeer();
    const { status, stderr } = await play(workspace(), `rain --sink none --osc ${port}`);
    expect([status, stderr]).toEqual([
      1,
      `error: --osc: cannot listen on 127.0.0.1 port ${port}: the port is in use\n`,
    ]);
  });
});

describe('--watch', () => {
  const version = (name, body) => `param level 0.5\nat 100ms: [f $level] -> [print ${name}]\n${body}`;

  test('follows saves of every kind, with no click and no gap', async () => {
    const tone = (gain) => `[osc~ 50] -> [*~ ${gain}] -> [outlet~]`;
    const space = workspace({ 'a.patch': version('one', '[tone] => [dac~]'), 'tone.patch': tone(0.5) });
    const run = await startPlaying(space, 'a.patch --watch --record a.wav --format f32');
    await run.prints('one: 0.5');
    run.type('level 0.25');

    space.write('a.patch', version('two', '[tone] -> [*~ -1] => [dac~]'));
    await run.prints('two: 0.25');

    space.write('a.patch', version('three', '[other] => [dac~]'));
    await run.says('plays on');
    expect(run.soFar().stderr).toMatch(/a.patch:3:\d+: error: .*other/);
    space.write('other.patch', tone(0.25));
    await run.prints('three: 0.25');

    for (const times of [2, 3]) {
      space.write('.other.swp', tone(0.25 * times));
      renameSync(space.path('.other.swp'), space.path('other.patch'));
      await run.prints('three: 0.25', times);
    }

    rmSync(space.path('a.patch'));
    await run.says('plays on', 2);
    space.write('a.patch', version('four', '[other] => [dac~]'));
    await run.prints('four: 0.25');
    expect((await run.quit()).status).toBe(0);

    const left = space.sound('a.wav').samples.filter((_, at) => at % 2 === 0);
    expect(largestStep(left)).toBeLessThan(0.006);
    expect(Math.max(...left.subarray(-960))).toBeCloseTo(0.75, 3);
  });

  test('waits for a patch that starts out faulty', async () => {
    const space = workspace({ 'a.patch': '[nope~]' });
    const run = await startPlaying(space, 'a.patch --watch --set level=1', { until: 'Waiting' });
    space.write('a.patch', ECHO);
    await run.prints('level: 1');
    expect((await run.quit()).status).toBe(0);
  });
});

test('the meters show RMS, peak, load and dropouts within the width', () => {
  const meter = { time: 3725, peak: [1, 0], rms: [10 ** -1.5, 0], load: 0.07, dropouts: 2 };
  expect(new MeterRows((_, text) => text).draw(meter, 34)).toEqual([
    'L ██████████░░░░░░░░░▌   0.0 dB',
    'R ····················  -inf dB',
    '1:02:05   DSP  7%   dropouts 2',
  ]);
});
