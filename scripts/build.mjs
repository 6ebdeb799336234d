// Builds dist/. With no arguments it builds every part: node scripts/build.mjs [PART…]
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { readdirSync, rmSync } from 'node:fs';
import { bundle, bundledPackages, bundleFiles, inRoot, replaceFile } from './bundle.mjs';
import { buildCli } from './build-cli.mjs';
import { lazyLibraries, writeLibraries } from './build-libraries.mjs';
import { buildPlayground } from './build-playground.mjs';
import { compileGrammars } from './grammars.mjs';
import { licencesOf, notingPackages } from './licences.mjs';

const FOR_NODE = { platform: 'node', packages: 'external' };

/** Files that a thread or an AudioWorklet loads by path. `imports` in package.json gives their names. */
const THREADS = [
  { entry: 'runtime/hosts/node/sound/worker.ts', file: 'dist/sound-worker.mjs', ...FOR_NODE },
  { entry: 'runtime/hosts/batch/thread.ts', file: 'dist/batch-worker.mjs', ...FOR_NODE },
  { entry: 'runtime/hosts/render/node-worklet.ts', file: 'dist/node-worklet.mjs', ...FOR_NODE },
  { entry: 'runtime/hosts/render/offline-worker.ts', file: 'dist/offline-worker.mjs', ...FOR_NODE },
  { entry: 'runtime/hosts/node/network/worker.ts', file: 'dist/network-worker.mjs', ...FOR_NODE },
];

/** Without an export, tools guess that a file is CommonJS. */
const MODULE_MARK = { js: 'export {};' };

/** Each stands alone, so that a page can load it with no bundler. */
const LIBRARIES = [
  { entry: 'runtime/browser.ts', file: 'dist/browser.js', platform: 'browser' },
  { entry: 'runtime/objects.ts', file: 'dist/objects.js', platform: 'browser' },
  {
    entry: 'runtime/hosts/worklet/browser-worklet.ts',
    file: 'dist/worklet.js',
    platform: 'browser',
    footer: MODULE_MARK,
  },
];

async function build({ entry, file, ...options }) {
  replaceFile(file, await bundle(entry, { format: 'esm', plugins: [lazyLibraries], ...options }));
}

/** In pieces, so that a program loads the drawing, the plots and the batches only if it uses them. */
async function buildNodeLibrary() {
  const options = { format: 'esm', splitting: true, outdir: 'dist', chunkNames: 'library/[name]-[hash]', ...FOR_NODE };
  const files = await bundleFiles('runtime/index.ts', { ...options, plugins: [lazyLibraries] });
  for (const { path, text } of files) replaceFile(path, text);
  for (const path of readdirSync(inRoot('dist/library')).map((name) => inRoot(`dist/library/${name}`))) {
    if (path.endsWith('.js') && !files.some((file) => file.path === path)) rmSync(path, { force: true });
  }
}

/** It has its own notices, since the folder is copied or packed by itself. */
async function buildEditor() {
  const packages = new Set();
  const options = {
    format: 'cjs',
    platform: 'node',
    external: ['vscode'],
    minify: true,
    plugins: [notingPackages(packages)],
  };
  replaceFile('editors/dist/extension.cjs', await bundle('editors/extension.ts', options));
  replaceFile('editors/dist/licences.txt', licencesOf(packages));
}

function buildTypes() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', inRoot('tsconfig.types.json')], { stdio: 'inherit' });
}

const PARTS = new Map([
  ['cli', buildCli],
  ['threads', () => Promise.all(THREADS.map(build))],
  ['library', () => Promise.all([buildNodeLibrary(), ...LIBRARIES.map(build)])],
  ['playground', buildPlayground],
  ['editor', buildEditor],
  ['types', buildTypes],
]);

const wanted = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
try {
  const unknown = wanted.find((part) => !PARTS.has(part));
  if (unknown) throw new Error(`there is no part "${unknown}"; the parts are ${[...PARTS.keys()].join(', ')}`);
  compileGrammars();
  await Promise.all([writeLibraries('dist'), ...wanted.map((part) => PARTS.get(part)())]);
  if (wanted.length === PARTS.size) replaceFile('dist/licences.txt', licencesOf(bundledPackages));
} catch (error) {
  // esbuild has printed its own errors.
  if (!error.errors) console.error(error.message);
  process.exitCode = 1;
}
