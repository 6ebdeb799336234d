// Writes the declarations of the entry points, and of only those files that they lead to.
import { posix } from 'node:path';
import { inRoot, replaceFile } from './bundle.mjs';

const ENTRY_POINTS = ['runtime/index.ts', 'runtime/browser.ts', 'runtime/objects.ts'];
const RELATIVE_IMPORT = /(?:\bfrom |\bimport\(?\s*)['"](\.[^'"]*\.ts)['"]/g;

export async function buildTypes() {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(inRoot('tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, inRoot('.'));
  const declaring = { ...options, noEmit: false, declaration: true, emitDeclarationOnly: true, noCheck: true };
  const program = ts.createProgram([...ENTRY_POINTS, 'runtime/raw.d.ts'].map(inRoot), declaring);
  const reached = new Set(ENTRY_POINTS);
  for (const file of reached) {
    const { emitSkipped } = program.emit(program.getSourceFile(inRoot(file)), (_, text) => {
      replaceFile(`dist/types/${file.replace(/\.ts$/, '.d.ts')}`, text);
      for (const [, path] of text.matchAll(RELATIVE_IMPORT)) reached.add(posix.join(posix.dirname(file), path));
    });
    if (emitSkipped) throw new Error(`cannot write the declarations of ${file}`);
  }
}
