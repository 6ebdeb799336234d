// Builds dist/. With no arguments it builds every part: node scripts/build.mjs [PART…]
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { bundle, bundledPackages, bundleFiles, inRoot, replaceFile } from './bundle.mjs';
import { buildBrowser } from './build-browser.mjs';
import { buildCli } from './build-cli.mjs';
import { lazyLibraries, writeLibraries } from './build-libraries.mjs';
import { buildPlayground } from './build-playground.mjs';
import { buildTypes } from './build-types.mjs';
import { buildVendor, externalPackages } from './build-vendor.mjs';
import { compileGrammars } from './grammars.mjs';
import { licencesOf, notingPackages } from './licences.mjs';

/** Names are kept, for stack traces. */
const FOR_NODE = {
  platform: 'node',
  plugins: [lazyLibraries, externalPackages],
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
};

/** These share one copy of the engine and the objects. */
const WITH_ENGINE = {
  index: 'runtime/index.ts',
  'batch-worker': 'runtime/hosts/batch/thread.ts',
  'node-worklet': 'runtime/hosts/render/node-worklet.ts',
};

/** Other files that a thread loads by path. `imports` in package.json gives their names. */
const THREADS = [
  { entry: 'runtime/hosts/node/sound/worker.ts', file: 'dist/sound-worker.mjs', ...FOR_NODE },
  { entry: 'runtime/hosts/render/offline-worker.ts', file: 'dist/offline-worker.mjs', ...FOR_NODE },
  { entry: 'runtime/hosts/node/network/worker.ts', file: 'dist/network-worker.mjs', ...FOR_NODE },
];

const OBJECTS = { entry: 'runtime/objects.ts', file: 'dist/objects.js', platform: 'browser' };

async function build({ entry, file, ...options }) {
  replaceFile(file, await bundle(entry, { format: 'esm', plugins: [lazyLibraries], ...options }));
}

/** In pieces, so that a program loads the drawing, the plots and the batches only if it uses them. */
async function buildNodeLibrary() {
  const options = { format: 'esm', splitting: true, outdir: 'dist', chunkNames: 'library/[name]-[hash]', ...FOR_NODE };
  const files = await bundleFiles('runtime/index.ts', { ...options, entryPoints: WITH_ENGINE });
  for (const { path, text } of files) replaceFile(path, text);
  for (const path of readdirSync(inRoot('dist/library')).map((name) => inRoot(`dist/library/${name}`))) {
    if (path.endsWith('.js') && !files.some((file) => file.path === path)) rmSync(path, { force: true });
  }
}

let builtNodeLibrary;
const nodeLibrary = () => (builtNodeLibrary ??= buildNodeLibrary());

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

const PARTS = new Map([
  ['cli', buildCli],
  ['threads', () => Promise.all([nodeLibrary(), ...THREADS.map(build)])],
  ['library', () => Promise.all([nodeLibrary(), build(OBJECTS), buildBrowser()])],
  ['playground', buildPlayground],
  ['vendor', buildVendor],
  ['editor', buildEditor],
  ['types', buildTypes],
]);

const wanted = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
if (!wanted.includes('vendor') && !existsSync(inRoot('dist/vendor'))) wanted.push('vendor');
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
