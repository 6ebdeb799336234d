import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The entry points, which hand the engine its objects. */
const ENTRY_POINTS = [
  'runtime/{index,browser,objects}.ts',
  'runtime/hosts/node/catalogue.ts',
  'runtime/hosts/worklet/*-{worklet,worker}.ts',
  'runtime/apps/playground/**',
];

/** Everything from text to blocks, which also runs in an AudioWorklet. */
const PORTABLE = ['runtime/{authoring,kernel,math,fourier,control,memory,graph,compiler,engine}/**'];

const noNode = {
  regex: `^(node:|(${builtinModules.join('|')})$)`,
  message: "This code also runs in a browser, which has none of Node's modules.",
};
const noObjects = { regex: '^(\\.\\./)+objects/', message: 'Only entry points import objects/.' };
const nothingOfOurs = { regex: '^(\\.\\./)+(runtime|objects)/', message: 'parser/ imports nothing of ours.' };
const onlyAuthoring = {
  regex: '^(\\.\\./)+(parser/|runtime/(?!authoring/index\\.ts$))',
  message: 'objects/ imports only runtime/authoring/index.ts.',
};

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const NOT_IN_A_WORKLET = 'process Buffer window document performance setTimeout setInterval TextDecoder TextEncoder';

export default defineConfig(
  { ignores: ['dist', 'parser/generated'] },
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
  { files: ['runtime/**'], ignores: ENTRY_POINTS, rules: forbid(noObjects) },
  { files: PORTABLE, rules: forbid(noObjects, noNode) },
  { files: ['parser/**'], rules: forbid(nothingOfOurs, noNode) },
  { files: ['objects/**'], rules: forbid(onlyAuthoring, noNode) },
  {
    files: ['parser/**', 'objects/**', ...PORTABLE],
    rules: { 'no-restricted-globals': ['error', ...NOT_IN_A_WORKLET.split(' ')] },
  },
);
