import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { eventually, launch, manifestOf, workspace } from '../../../support/command.ts';
import { freePort } from '../../../support/free-port.ts';

const FILES = {
  'a.patch': '[clone voice 64] -> [*~ 0.02] -> [dac~ 1]\npatch voice {\n[noise~] -> [lop~ 900] -> [outlet~]\n}',
};

async function launchRedis(space, port, ...settings) {
  const flags = ['--bind', '127.0.0.1', '--port', port, '--save', '', ...settings];
  const server = launch('redis-server', flags, { cwd: space.root });
  await Promise.race([server.ended, eventually(() => expect(server.soFar().stdout).toContain('Ready to accept'))]);
  return server;
}

const queueAt = (port, user = '') => `--queue redis://${user}127.0.0.1:${port}`;

async function startRedis(space) {
  const port = await freePort();
  await launchRedis(space, port);
  return queueAt(port);
}

/** Starts a batch, and waits until its jobs are queued with no worker to take them. */
async function startWaiting(space, command) {
  const batch = space.start(command);
  await eventually(() => expect(batch.soFar().stderr).toContain('Waiting for a worker'));
  return batch;
}

async function leaveQueued(space, command) {
  const { child, ended } = await startWaiting(space, command);
  child.kill('SIGINT');
  await ended;
}

async function drain(queue, files) {
  const worker = await startWorker(queue);
  await eventually(() => expect(worker.soFar().stderr.match(/^Wrote/gm)).toHaveLength(files));
  worker.child.kill('SIGTERM');
  await worker.ended;
}

async function startWorker(queue) {
  // In a folder of its own, as on another machine.
  const worker = workspace().start(`worker ${queue} -j 1`);
  await eventually(() => expect(worker.soFar().stderr).toContain('Working for'));
  return worker;
}

test('with one of two workers killed mid-job, every file is there once and whole', async () => {
  const space = workspace(FILES);
  const queue = await startRedis(space);
  const command = 'batch a.patch --seeds 1..5 --rate 8000 --duration 10m --format s16';
  const doomed = await startWorker(queue);
  const batch = space.start(`${command} --out-dir out ${queue}`);
  await eventually(() => expect(space.list('out').join()).toContain('.wav.tildeflow-'));
  // Frozen first, so that it is certain to die with a job in hand.
  doomed.child.kill('SIGSTOP');
  const survivor = await startWorker(queue);
  doomed.child.kill('SIGKILL');

  expect(await batch.ended).toMatchObject({ status: 0, stderr: expect.stringContaining('Rendered 5 files') });
  expect(survivor.soFar().stderr.match(/^Wrote/gm)).toHaveLength(5);
  await space.run(`${command} --out-dir local`);
  expect(space.list('out')).toEqual(space.list('local'));
  for (const file of space.list('out'))
    expect(space.read(`out/${file}`).equals(space.read(`local/${file}`))).toBe(true);
});

test('a killed batch picks up its queued jobs, and a worker stops when asked', async () => {
  const space = workspace(FILES);
  const queue = await startRedis(space);
  const command = `batch a.patch --seeds 1..30 --duration 0.1 --out-dir out ${queue}`;
  const first = space.start(command);
  await eventually(() => expect(first.soFar().stderr).toContain('Waiting for a worker'));
  const worker = await startWorker(queue);
  first.child.kill('SIGKILL');
  await first.ended;

  expect((await space.run(command)).status).toBe(0);
  expect(manifestOf(space, 'out')).toHaveLength(30);
  worker.child.kill('SIGTERM');
  const { signal, stderr } = await worker.ended;
  expect([signal, stderr.match(/^Wrote/gm).length]).toEqual(['SIGTERM', 30]);
});

describe('a result that an earlier run left in the queue', () => {
  const LEVEL = { 'a.patch': 'param level 0.5\n[sig~ $level] -> [dac~ 1]', 'wire.patch': '[adc~ 1] -> [dac~ 1]' };
  const SHORT = '--duration 0.01 --format f32';

  test('is not used once its input has changed, or its file is gone', async () => {
    const space = workspace(LEVEL);
    const queue = await startRedis(space);
    const makeInput = (name, level) => space.run(`render a.patch ${SHORT} --set level=${level} -o ${name}`);
    await Promise.all([makeInput('x.wav', 0.25), makeInput('y.wav', 0.25)]);
    const command = `batch wire.patch --inputs x.wav y.wav ${SHORT} --out-dir out ${queue}`;
    await leaveQueued(space, command);
    await drain(queue, 2);
    await makeInput('x.wav', 0.75);
    rmSync(space.path('out/wire_y.wav'));
    await startWorker(queue);
    expect((await space.run(command)).status).toBe(0);
    expect(['x', 'y'].map((name) => space.sound(`out/wire_${name}.wav`).samples[0])).toEqual([0.75, 0.25]);
  });

  test('is not used once other settings have overwritten its file', async () => {
    const space = workspace(LEVEL);
    const queue = await startRedis(space);
    const command = (level) => `batch a.patch --set level=${level} ${SHORT} --out-dir out ${queue}`;
    await leaveQueued(space, command(0.25));
    await drain(queue, 1);
    await leaveQueued(space, command(0.75));
    await startWorker(queue);
    await eventually(() => expect(space.sound('out/a.wav').samples[0]).toBe(0.75));
    await space.run(command(0.25));
    expect([manifestOf(space, 'out')[0].params.level, space.sound('out/a.wav').samples[0]]).toEqual([0.25, 0.25]);
  });
});

test('a job that was left queued does not overwrite what a later batch has made', async () => {
  const space = workspace({ 'a.patch': 'param level 0.5\n[sig~ $level] -> [dac~ 1]' });
  const queue = await startRedis(space);
  const command = 'batch a.patch --duration 0.01 --out-dir out';
  await leaveQueued(space, `${command} --set level=0.75 --seeds 1..2 ${queue}`);
  await space.run(`${command} --seeds 1`);
  await drain(queue, 1);
  expect([1, 2].map((seed) => space.sound(`out/a_seed=${seed}.wav`).samples[0])).toEqual([
    expect.closeTo(0.5),
    expect.closeTo(0.75),
  ]);
});

test('a worker takes up a change in an --objects module, or in what that imports', async () => {
  const module = (sign) => `import { level } from './level.mjs';
    export default { kind: 'control', name: 'mine', inlets: {}, outlets: {}, create: (box) => (box.print('${sign}' + level), {}) };`;
  const space = workspace({ 'a.patch': '[mine]', 'mine.mjs': module('+'), 'level.mjs': 'export const level = 1;' });
  const queue = await startRedis(space);
  await startWorker(queue);
  const printed = async () =>
    (await space.run(`batch a.patch --objects mine.mjs --duration 0.01 --out-dir out ${queue}`)).stdout;
  expect(await printed()).toBe('a.wav: +1\n');
  space.write('mine.mjs', module('-'));
  expect(await printed()).toBe('a.wav: -1\n');
  space.write('level.mjs', 'export const level = 2;');
  expect(await printed()).toBe('a.wav: -2\n');
});

describe('the server', () => {
  const command = 'batch a.patch --seeds 1..3 --duration 0.1 --out-dir out';

  test('may restart and lose the jobs', async () => {
    const [space, port] = [workspace(FILES), await freePort()];
    const server = await launchRedis(space, port);
    const batch = space.start(`${command} ${queueAt(port)}`);
    const keys = () => launch('redis-cli', ['-h', '127.0.0.1', '-p', port, 'keys', '*:wait']).ended;
    await eventually(async () => expect((await keys()).stdout).toContain(':wait'));
    server.child.kill('SIGKILL');
    await server.ended;
    await launchRedis(space, port);
    await startWorker(queueAt(port));
    expect([(await batch.ended).status, manifestOf(space, 'out').length]).toEqual([0, 3]);
  });

  test('may restart under a worker that has a file in hand', async () => {
    const [space, port] = [workspace(FILES), await freePort()];
    const server = await launchRedis(space, port);
    await startWorker(queueAt(port));
    const batch = space.start(`${command} --rate 8000 --duration 10m ${queueAt(port)}`);
    await eventually(() => expect(space.list('out').join()).toContain('.wav.tildeflow-'));
    server.child.kill('SIGKILL');
    await server.ended;
    await launchRedis(space, port);
    expect([(await batch.ended).status, manifestOf(space, 'out').length]).toEqual([0, 3]);
  });

  test('is given up on when it freezes, and does not hold up Ctrl-C', async () => {
    const [space, port] = [workspace(FILES), await freePort()];
    const server = await launchRedis(space, port);
    const patient = await startWaiting(space, `${command} ${queueAt(port)}`);
    const stopped = await startWaiting(space, `${command}2 ${queueAt(port)}`);
    server.child.kill('SIGSTOP');
    stopped.child.kill('SIGINT');
    expect((await stopped.ended).signal).toBe('SIGINT');
    expect(await patient.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('lost the queue') });
  });

  test.each(['-@dangerous', '-client'])('may restrict its user by %s', async (rule) => {
    const [space, port] = [workspace(FILES), await freePort()];
    await launchRedis(space, port, '--user', 'app', 'on', '>word', '~bull:tildeflow-*', '+@all', rule);
    const queue = queueAt(port, 'app:word@');
    await startWorker(queue);
    expect(await space.run(`${command} ${queue}`)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^Rendered 3/),
    });
  });

  test('has its refusal passed on when it is full', async () => {
    const [space, port] = [workspace(FILES), await freePort()];
    await launchRedis(space, port, '--maxmemory', '1');
    expect(await space.run(`${command} ${queueAt(port)}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('OOM'),
    });
  });
});
