import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { loadCatalogue } from '../../../hosts/node/catalogue.ts';
import { codeOf, fileFault } from '../../../hosts/node/errors.ts';
import { findPatch } from '../../../hosts/node/find-patch.ts';
import { gather, type ProjectFiles } from '../../playground/server/gather.ts';
import { LOOPBACK, playgroundServer } from '../../playground/server/server.ts';
import { type PatchFlags, withExamples, withFindingFlags } from '../flags.ts';
import { err, out, warn } from '../terminal.ts';
import { wholeNumber } from '../values.ts';

/** A browser keeps unsaved edits by port, so it is best that this stays the same. */
const USUAL_PORT = 4410;

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

interface ServeFlags extends PatchFlags {
  readonly port?: number;
  readonly open: boolean;
}

async function listen(server: Server, port: number | undefined): Promise<number> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (port === undefined && codeOf(error) === 'EADDRINUSE') return listen(server, 0);
    throw fileFault('listen on', `port ${port ?? USUAL_PORT}`, error);
  }
}

/** Ignored: without a browser, the user still has the printed address. */
function openBrowser(url: string): void {
  const opener = spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true });
  opener.on('error', () => {}).unref();
}

async function readerOf(patch: string, { path: paths, allowRead, keepGoing }: ServeFlags): Promise<() => ProjectFiles> {
  const first = findPatch(patch);
  const isPipe = !statSync(first.file).isFile();
  const options = { catalogue: await loadCatalogue(), paths, allowRead, keepGoing, warn };
  return () => gather(isPipe ? first : findPatch(first.file), options);
}

async function serve(patch: string | undefined, flags: ServeFlags): Promise<void> {
  const folder = join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist', 'playground');
  const server = playgroundServer(folder, patch === undefined ? undefined : await readerOf(patch, flags));
  const url = `http://${LOOPBACK}:${await listen(server, flags.port)}/`;
  out.line(url);
  err.line('The playground is running. Ctrl-C stops it.');
  if (flags.open && out.isTerminal) openBrowser(url);
}

export function define(command: Command): void {
  command
    .argument('[patch]', 'a .patch or .pd file, or the name of a shipped patch')
    .option('--port <n>', `0 takes any free one (default: ${USUAL_PORT}, if it is free)`, wholeNumber(0, 65_535))
    .option('--no-open', 'do not open a browser');
  withExamples(withFindingFlags(command.optionsGroup('Loading:')).action(serve), 'serve', 'serve song.pd --keep-going');
}
