import type { Atoms, Word } from '../../../runtime/authoring/index.ts';

export type Token = { readonly text: string } & (
  | { readonly kind: 'number'; readonly value: number; readonly isInt: boolean }
  | { readonly kind: 'param'; readonly word: number }
  | { readonly kind: 'name' | 'quoted' | 'dollar' | 'mark' | 'end' }
);

const PIECE =
  /(?<number>0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(?<name>[\p{L}_][\p{L}\d_]*)|(?<quoted>"[^"]*")|(?<dollar>\$[a-z\d]\d*)|<<|>>|[<>=!]=|&&|\|\||\S/giu;

/** Pd writes a number from this size up with an exponent, which makes it a float. */
const FIRST_FLOAT = 1e6;

function tokensOfText(text: string): Token[] {
  return [...text.matchAll(PIECE)].map(({ 0: piece, groups }): Token => {
    if (groups?.number) {
      return { kind: 'number', text: piece, value: Math.fround(Number(piece)), isInt: /^(0x.*|\d+)$/i.test(piece) };
    }
    return { kind: (['name', 'quoted', 'dollar'] as const).find((kind) => groups?.[kind]) ?? 'mark', text: piece };
  });
}

/** The sign stands apart, so that `$f1 -1` subtracts. */
function tokensOfNumber(number: number): Token[] {
  const value = Math.abs(number);
  const text = String(Number(value.toPrecision(7)));
  const token: Token = { kind: 'number', text, value, isInt: Number.isInteger(value) && value < FIRST_FLOAT };
  return number < 0 ? [{ kind: 'mark', text: '-' }, token] : [token];
}

export function tokensOf(args: Atoms, words: readonly Word[]): Token[] {
  return args.flatMap((atom, index): Token[] => {
    if (typeof atom !== 'number') return typeof atom === 'string' ? tokensOfText(atom) : [];
    const word = words[index];
    const isParam = typeof word === 'object' && word.kind === 'param';
    return isParam ? [{ kind: 'param', text: `$${word.name}`, word: index }] : tokensOfNumber(atom);
  });
}
