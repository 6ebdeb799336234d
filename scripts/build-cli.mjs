// The command is a small launcher and one CommonJS bundle, which the launcher runs from V8's code cache.
import { createHash } from 'node:crypto';
import { isBuiltin } from 'node:module';
import { bundle, replaceFile } from './bundle.mjs';

/** The packages that a plain render needs. Any other is loaded from node_modules when it is used. */
const BUNDLED = new Set(['commander', 'fastest-levenshtein', 'fft.js', 'moo', 'nearley']);

const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

const packages = {
  name: 'packages',
  setup({ onResolve, onLoad }) {
    // Code from the cache cannot call import(), so it goes through a module that Node has loaded itself.
    onResolve({ filter: /\/import-module\.ts$/ }, () => ({ path: './import-module.cjs', external: true }));
    onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      if (kind === 'entry-point' || isBuiltin(path) || BUNDLED.has(packageOf(path))) return undefined;
      return kind === 'dynamic-import' ? { path, namespace: 'lazy' } : { path, external: true };
    });
    // A module that exports `then` is a promise of whatever it resolves to.
    onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `import { importModule } from './import-module.ts';
        export const then = (resolve, reject) => importModule(${JSON.stringify(path)}).then(resolve, reject);`,
    }));
  },
};

const COMMON_JS = {
  platform: 'node',
  format: 'cjs',
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: { js: `'use strict';const importMetaUrl = require('node:url').pathToFileURL(__filename).href;` },
};

export async function buildCli() {
  const [program, launcher, importer] = await Promise.all([
    bundle('runtime/cli/main.ts', { ...COMMON_JS, plugins: [packages], supported: { 'dynamic-import': false } }),
    bundle('runtime/cli/launcher.ts', { platform: 'node', format: 'cjs' }),
    bundle('runtime/node/import-module.ts', { platform: 'node', format: 'cjs' }),
  ]);
  replaceFile('dist/import-module.cjs', importer);
  replaceFile('dist/cli.cjs', `// ${createHash('sha256').update(program).digest('hex')}\n${program}`);
  replaceFile('dist/tildeflow.cjs', launcher, 0o755);
}
