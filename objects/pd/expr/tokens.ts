import { type Atoms, formatNumber, symbolOf, type Word } from '../../../runtime/authoring/index.ts';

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

const hasOpenQuote = (text: string): boolean => text.split('"').length % 2 === 0;

export function tokensOf(args: Atoms, words: readonly Word[]): Token[] {
  const tokens: Token[][] = [];
  for (let index = 0; index < args.length; index++) {
    const [atom, word] = [args[index], words[index]];
    if (typeof atom === 'number') {
      const isParam = typeof word === 'object' && word.kind === 'param';
      tokens.push(isParam ? [{ kind: 'param', text: `$${word.name}`, word: index }] : tokensOfNumber(atom));
      continue;
    }
    let text = symbolOf(atom);
    // A quoted symbol with spaces in it arrives as several atoms.
    for (let isOpen = hasOpenQuote(text); isOpen && index + 1 < args.length;) {
      const next = args[++index];
      const piece = typeof next === 'number' ? formatNumber(next) : symbolOf(next);
      text += piece === ',' ? piece : ` ${piece}`;
      isOpen = !hasOpenQuote(piece);
    }
    tokens.push(tokensOfText(text));
  }
  return tokens.flat();
}
