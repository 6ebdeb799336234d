/** Runs the built command as a user would, in a scratch folder. */
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { MemoryFile, openSound, readAll } from '../../runtime/sound/formats/index.ts';

export const BIN = fileURLToPath(new URL('../../dist/tildeflow.cjs', import.meta.url));

/** Starts a program that is killed, if need be, when the test ends. `ended` gives all that it wrote. */
export function launch(program, args, { stdin, keepStdin, ...options } = {}) {
  const child = spawn(program, args.map(String), options);
  onTestFinished(() => void child.kill('SIGKILL'));
  const [stdout, stderr] = [[], []];
  child.stdout.on('data', (chunk) => stdout.push(chunk));
  child.stderr.on('data', (chunk) => stderr.push(chunk));
  child.stdin.on('error', () => {});
  if (!keepStdin) child.stdin.end(stdin);
  const soFar = () => {
    const bytes = Buffer.concat(stdout);
    return { bytes, stdout: bytes.toString(), stderr: Buffer.concat(stderr).toString() };
  };
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...soFar() }));
  });
  return { child, soFar, ended };
}

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

export function decode(bytes) {
  const warnings = [];
  const sound = openSound(new MemoryFile(bytes), { warn: (warning) => warnings.push(warning) });
  const samples = readAll(sound);
  return { rate: sound.rate, channels: sound.channels, frames: samples.length / sound.channels, samples, warnings };
}

/** A folder that holds `files`, and is removed when the test ends. Arguments are an array, or one text split at spaces. */
export function workspace(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tildeflow-test-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
  const path = (name) => join(root, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const start = (args, options) =>
    launch(process.execPath, [BIN, ...(Array.isArray(args) ? args : args.split(' '))], { cwd: root, ...options });
  return {
    root,
    path,
    write,
    start,
    run: (args, options) => start(args, options).ended,
    read: (name) => readFileSync(path(name)),
    text: (name) => readFileSync(path(name), 'utf8'),
    sound: (name) => decode(readFileSync(path(name))),
    list: (folder = '.') => readdirSync(path(folder)).sort(),
  };
}

export const manifestOf = (space, folder) =>
  space
    .text(`${folder}/manifest.jsonl`)
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
