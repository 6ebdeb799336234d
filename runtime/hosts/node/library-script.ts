import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { runInThisContext } from 'node:vm';

/** Runs a library's script from dist/. The engine is synchronous, so it cannot wait for `import()`. */
export function runLibraryScript(file: string): void {
  const filename = join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist', file);
  runInThisContext(readFileSync(filename, 'utf8'), { filename });
}
