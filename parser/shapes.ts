import nearley from 'nearley';

/** A statement's parse, or the index of the token at which it fails: their count, if it ends too soon. */
export type Parsed<Shape> = { readonly shape: Shape } | { readonly failedAt: number };

/** The rows of token types seen so far, as a trie. */
interface ShapeTrie<Shape> {
  readonly after: Map<string, ShapeTrie<Shape>>;
  parsed?: Parsed<Shape>;
}

class QuietParser extends nearley.Parser {
  /** Replaces nearley's list of expected tokens, which is slow to make and never shown. */
  reportError(): string {
    return 'syntax error';
  }
}

/**
 * Every parse that the grammar finds for a row of token types. Each token's value is its index. A number is the
 * index of a token that cannot stand where it does.
 */
export function parsesOf<Shape>(grammar: nearley.Grammar, row: readonly string[]): Shape[] | number {
  // With no `end`, nearley would finish a long chain's statement anew after every term.
  const types = [...row, 'end'];
  let fed = 0;
  const lexer = {
    reset: () => undefined,
    save: () => ({}),
    formatError: () => '',
    next: () => (fed < types.length ? { type: types[fed], value: fed++ } : undefined),
  };
  try {
    return new QuietParser(grammar, { lexer: lexer as unknown as nearley.Lexer }).feed('').results as Shape[];
  } catch {
    return fed > row.length ? [] : fed - 1;
  }
}

/**
 * Parses one statement at a time, so that an error spoils only its own. The grammars see token types and answer
 * with token indices. So statements that differ only in their text share one parse, and even a huge file needs few.
 */
export function shapeParser<Shape>(
  rules: nearley.CompiledRules,
): (tokens: readonly { readonly type?: string }[]) => Parsed<Shape> {
  const grammar = nearley.Grammar.fromCompiled(rules);
  const root: ShapeTrie<Shape> = { after: new Map() };
  return (tokens) => {
    let known = root;
    for (const { type = '' } of tokens) {
      let next = known.after.get(type);
      if (!next) known.after.set(type, (next = { after: new Map() }));
      known = next;
    }
    if (known.parsed) return known.parsed;
    const parses = parsesOf<Shape>(
      grammar,
      tokens.map(({ type = '' }) => type),
    );
    if (typeof parses === 'number') return (known.parsed = { failedAt: parses });
    return (known.parsed = parses.length > 0 ? { shape: parses[0] } : { failedAt: tokens.length });
  };
}
