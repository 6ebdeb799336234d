/** The logic that Windows needs, with its behaviour imitated. */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { afterEach, expect, test, vi } from 'vitest';
import { dieOf, interrupt } from '../../../../runtime/apps/cli/interruption.ts';
import { OutputFile } from '../../../../runtime/hosts/node/output-file.ts';
import { pdFolders } from '../../../../runtime/hosts/node/pd-folders.ts';
import { workspace } from '../../../support/command.ts';

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
  vi.unstubAllEnvs();
});

/** Writes a.wav while another program holds it open for so many attempts. */
function replaceHeldFile(space, attempts) {
  const rename = fs.renameSync;
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    if (to === space.path('a.wav') && attempts-- > 0) throw Object.assign(new Error('in use'), { code: 'EPERM' });
    rename(from, to);
  });
  syncBuiltinESMExports();
  const file = new OutputFile(space.path('a.wav'));
  file.write(Buffer.from('new'));
  try {
    file.close();
  } finally {
    file.discard();
  }
}

test('a file that is open for a moment is replaced', () => {
  const space = workspace({ 'a.wav': 'old' });
  replaceHeldFile(space, 2);
  expect([space.list(), space.text('a.wav')]).toEqual([['a.wav'], 'new']);
});

test('a finished file that cannot replace an open one is kept beside it', () => {
  const space = workspace({ 'a.wav': 'old', 'a.new.wav': 'older' });
  expect(() => replaceHeldFile(space, Infinity)).toThrow(/open in another program.*kept as .*a\.new2\.wav/);
  expect(space.list().map(space.text)).toEqual(['older', 'new', 'old']);
});

test("Pd's folder is found with no HOME", () => {
  const space = workspace({ 'Documents/Pd/externals/a.pd': '' });
  vi.stubEnv('HOME', undefined);
  vi.stubEnv('USERPROFILE', space.root);
  expect(pdFolders()).toContain(`${space.root}/Documents/Pd/externals`);
});

test('no signal is raised', () => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  const kill = vi.spyOn(process, 'kill').mockReturnValue(true);
  vi.spyOn(process, 'exit').mockImplementation((status) => {
    throw new Error(`exit ${status}`);
  });
  expect(() => dieOf('SIGHUP')).toThrow('exit 129');
  const handler = vi.fn();
  process.once('SIGINT', handler);
  interrupt();
  expect([handler.mock.calls, kill.mock.calls]).toEqual([[['SIGINT']], []]);
});
