import { isBuiltin } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { faultOfImport, LAYERS, placeOf } from './scripts/layers.mjs';

const ROOT = fileURLToPath(new URL('.', import.meta.url));
const fromRoot = (path) => relative(ROOT, path).replaceAll('\\', '/');

/** Unlike no-restricted-imports, this resolves paths and sees `import()`. */
const layers = {
  create(context) {
    const from = fromRoot(context.filename);
    function faultOf(specifier) {
      if (specifier.startsWith('.'))
        return faultOfImport(from, fromRoot(resolve(dirname(context.filename), specifier)));
      if (isBuiltin(specifier) && placeOf(from) !== 'node')
        return "This code also runs in a browser, without Node's modules.";
      return undefined;
    }
    function check({ source }) {
      const message = typeof source?.value === 'string' && faultOf(source.value);
      if (message) context.report({ node: source, message });
    }
    const kinds = [
      'ImportDeclaration',
      'ImportExpression',
      'ExportNamedDeclaration',
      'ExportAllDeclaration',
      'TSImportType',
    ];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};

const filesThatRun = (place) =>
  LAYERS.filter(({ folder }) => placeOf(`${folder}/`) === place).map(({ folder }) => `${folder}/**`);

const NOT_IN_A_BROWSER = ['process', 'Buffer', 'require'];
const NOT_IN_A_WORKLET = 'window document performance setTimeout setInterval TextDecoder TextEncoder'.split(' ');

/** Their results differ between JavaScript engines, or between runs. */
const NOT_PORTABLE = `sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh
  exp expm1 log log1p log2 log10 pow cbrt hypot random`.split(/\s+/);
const USE_PORTABLE = 'It may give other bytes on another machine: use `portable`, or a seeded stream.';

export default defineConfig(
  { ignores: ['**/dist', 'parser/generated'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      'no-undef': 'off',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{parser,runtime,objects}/**'],
    plugins: { tildeflow: { rules: { layers } } },
    rules: { 'tildeflow/layers': 'error' },
  },
  { files: filesThatRun('browser'), rules: { 'no-restricted-globals': ['error', ...NOT_IN_A_BROWSER] } },
  {
    files: ['objects/**', ...filesThatRun('worklet')],
    rules: { 'no-restricted-globals': ['error', ...NOT_IN_A_BROWSER, ...NOT_IN_A_WORKLET] },
  },
  {
    files: ['objects/**', 'runtime/{dsp,authoring,engine}/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...NOT_PORTABLE.map((property) => ({ object: 'Math', property, message: USE_PORTABLE })),
      ],
      'no-restricted-syntax': [
        'error',
        // Powers of 2 are taken with whole exponents, and so are exact, as squares are.
        {
          selector: 'BinaryExpression[operator="**"][left.value!=2][right.value!=2]:not([left.bigint])',
          message: USE_PORTABLE,
        },
      ],
    },
  },
);
