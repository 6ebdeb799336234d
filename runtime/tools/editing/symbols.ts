/** The names that a patch defines, and every place that uses each. */
import { NAME_PATTERN } from '../../../parser/patch/lexer.ts';
import type { Outline, Span } from './outline.ts';
import type { Stretch } from './problems.ts';

export interface PatchSymbol {
  readonly kind: 'chain' | 'param' | 'definition';
  readonly name: string;
  readonly scope: Scope;
  /** The first is where it is defined. */
  readonly places: Stretch[];
  /** What is between a definition's braces. */
  body?: Scope;
  /** The class of a chain's first box. */
  owner?: string;
}

/** A file, or what stands between one pair of braces. */
interface Scope {
  readonly outer?: Scope;
  readonly symbols: PatchSymbol[];
}

const NAME = new RegExp(`^${NAME_PATTERN}`);
/** The objects whose first symbol after any flags names an abstraction. */
const COPIERS = ['clone', 'voices'];

const isSameSpace = (a: PatchSymbol['kind'], b: PatchSymbol['kind']) => (a === 'definition') === (b === 'definition');

/** Params and definitions are visible inside the braces that they surround. The names of chains are not. */
function visible(scope: Scope | undefined, kind: 'param' | 'definition', name = ''): PatchSymbol | undefined {
  if (!scope) return undefined;
  return scope.symbols.find((one) => one.kind === kind && one.name === name) ?? visible(scope.outer, kind, name);
}

const local = (scope: Scope | undefined, name: string) =>
  scope?.symbols.find((one) => one.kind !== 'definition' && one.name === name);

/** The scope of each span, with the symbols that are defined in it. */
function scopesOf(spans: readonly Span[]): Scope[] {
  let scope: Scope = { symbols: [] };
  return spans.map((span, i) => {
    const [before, after] = [spans[i - 1]?.kind, spans[i + 1]?.kind];
    const isChain = span.kind === 'name' && after === 'equals';
    const kind = before === 'param' ? 'param' : before === 'patch' ? 'definition' : isChain ? 'chain' : undefined;
    if (kind && NAME.test(span.text))
      scope.symbols.push({ kind, name: span.text, scope, places: [span], owner: spans[i + 2]?.owner });
    if (span.kind === 'open') {
      const opened = { outer: scope, symbols: [] };
      if (spans[i - 2]?.kind === 'patch' && scope.symbols.length > 0) scope.symbols.at(-1)!.body = opened;
      scope = opened;
    } else if (span.kind === 'close') scope = scope.outer ?? scope;
    return scope;
  });
}

/** In a formula `$gain-1` is a subtraction, unless a param has that very name. */
function paramAt(text: string, { from }: Span, scope: Scope): PatchSymbol | undefined {
  const parts = (NAME.exec(text.slice(from + 1, from + 200))?.[0] ?? '').split('-');
  const names = parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-'));
  return names.map((name) => visible(scope, 'param', name)).find(Boolean);
}

/** The name of the abstraction that the box around a span opens or copies. */
function abstractionAround(spans: readonly Span[], index: number): Span | undefined {
  let start = index;
  while (start > 0 && spans[start].kind !== 'class' && spans[start - 1].owner === spans[index].owner) start--;
  if (spans[start].kind === 'bracket') start++;
  if (spans[start]?.kind !== 'class') return undefined;
  if (!COPIERS.includes(spans[start].text)) return spans[start];
  const next = spans
    .slice(start + 1, start + 8)
    .find(({ kind, text }) => kind === 'bracket' || (kind === 'symbol' && !text.startsWith('-')));
  return next?.kind === 'symbol' ? next : undefined;
}

/** The span of the class or the abstraction that a place names, if it names one. */
export function objectNameAt({ spans }: Outline, at: number): Span | undefined {
  const index = spans.findIndex(({ kind, from, to }) => from <= at && at <= to && ['class', 'symbol'].includes(kind));
  const span = spans.at(index);
  return index >= 0 && (span!.kind === 'class' || abstractionAround(spans, index) === span) ? span : undefined;
}

export function symbolsOf(text: string, { spans }: Outline): PatchSymbol[] {
  const scopes = scopesOf(spans);

  /** The symbol that a span uses, and how many characters of the span come before its name. */
  function used(span: Span, i: number): [PatchSymbol | undefined, number] {
    const scope = scopes[i];
    const paramOf = (owner: string | undefined) => {
      const symbol = local(visible(scope, 'definition', owner)?.body, span.text.slice(1));
      return symbol?.kind === 'param' ? symbol : undefined;
    };
    switch (span.kind) {
      case 'name':
        return [spans[i - 1]?.kind === 'patch' ? undefined : local(scope, span.text), 0];
      case 'dollar':
        return [paramAt(text, span, scope), 1];
      case 'attribute':
        return [paramOf(abstractionAround(spans, i)?.text), 1];
      case 'port': {
        const box = spans[i - 1];
        return [paramOf(box?.kind === 'name' ? local(scope, box.text)?.owner : box?.owner), 1];
      }
      case 'class':
      case 'symbol':
        return [abstractionAround(spans, i) === span ? visible(scope, 'definition', span.text) : undefined, 0];
      default:
        return [undefined, 0];
    }
  }

  spans.forEach((span, i) => {
    const [symbol, skipped] = used(span, i);
    const from = span.from + skipped;
    if (symbol && symbol.places[0] !== span) symbol.places.push({ from, to: from + symbol.name.length });
  });
  return [...new Set(scopes)].flatMap(({ symbols }) => symbols);
}

export const symbolAt = (symbols: readonly PatchSymbol[], at: number): PatchSymbol | undefined =>
  symbols.find(({ places }) => places.some(({ from, to }) => from <= at && at <= to));

/** Why a symbol cannot take a new name, if it cannot. */
export function refusalToRename(symbol: PatchSymbol, name: string, all: readonly PatchSymbol[]): string | undefined {
  if (NAME.exec(name)?.[0] !== name) return `"${name}" is not a name: use letters, digits, _, ~ and inner hyphens`;
  const encloses = (outer: Scope, inner?: Scope): boolean =>
    inner !== undefined && (inner === outer || encloses(outer, inner.outer));
  const hides = (other: PatchSymbol) =>
    other.kind === symbol.kind &&
    other.kind !== 'chain' &&
    (encloses(other.scope, symbol.scope) || encloses(symbol.scope, other.scope));
  const clashes = (other: PatchSymbol) =>
    other !== symbol &&
    other.name === name &&
    isSameSpace(other.kind, symbol.kind) &&
    (other.scope === symbol.scope || hides(other));
  return all.some(clashes) ? `something else is named "${name}" here` : undefined;
}
