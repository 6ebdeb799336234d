// Compiles the nearley grammars into parser/generated/. Run alone: node scripts/grammars.mjs
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import nearley from 'nearley';
import compile from 'nearley/lib/compile.js';
import generate from 'nearley/lib/generate.js';
import nearleyLanguage from 'nearley/lib/nearley-language-bootstrapped.js';

const inParser = (path) => fileURLToPath(new URL(`../parser/${path}`, import.meta.url));

export function compileGrammars() {
  for (const format of ['patch', 'pd']) {
    const parser = new nearley.Parser(nearley.Grammar.fromCompiled(nearleyLanguage));
    parser.feed(readFileSync(inParser(`${format}/grammar.ne`), 'utf8'));
    const target = inParser(`generated/${format}.js`);
    // Renamed into place, so that a test running beside a build never imports half a file.
    writeFileSync(`${target}.${process.pid}`, generate(compile(parser.results[0], {}), 'grammar'));
    renameSync(`${target}.${process.pid}`, target);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) compileGrammars();
