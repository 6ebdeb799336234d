// Builds dist/browser.js and its worklet. Each stands alone, so that a page can load it with no bundler.
import { readFileSync } from 'node:fs';
import { lazyLibraries, libraryScripts } from './build-libraries.mjs';
import { bundle, inRoot, replaceFile } from './bundle.mjs';

/** Without an export, tools guess that a file is CommonJS. */
const MODULE_MARK = { js: 'export {};' };

/** A worklet never reaches an `import()`, and Vite's dev server adds code that needs a page to any file with one. */
const WITHOUT_IMPORTS = { 'dynamic-import': false };

/** An esbuild plugin that edits the text of some source files. */
const editing = (name, filter, edit) => ({
  name,
  setup: ({ onLoad }) =>
    onLoad({ filter }, ({ path }) => {
      const contents = edit(readFileSync(path, 'utf8'), path);
      return contents === undefined ? undefined : { contents, loader: path.endsWith('.ts') ? 'ts' : 'js' };
    }),
});

/** Our parsers bring their own lexer, and webpack's minifier makes a syntax error of this method of nearley's. */
const withoutLexerErrors = editing('without-lexer-errors', /[\\/]nearley[\\/]lib[\\/]nearley\.js$/, (text) => {
  const method = /^ {4}StreamLexer\.prototype\.formatError = [^]*?^ {4}\}/m;
  if (!method.test(text)) throw new Error('nearley has changed: StreamLexer.formatError was not found');
  return text.replace(method, '');
});

const QUOTED = String.raw`(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")`;
const BEFORE_HELP = String.raw`(?:help|example):|(?:signal|control|dual)\(|argument\(\s*'[^']*',\s*'\w+',`;
const HELP = new RegExp(String.raw`(?<![.\w])(${BEFORE_HELP})\s*${QUOTED}(?=\s*[,)}])`, 'g');

/** The library in a browser shows no help texts. */
const withoutHelp = editing('without-help', /[\\/]objects[\\/].*\.ts$/, (text, path) =>
  path.startsWith(inRoot('objects')) ? text.replace(HELP, "$1''") : undefined,
);

/** Minifying drops the comments that tell a bundler to leave the import of a URL alone. */
const withIgnoreMarks = (text) =>
  text.replace(/\bimport\(([\w$]+)\)/g, 'import(/* @vite-ignore */ /* webpackIgnore: true */ $1)');

const packedName = (file) => `packed/${file}`;

/** Fills in runtime/hosts/worklet/packed-scripts.ts. */
const importingPacked = (files) =>
  editing('packed-scripts', /[\\/]packed-scripts\.ts$/, () => {
    const entries = files.map((file) => `'${file}': () => import('./${packedName(file)}')`);
    return `export const packedScripts = { ${entries.join(', ')} };`;
  });

export async function buildBrowser() {
  const plugins = [lazyLibraries, withoutLexerErrors, withoutHelp];
  const options = { format: 'esm', platform: 'browser', minify: true, plugins };
  const libraries = await libraryScripts();
  const files = ['worklet.js', ...libraries.map(({ file }) => file)];
  const [worklet, library] = await Promise.all([
    bundle('runtime/hosts/worklet/browser-worklet.ts', { ...options, footer: MODULE_MARK, supported: WITHOUT_IMPORTS }),
    bundle('runtime/browser.ts', {
      ...options,
      plugins: [...plugins, importingPacked(files)],
      external: files.map((file) => `./${packedName(file)}`),
    }),
  ]);
  replaceFile('dist/browser.js', withIgnoreMarks(library));
  replaceFile('dist/worklet.js', worklet);
  for (const { file, text } of [{ file: 'worklet.js', text: worklet }, ...libraries]) {
    replaceFile(`dist/${packedName(file)}`, `export default ${JSON.stringify(text)};\n`);
  }
}
