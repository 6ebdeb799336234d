// Packages of which we use a small part are bundled into dist/vendor/, a file each, and loaded when they are needed.
// That takes some 50 MB off an install, and keeps out the GPL decoders that web-audio-api depends on.
// Packages under the LGPL or the MPL stay dependencies, so that a user can replace them.
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename } from 'node:path';
import { bundle, bundledPackages, inRoot, replaceFile } from './bundle.mjs';

const manifest = JSON.parse(readFileSync(inRoot('package.json'), 'utf8'));
const INSTALLED = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });

/** By specifier, the names that we import. */
const MODULES = {
  '@dagrejs/dagre': 'graphlib, layout',
  bullmq: 'Queue, QueueEvents, Worker',
  'csv-parse/sync': 'parse',
  'fast-png': 'encode',
  ioredis: 'Redis',
  'osc-min': 'fromBuffer',
  piscina: 'Piscina',
  tinyglobby: 'glob',
  'vscode-languageserver/node': 'createConnection, LSPErrorCodes, ResponseError, TextDocuments',
  'vscode-languageserver-textdocument': 'TextDocument',
};

/** What those load only if it is there, or only for features that we do not use. */
const UNUSED = ['pg', 'redis', '@valkey/valkey-glide', 'msgpackr-extract', '@napi-rs/nice', 'supports-color'];

const FONTS = 'latin-400 latin-600 latin-ext-600 vietnamese-600 cyrillic-600 cyrillic-ext-600 greek-600'.split(' ');
const COPIES = [
  'libflacjs/dist/libflac.min.wasm.js',
  'libflacjs/dist/libflac.min.wasm.wasm',
  'opusscript/build/opusscript_native_wasm.js',
  'opusscript/build/opusscript_native_wasm.wasm',
  'opusscript/build/COPYING.libopus',
  ...FONTS.map((font) => `@fontsource/inter/files/inter-${font}-normal.woff2`),
];

const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
const fileOf = (specifier) => `${packageOf(specifier).replace(/^@.*\//, '')}.js`;

/** What a bundle for Node imports in place of a specifier, or undefined if the package goes into the bundle. */
export function externalFor(specifier) {
  if (Object.hasOwn(MODULES, specifier)) return `#vendor/${fileOf(specifier)}`;
  if (COPIES.includes(specifier)) return `#vendor/${basename(specifier)}`;
  return isBuiltin(specifier) || INSTALLED.includes(packageOf(specifier)) ? specifier : undefined;
}

export const externalPackages = {
  name: 'external-packages',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      const external = kind === 'entry-point' ? undefined : externalFor(path);
      return external && { path: external, external: true };
    }),
};

const withoutDecoders = {
  name: 'without-decoders',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^@audio\/decode$/ }, ({ path }) => ({ path, namespace: 'left-out' }));
    onLoad({ filter: /./, namespace: 'left-out' }, () => ({
      contents: "export default () => { throw new Error('this copy of web-audio-api has no decoders'); };",
    }));
  },
};

export async function buildVendor() {
  const write = (name, contents) => replaceFile(`dist/vendor/${name}`, contents);
  const options = { platform: 'node', format: 'cjs', mainFields: ['module', 'main'], minify: true, keepNames: true };
  const exporting = (names, specifier) => ({
    contents: `export ${names} from '${specifier}';`,
    resolveDir: inRoot('.'),
  });
  const ownCopy = { ...options, external: UNUSED, define: { 'import.meta.url': '__filename' } };
  await Promise.all([
    ...Object.entries(MODULES).map(async ([specifier, names]) =>
      write(fileOf(specifier), await bundle(exporting(`{ ${names} }`, specifier), ownCopy)),
    ),
    // Piscina starts its threads with the file of this name beside it.
    bundle('node_modules/piscina/dist/worker.js', ownCopy).then((text) => write('worker.js', text)),
    bundle(exporting('*', 'web-audio-api'), {
      ...options,
      format: 'esm',
      external: INSTALLED,
      plugins: [withoutDecoders],
    }).then((text) => write('web-audio-api.mjs', text)),
  ]);
  for (const path of COPIES) {
    write(basename(path), readFileSync(inRoot(`node_modules/${path}`)));
    bundledPackages.add(inRoot(`node_modules/${packageOf(path)}`));
  }
  write('package.json', '{ "type": "commonjs" }\n');
}
