import { expect, test } from 'vitest';
import { eventually, launch, manifestOf, workspace } from '../../../support/command.ts';
import { freePort } from '../../../support/free-port.ts';

const FILES = {
  'a.patch': '[clone voice 64] -> [*~ 0.02] -> [dac~ 1]\npatch voice {\n[noise~] -> [lop~ 900] -> [outlet~]\n}',
};

async function startRedis(space) {
  const port = await freePort();
  const server = launch('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], { cwd: space.root });
  await Promise.race([server.ended, eventually(() => expect(server.soFar().stdout).toContain('Ready to accept'))]);
  return `--queue redis://127.0.0.1:${port}`;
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
  await eventually(() => expect(space.list('out').join()).toContain('.tmp'));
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
