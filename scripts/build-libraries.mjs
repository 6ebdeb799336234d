// Each external library becomes a script of its own, so that a patch pays only for those that it uses.
// Every other bundle gets, in place of objects/libraries.ts, just their names and the way to load them.
import { createHash } from 'node:crypto';
import { dirname, relative, resolve } from 'node:path';
import { bundle, inRoot, inputsOf, replaceFile } from './bundle.mjs';

const LIST = 'objects/libraries.ts';
const SHARED = 'shared:';
const literal = JSON.stringify;

const fromRoot = (path) => relative(inRoot('.'), path).replaceAll('\\', '/');

/** The names of `import { a as b } from "shared:path"`, as esbuild prints it. */
const SHARED_IMPORT = /^import (?:\{([^}]*)\} from )?"shared:([^"]+)";$/gm;

/** Modules that the program has anyway are shared with it, since objects find each other by their identity. */
async function scriptOf({ name }, sharedPaths) {
  const leavingShared = {
    name: 'shared',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^\.\.?\// }, ({ path, importer }) => {
        const file = fromRoot(resolve(dirname(importer), path));
        return sharedPaths.has(file) ? { path: SHARED + file, external: true } : undefined;
      }),
  };
  const entry = `objects/${name.replace(/~$/, '')}/index.ts`;
  const module = await bundle(entry, { format: 'esm', plugins: [leavingShared] });
  const uses = new Map();
  const body = module
    .replace(SHARED_IMPORT, (_, list = '', path) => {
      const imports = list.split(',').flatMap((item) => (item.trim() ? [item.trim().split(' as ')] : []));
      uses.set(path, new Set([...(uses.get(path) ?? []), ...imports.map(([exported]) => exported)]));
      return `const { ${imports.map((names) => names.join(': ')).join(', ')} } = $shared[${literal(path)}];`;
    })
    .replace(/^export \{[^}]*?(\w+)(?: as families|(?<=\bfamilies))\b[^}]*\};$/m, 'return $1;');
  const key = `${name} ${createHash('sha256').update(body).digest('hex').slice(0, 12)}`;
  const contents = `'use strict';
    (globalThis[Symbol.for('tildeflow.libraries')] ??= new Map()).set(${literal(key)}, ($shared) => {${body}});`;
  const text = await bundle({ contents }, { bundle: false, minify: true });
  return { key, uses, text, file: `library-${name.replace(/~$/, '')}.js` };
}

async function compileLibraries() {
  const [list, sharedPaths] = await Promise.all([
    bundle(LIST, { format: 'esm' }),
    inputsOf(['objects/pd/index.ts', 'objects/tildeflow/index.ts']),
  ]);
  const { externals } = await import(`data:text/javascript;base64,${Buffer.from(list).toString('base64')}`);
  return Promise.all(externals.map(async (library) => ({ library, ...(await scriptOf(library, sharedPaths)) })));
}

let compiled;
export const libraryScripts = () => (compiled ??= compileLibraries());

function entryOf({ library, key, uses, file }, isForNode, index) {
  const modules = [...uses].map(([path, names], i) => ({ path, names: [...names], prefix: `m${index}_${i}_` }));
  const imports = modules.map(
    ({ path, names, prefix }) =>
      `import { ${names.map((name) => `${name} as ${prefix}${name}`)} } from ${literal(`./${path}`)};`,
  );
  const shared = modules.map(
    ({ path, names, prefix }) => `${literal(path)}: { ${names.map((name) => `${name}: ${prefix}${name}`)} }`,
  );
  const loader = isForNode
    ? `run: () => runLibraryScript(${literal(file)})`
    : `file: ${literal(file)}, url: () => new URL(${literal(`./${file}`)}, import.meta.url)`;
  const heading = literal({ name: library.name, aliases: library.aliases, key, names: [...library.names()].join(' ') });
  return { imports, call: `lazyLibrary({ ...${heading}, ${loader}, shared: () => ({ ${shared} }) })` };
}

/** An esbuild plugin for every bundle that holds the catalogue. */
export const lazyLibraries = {
  name: 'lazy-libraries',
  setup({ onLoad, initialOptions }) {
    const isForNode = initialOptions.platform === 'node';
    onLoad({ filter: /[\\/]objects[\\/]libraries\.ts$/ }, async () => {
      const entries = (await libraryScripts()).map((library, index) => entryOf(library, isForNode, index));
      const lines = [
        "import { lazyLibrary } from './runtime/hosts/worklet/lazy-libraries.ts';",
        isForNode ? "import { runLibraryScript } from './runtime/hosts/node/library-script.ts';" : '',
        ...entries.flatMap(({ imports }) => imports),
        `export const externals = [${entries.map(({ call }) => call)}];`,
      ];
      return { contents: lines.join('\n'), resolveDir: inRoot('.') };
    });
  },
};

export async function writeLibraries(folder) {
  for (const { file, text } of await libraryScripts()) replaceFile(`${folder}/${file}`, text);
}
