import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { ESLint } from 'eslint';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';

const eslint = new ESLint();
const rulesBrokenBy = async (filePath, code) =>
  (await eslint.lintText(code, { filePath }))[0].messages.map(({ ruleId }) => ruleId);

test.each([
  ['runtime/sound/formats/wav.ts', "export * from 'node:fs';", 'tildeflow/layers'],
  ['runtime/sound/formats/wav.ts', "await import('fs');", 'tildeflow/layers'],
  ['runtime/dsp/compiler/compile.ts', "export * from '../../engine/patch/live-box.ts';", 'tildeflow/layers'],
  ['runtime/engine/patch/cords.ts', "export type { Engine } from '../run/engine.ts';", 'tildeflow/layers'],
  ['runtime/engine/run/engine.ts', "export * from '../../../objects/index.ts';", 'tildeflow/layers'],
  ['runtime/new/thing.ts', "export * from '../dsp/math/index.ts';", 'tildeflow/layers'],
  ['parser/index.ts', "export * from '../runtime/dsp/math/index.ts';", 'tildeflow/layers'],
  ['objects/pd/signal/line.ts', "export * from '../../../runtime/engine/run/engine.ts';", 'tildeflow/layers'],
  ['objects/cyclone/index.ts', "export * from '../else/index.ts';", 'tildeflow/layers'],
  ['objects/pd/signal/line.ts', 'export const x = Math.sin(1);', 'no-restricted-properties'],
  ['objects/pd/signal/line.ts', 'export const { exp } = Math;', 'no-restricted-properties'],
  ['objects/pd/signal/line.ts', 'export const x = 10 ** 0.3;', 'no-restricted-syntax'],
  ['runtime/engine/run/engine.ts', 'setTimeout(() => {});', 'no-restricted-globals'],
])('ESLint refuses in %s: %s', async (file, code, rule) => {
  expect(await rulesBrokenBy(file, code)).toEqual([rule]);
});

test('ESLint passes an import of an earlier layer, and Node in a host', async () => {
  expect(await rulesBrokenBy('runtime/engine/run/engine.ts', "export * from '../../dsp/math/index.ts';")).toEqual([]);
  expect(await rulesBrokenBy('runtime/hosts/node/errors.ts', "export * from 'node:fs';")).toEqual([]);
});

/** The files whose code a file runs. Imports of types alone leave nothing behind. */
function importsOf(file) {
  const found = readFileSync(file, 'utf8').matchAll(/^(?:import|export) (?!type )[^;]*?from '(\.[^']*\.ts)'/gm);
  return Array.from(found, ([, path]) => posix.join(posix.dirname(file), path));
}

test('the only circle of imports is that of patches within patches', () => {
  const imports = new Map(globSync('{parser,runtime,objects}/**/*.ts').map((file) => [file, importsOf(file)]));
  function isInCircle(file) {
    const reached = new Set(imports.get(file));
    for (const next of reached) for (const further of imports.get(next) ?? []) reached.add(further);
    return reached.has(file);
  }
  expect([...imports.keys()].filter(isInCircle).sort()).toEqual(
    ['abstraction', 'canvas-messages', 'create-box'].map((name) => `runtime/engine/patch/${name}.ts`),
  );
});
