// The command is a small launcher and one bundle, which the launcher runs from V8's code cache.
import { createHash } from 'node:crypto';
import { isBuiltin } from 'node:module';
import { externalFor } from './build-vendor.mjs';
import { lazyLibraries } from './build-libraries.mjs';
import { bundle, replaceFile } from './bundle.mjs';

const packages = {
  name: 'packages',
  setup({ onResolve, onLoad }) {
    // Code from the cache cannot call import(), so it goes through a module that Node has loaded itself.
    onResolve({ filter: /\/import-module\.ts$/ }, () => ({ path: './import-module.cjs', external: true }));
    onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      const external = kind === 'entry-point' || isBuiltin(path) ? undefined : externalFor(path);
      if (!external) return undefined;
      return kind === 'dynamic-import' ? { path: external, namespace: 'lazy' } : { path: external, external: true };
    });
    // A module that exports `then` is a promise of whatever it resolves to.
    onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `import { importModule } from './import-module.ts';
        export const then = (resolve, reject) => importModule(${JSON.stringify(path)}).then(resolve, reject);`,
    }));
  },
};

/** Node takes milliseconds to load each of these, and a plain render imports them without calling them. */
const lazyBuiltins = {
  name: 'lazy-builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(child_process|module|os|v8|worker_threads)$/ }, ({ path, namespace }) =>
      namespace === 'builtin' ? undefined : { path, namespace: 'builtin' },
    );
    onLoad({ filter: /./, namespace: 'builtin' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => /^[a-z]\w*$/i.test(name) && name !== 'default');
      const getters = names.map((name) => `get ${name}() { return require('${path}').${name}; }`);
      return { contents: `module.exports = { ${getters.join(', ')} };` };
    });
  },
};

const PROGRAM = {
  plugins: [lazyLibraries, lazyBuiltins, packages],
  // Without templates, only regular expressions and comments are left for `inAscii`.
  supported: { 'dynamic-import': false, 'template-literal': false },
  platform: 'node',
  format: 'cjs',
  define: { 'import.meta.url': 'importMetaUrl' },
  // The launcher evaluates the file as it is, which saves it a copy.
  banner: { js: `(function (require, importMetaUrl) {'use strict';` },
  footer: { js: '})' },
  // Names are kept, for TILDEFLOW_DEBUG.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
};

/** ASCII is read with no decoding, and takes half the memory. */
const inAscii = (code) =>
  code.replace(/\\\\|\\?([\u0080-\uffff])/g, (match, wide) =>
    wide ? `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}` : match,
  );

export async function buildCli() {
  const [program, launcher, importer] = await Promise.all([
    bundle('runtime/apps/cli/main.ts', PROGRAM).then(inAscii),
    bundle('runtime/apps/cli/launcher.ts', { platform: 'node', format: 'cjs' }),
    bundle('runtime/hosts/node/import-module.ts', { platform: 'node', format: 'cjs' }),
  ]);
  replaceFile('dist/import-module.cjs', importer);
  replaceFile('dist/cli.bundle', `// ${createHash('sha256').update(program).digest('hex')}\n${program}`);
  replaceFile('dist/tildeflow.cjs', launcher, 0o755);
}
