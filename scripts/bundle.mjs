// What all the bundles have in common.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { notingPackages } from './licences.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The folders of the packages that any bundle has taken in so far. */
export const bundledPackages = new Set();

export const inRoot = (path) => resolve(ROOT, path);

/** Renames the file into place, so that a command running beside a build never loads half of it. */
export function replaceFile(path, contents, mode) {
  const target = inRoot(path);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(`${target}.${process.pid}`, contents, { mode });
  renameSync(`${target}.${process.pid}`, target);
}

/** `import text from './x.patch?raw'`, as vitest has it. */
export const rawImports = {
  name: 'raw',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -'?raw'.length)),
      suffix: '?raw',
    }));
    onLoad({ filter: /./ }, ({ path, suffix }) =>
      suffix === '?raw' ? { contents: readFileSync(path), loader: 'text' } : undefined,
    );
  },
};

/** The files of one bundle, which are several only with `splitting`. The entry is a path, or `{ contents }`. */
export async function bundleFiles(entry, { plugins = [], ...options }) {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    ...(typeof entry === 'string' ? { entryPoints: [entry] } : { stdin: entry }),
    bundle: true,
    write: false,
    target: 'es2022',
    logLevel: 'warning',
    plugins: [rawImports, notingPackages(bundledPackages), ...plugins],
    ...options,
  });
  return outputFiles;
}

/** The text of one bundle. */
export const bundle = async (entry, options) => (await bundleFiles(entry, options))[0].text;

/** The paths of all the files that these import. */
export async function inputsOf(entryPoints) {
  const options = { absWorkingDir: ROOT, bundle: true, write: false, outdir: 'dist', plugins: [rawImports] };
  const { metafile } = await build({ ...options, entryPoints, metafile: true, format: 'esm' });
  return new Set(Object.keys(metafile.inputs));
}
