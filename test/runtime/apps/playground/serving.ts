import { eventually } from '../../../support/command.ts';

/** Starts `tildeflow serve` in a workspace, on a free port. */
export async function serve(space, ...args) {
  const server = space.start(['serve', '--port', 0, ...args]);
  const url = await eventually(() => /^http:\S+(?=\n)/.exec(server.soFar().stdout)[0]);
  return { ...server, url };
}
