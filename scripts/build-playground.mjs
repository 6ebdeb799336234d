// Builds dist/playground/, which any static web server can serve.
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { lazyLibraries, writeLibraries } from './build-libraries.mjs';
import { bundle, inRoot, replaceFile } from './bundle.mjs';
import { licencesOf, notingPackages } from './licences.mjs';

const SOURCE = 'runtime/apps/playground';
const INTER = 'node_modules/@fontsource/inter';
const MONO = 'node_modules/@fontsource-variable/jetbrains-mono';

const SCRIPTS = {
  'main.js': `${SOURCE}/main.ts`,
  'worker.js': `${SOURCE}/worker.ts`,
  'worklet.js': 'runtime/hosts/worklet/browser-worklet.ts',
};

const COPIES = [
  `${SOURCE}/static/index.html`,
  `${SOURCE}/static/icon.svg`,
  `${INTER}/files/inter-latin-400-normal.woff2`,
  `${INTER}/files/inter-latin-600-normal.woff2`,
  `${MONO}/files/jetbrains-mono-latin-wght-normal.woff2`,
];

const read = (path) => readFileSync(inRoot(path), 'utf8');
const write = (name, contents) => replaceFile(`dist/playground/${name}`, contents);

function examples() {
  const files = readdirSync(inRoot('patches')).filter((file) => file.endsWith('.patch'));
  const textOf = (file) => read(`patches/${file}`).replaceAll('\r\n', '\n');
  return Object.fromEntries(files.sort().map((file) => [basename(file, '.patch'), textOf(file)]));
}

export async function buildPlayground() {
  const packages = new Set([INTER, MONO].map(inRoot));
  const options = {
    format: 'esm',
    platform: 'browser',
    minify: true,
    define: { EXAMPLES: JSON.stringify(examples()) },
    plugins: [notingPackages(packages), lazyLibraries],
  };
  await Promise.all(Object.entries(SCRIPTS).map(async ([name, entry]) => write(name, await bundle(entry, options))));
  await writeLibraries('dist/playground');
  write('style.css', await bundle(`${SOURCE}/static/style.css`, { minify: true, external: ['*.woff2'] }));
  for (const path of COPIES) write(basename(path), readFileSync(inRoot(path)));
  write('licences.txt', licencesOf(packages));
  write('patch.json', 'null\n');
}
