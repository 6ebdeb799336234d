/** The package as users get it. This needs the npm registry and git, and takes minutes: npm run test:package */
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { peakOf } from '../../runtime/sound/formats/index.ts';
import { launch, workspace } from '../support/command.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const TEN_MINUTES = 600_000;

const PROGRAM = `
  import { loadPatch } from 'tildeflow';

  const patch = await loadPatch({ text: '[sig~ 0.25] => [dac~]' }, { rate: 8000 });
  const channels: Float32Array[] = patch.render(1);
  // @ts-expect-error The types are real, and not \`any\`.
  export const misuse = () => patch.render('1');
  console.log(channels.length, channels[0].length, channels[0][0]);
  patch.close();`;

async function succeed(cwd, program, ...args) {
  // Without what the npm that runs this test has put there, which would lead back to the checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_)/.test(name)),
  );
  const { status, stdout, stderr } = await launch(program, args, { cwd, env }).ended;
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The work tree's files with nothing installed or built, as a repository of their own. */
async function freshClone() {
  const clone = workspace();
  const files = await succeed(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0')) if (file && existsSync(ROOT + file)) cpSync(ROOT + file, clone.path(file));
  await succeed(clone.root, 'git', 'init', '-q');
  await succeed(clone.root, 'git', 'add', '.');
  await succeed(clone.root, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-qm', 'test');
  return clone;
}

/** The size of an install's files in MiB, and the licences that its packages declare. */
function contentsOf(project) {
  const entries = readdirSync(project.path('node_modules'), { recursive: true, withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath ?? entry.path, entry.name));
  const manifests = files.filter((file) => /node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+[\\/]package\.json$/.test(file));
  return {
    megabytes: files.reduce((sum, file) => sum + statSync(file).size, 0) / 2 ** 20,
    licences: manifests.map((file) => JSON.parse(readFileSync(file, 'utf8')).license),
  };
}

/** Each command that loads a package of its own. */
const COMMANDS = [
  'render rain --duration 1 -o a.mp3 -o a.ogg -o a.opus -o a.flac',
  ...['mp3', 'ogg', 'opus', 'flac'].map((extension) => `analyze a.${extension}`),
  'analyze rain.wav --plot a.png',
  'graph rain -o a.svg',
  'batch rain --table rows.csv --inputs a.m* --duration 1 --out-dir rows',
  'play rain --sink none --duration 0.2 --osc 0 --record played.wav',
];

async function expectToWork(specifier, mostMegabytes, ...flags) {
  const project = workspace({
    'package.json': '{ "type": "module", "private": true }',
    'main.ts': PROGRAM,
    'rows.csv': 'density\n100\n',
  });
  const run = (...command) => succeed(project.root, ...command);
  await run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...flags, specifier);
  const { megabytes, licences } = contentsOf(project);
  expect(megabytes).toBeLessThan(mostMegabytes);
  expect(
    licences.filter((licence) => !/^(MIT|ISC|0BSD|BSD-\d-Clause|Apache-2.0|MPL-2.0|LGPL-[\w.-]+)$/.test(licence)),
  ).toEqual([]);
  expect(project.text('node_modules/tildeflow/dist/licences.txt')).not.toMatch(/General Public|\bA?GPL/i);
  await run('npx', '--no', 'tildeflow', 'render', 'rain', '-o', 'rain.wav');
  expect(peakOf(project.sound('rain.wav').samples)).toBeGreaterThan(0.01);
  await run('npx', '--no', 'tildeflow', 'batch', 'rain', '--duration', '1', '--ext', 'flac', '--out-dir', 'out');
  expect(project.list('out')).toEqual(['manifest.jsonl', 'rain.flac']);
  for (const command of COMMANDS) await run('npx', '--no', 'tildeflow', ...command.split(' '));
  expect(peakOf(project.sound('played.wav').samples)).toBeGreaterThan(0.01);
  await run(process.execPath, TSC, '--strict', '--module', 'nodenext', '--target', 'es2022', 'main.ts');
  expect(await run(process.execPath, 'main.js')).toBe('2 8000 0.25\n');
}

test('npm start makes a sound in a fresh clone, whose tarball works elsewhere', { timeout: TEN_MINUTES }, async () => {
  const clone = await freshClone();
  expect(clone.text('package-lock.json')).not.toContain('"resolved"');
  await succeed(clone.root, 'npm', 'start');
  expect(peakOf(clone.sound('rain.wav').samples)).toBeGreaterThan(0.01);
  await succeed(clone.root, 'npm', 'pack');
  await expectToWork(clone.path(clone.list().find((name) => name.endsWith('.tgz'))), 30, '--omit=optional');
});

test('the package works from a git URL', { timeout: TEN_MINUTES }, async () => {
  await expectToWork(`git+${pathToFileURL((await freshClone()).root)}`, 75);
});
