/** The code that renders a batch's files: tildeflow's own, and that of `--objects` modules. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { realPath } from '../node/real-path.ts';
import { fingerprintOf } from './fingerprint.ts';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*(['"`])(\.\.?\/.*?)\1/g;

export const threadEntry = (): string => createRequire(import.meta.url).resolve('#batch-worker');

/** Such as `0.1.0+5be2a0c4`. The hash tells apart two builds of one version. */
export function productVersion(): string {
  const manifest = readFileSync(createRequire(import.meta.url).resolve('#package'), 'utf8');
  return `${(JSON.parse(manifest) as { version: string }).version}+${fingerprintOf(threadEntry()).slice(0, 8)}`;
}

function importsOf(module: string): string[] {
  try {
    const real = realPath(module);
    return Array.from(readFileSync(real, 'utf8').matchAll(RELATIVE_IMPORT), ([, , specifier]) => {
      try {
        return createRequire(real).resolve(specifier);
      } catch {
        return resolve(dirname(real), specifier);
      }
    });
  } catch {
    // Loading the module reports that it cannot be read.
    return [];
  }
}

/** The modules, and all that they import by relative paths. */
export function filesOfModules(modules: readonly string[] = []): string[] {
  const files = new Set(modules.map((module) => resolve(module)));
  for (const file of files) for (const imported of importsOf(file)) files.add(imported);
  return [...files];
}
