import { describe, expect, test } from 'vitest';
import { distinctNumber } from '../../../../parser/words.ts';
import { BIN, eventually, launch, workspace } from '../../../support/command.ts';

test('a refused number is shown with the digits that put it out of range', async () => {
  const space = workspace({ 'a.patch': 'param mix 0.5 0..1' });
  expect((await space.run('render a.patch --set mix=1.0000001')).stderr).toContain('0..1, and 1.0000001 is not');
  const numbers = [Math.fround(0.1), Math.fround(1.0000001), 1234567, 20000.01];
  expect(numbers.map(distinctNumber)).toEqual(['0.1', '1.0000001', '1234567', '20000.01']);
});

test.each([
  ['play rain --bitrate 128', "error: unknown option '--bitrate'\n"],
  ['render rain --dur=1', "error: unknown option '--dur=1'\n(Did you mean --duration?)\n"],
  ['sender', "error: unknown command 'sender'\n(Did you mean render?)\n"],
  ['master', "error: unknown command 'master'\n"],
])('%s gets a suggestion only if one is close', async (line, stderr) => {
  expect(await workspace().run(line)).toMatchObject({ status: 2, stderr });
});

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  const capped = (space, cap, line) =>
    launch('sh', ['-c', `ulimit -v ${cap}; exec "$@"`, 'sh', process.execPath, BIN, ...line.split(' ')], {
      cwd: space.root,
    });

  test('a render gives the same bytes', async () => {
    const [space, line] = [workspace(), 'render rain --duration 0.2 -o'];
    expect((await capped(space, 2_000_000, `${line} capped.flac`).ended).status).toBe(0);
    await space.run(`${line} free.flac`);
    expect(space.read('capped.flac').equals(space.read('free.flac'))).toBe(true);
  });

  test('a signal still keeps the sound so far', async () => {
    const space = workspace();
    const { child, ended } = capped(space, 8_000_000, 'render rain --duration 1h --rate 8000 -o a.wav');
    await eventually(() => expect(space.read(space.list()[0]).length).toBeGreaterThan(0));
    child.kill('SIGTERM');
    expect([(await ended).signal, space.list()]).toEqual(['SIGTERM', ['a.partial.wav']]);
  });

  test('a patch that does not fit names the cap', async () => {
    const space = workspace({ 'a.patch': '[table big 4.9e8]' });
    const { status, stderr } = await capped(space, 2_000_000, 'render a.patch --limit memory=2000').ended;
    expect([status, stderr]).toEqual([1, expect.stringContaining('ulimit -v 2000000')]);
    expect(stderr).not.toContain('bug');
  });
});
