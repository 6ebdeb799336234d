/** Helpers for the tests of the library and of `play`. */
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { BIN, eventually, launch, workspace } from './command.ts';

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** With this flag node-web-audio-api cannot load, as on a machine without ALSA. */
export const WITHOUT_NATIVE = '--no-addons';

export const hasNative = () => import('node-web-audio-api').then(Boolean, () => false);

export const collect = (observable) => {
  const items = [];
  observable.subscribe({ next: (item) => items.push(item), complete: () => items.push('complete') });
  return items;
};

export const largestStep = (samples) =>
  samples.reduce((most, sample, at) => Math.max(most, Math.abs(sample - (samples[at - 1] ?? sample))), 0);

/** A workspace in which the package is installed. `packages` maps further names to the folders in node_modules. */
export function project(files = {}, packages = {}) {
  const space = workspace({ 'package.json': '{ "type": "module" }', ...files });
  mkdirSync(space.path('node_modules'));
  symlinkSync(inRepository(''), space.path('node_modules/tildeflow'), 'junction');
  for (const [name, folder] of Object.entries(packages)) {
    symlinkSync(inRepository(`node_modules/${folder}`), space.path(`node_modules/${name}`), 'junction');
  }
  return space;
}

/** The fenced blocks of a page in docs/. */
export const examplesOf = (page) =>
  Array.from(
    readFileSync(inRepository(`docs/${page}`), 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms),
    ([, language, code]) => ({
      language,
      code,
      file: /^(?:\/\/|#) (\S+\.\w+)\n/.exec(code)?.[1],
    }),
  );

/** Starts `play --sink none` with stdin open, and waits until it plays. */
export async function startPlaying(space, args, { nodeFlags = [WITHOUT_NATIVE], env, until = 'Playing' } = {}) {
  const line = [...nodeFlags, BIN, 'play', '--sink', 'none', ...args.split(' ')];
  const run = launch(process.execPath, line, { cwd: space.root, env, keepStdin: true });
  const shows =
    (stream) =>
    (text, times = 1) =>
      eventually(() => expect(run.soFar()[stream].split(text).length, run.soFar().stderr).toBeGreaterThan(times));
  const [prints, says] = [shows('stdout'), shows('stderr')];
  const type = (text) => run.child.stdin.write(`${text}\n`);
  await says(until);
  return { ...run, prints, says, type, quit: () => (type('pd quit'), run.ended) };
}

/** A UDP socket on the loopback address, and what it has received. */
export async function udpPeer() {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void socket.close());
  const received = [];
  socket.on('message', (bytes, from) => received.push({ bytes, from }));
  return { port: socket.address().port, received, send: (bytes, port) => socket.send(bytes, port, '127.0.0.1') };
}
