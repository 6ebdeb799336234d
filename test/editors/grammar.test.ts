import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect, test } from 'vitest';
import manifest from '../../editors/package.json';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const [{ scopeName, path }] = manifest.contributes.grammars;

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read(`editors/${path}`)),
}).loadGrammar(scopeName);

/** Each piece of the text that is not blank, with its innermost scope. */
function tokenize(text) {
  let stack = textmate.INITIAL;
  const pieces = text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => [
      line.slice(startIndex, endIndex).trim(),
      scopes.at(-1).replace('.tildeflow', ''),
    ]);
  });
  return { pieces: pieces.filter(([piece]) => piece), depth: stack.depth };
}

test.each([
  ['[a] # why', '# why', 'comment.line.number-sign'],
  ['(#ff0000)', '#ff0000', 'string.unquoted.message'],
  ['[->]', '->', 'support.function'],
  ['my-osc->[a]', '->', 'keyword.operator.arrow'],
  ['bed = [a]', 'bed', 'variable.other.definition'],
  ['bed => [a]', 'bed', 'variable.other'],
  ['bed.amp', '.amp', 'variable.other.property'],
  ['[lop~\n 400 @seed 7]', '400', 'constant.numeric'],
  ['[noise~ @seed 7]', '@seed', 'entity.other.attribute-name'],
  ['[fexpr~ $x1[-1] * $gain] -> out', '$gain', 'variable.parameter'],
  ['(a (b) ")" \\)) -> out', 'out', 'variable.other'],
  ['param gain 0.5 0..1', '..', 'keyword.operator.range'],
  ['param gain 0.5 0..1', '1', 'constant.numeric'],
  ['at 1.5m: a', '1.5m', 'constant.numeric.time'],
  ['at -> a', 'at', 'variable.other'],
  ['patch voice~ {', 'voice~', 'entity.name.function'],
  ['saved (0 1)', 'saved', 'keyword.other.record'],
])('in %j, %j is %s', (text, piece, scope) => {
  expect(tokenize(text).pieces).toContainEqual([piece, scope]);
});

test('every piece of every shipped patch has a scope, and every box ends', () => {
  const files = readdirSync(new URL('../../patches', import.meta.url), { recursive: true });
  const { pieces, depth } = tokenize(
    files.flatMap((file) => (file.endsWith('.patch') ? read(`patches/${file}`) : [])).join('\n'),
  );
  expect(pieces.length).toBeGreaterThan(1000);
  expect(pieces.filter(([piece, scope]) => scope === 'source' && !/^[a-z]+$/.test(piece))).toEqual([]);
  expect(depth).toBe(1);
});
