/** Where everything is in a patch's text, whether or not that is finished. Highlighting, completion and help use it. */
import { tokenReader } from '../../../parser/patch/lexer.ts';
import { Report } from '../../../parser/report.ts';
import { isNumeral } from '../../../parser/words.ts';

export interface Span {
  /** A token of the lexer's, or inside a box: `class`, `attribute`, `number`, `dollar`, `symbol` or `bracket`. */
  readonly kind: string;
  readonly text: string;
  readonly from: number;
  readonly to: number;
  /** In an object box, that box's class. On a name or a port, the class that a cord into it reaches. */
  readonly owner?: string;
}

export interface Outline {
  readonly spans: readonly Span[];
  readonly params: readonly string[];
  /** Of `patch NAME { … }`. */
  readonly definitions: readonly string[];
  /** The class of the first box of each named chain. */
  readonly names: ReadonlyMap<string, string | undefined>;
}

const WORD = /\$[\p{L}\d_]*|[,;]|(?:[^\s,;$\\]|\\[^]?)+/gu;
const PD_RECORD = /(#[NXA](?:\s+[a-z]+)?(?:\s+-?\d+){0,2})((?:[^;\\]|\\[^]?)*)/g;

const spanAt = (kind: string, text: string, from: number, owner?: string): Span => ({
  kind,
  text,
  from,
  to: from + text.length,
  owner,
});

function kindOfWord(word: string): string {
  if (isNumeral(word)) return 'number';
  if (/^\\?\$/.test(word)) return 'dollar';
  return word.startsWith('@') ? 'attribute' : 'symbol';
}

function wordSpans(text: string, from: number, kind: 'object' | 'message'): Span[] {
  const words = [...text.matchAll(WORD)];
  const owner = kind === 'object' ? words.at(0)?.[0] : undefined;
  return words.map(({ 0: word, index }, i) => {
    const own = kindOfWord(word);
    const shown = own !== 'symbol' ? own : kind === 'message' ? kind : i === 0 ? 'class' : own;
    return spanAt(shown, word, from + index, owner);
  });
}

function boxSpans(text: string, from: number, isClosed: boolean): Span[] {
  const inside = wordSpans(text.slice(1, isClosed ? -1 : undefined), from + 1, text[0] === '[' ? 'object' : 'message');
  const bracket = (at: number) => spanAt('bracket', text[at], from + at, inside.at(0)?.owner);
  return [bracket(0), ...inside, ...(isClosed ? [bracket(text.length - 1)] : [])];
}

function patchSpans(text: string): Span[] {
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const next = tokenReader(text, '', new Report());
  const spans: Span[][] = [];
  for (let token = next(); token; token = next()) {
    const from = lineStarts[token.line - 1] + token.column - 1;
    const { type } = token;
    if (['object', 'message', 'unclosed'].includes(type)) spans.push(boxSpans(token.text, from, type !== 'unclosed'));
    else spans.push([spanAt(type === 'word' && isNumeral(token.text) ? 'number' : type, token.text, from)]);
  }
  return spans.flat();
}

function pdSpans(text: string): Span[] {
  return [...text.matchAll(PD_RECORD)].flatMap(({ 1: head, 2: rest, index }) => {
    const from = index + head.length;
    const kind = /obj|msg/.exec(head)?.[0];
    const body = kind ? wordSpans(rest, from, kind === 'obj' ? 'object' : 'message') : [spanAt('comment', rest, from)];
    return [spanAt('bracket', head, index), ...body];
  });
}

export function outlineOf(text: string): Outline {
  const spans = /^\s*#N\s+(canvas|struct)\s/.test(text) ? pdSpans(text) : patchSpans(text);
  const after = (keyword: string) => spans.filter((_, i) => spans[i - 1]?.kind === keyword).map((span) => span.text);
  const names = new Map<string, string | undefined>();
  spans.forEach((span, i) => {
    if (span.kind === 'name' && spans[i + 1]?.kind === 'equals') names.set(span.text, spans[i + 2]?.owner);
  });
  let owner: string | undefined;
  const resolved = spans.map((span) => {
    if (span.kind !== 'port' && span.text !== '.') owner = span.kind === 'name' ? names.get(span.text) : span.owner;
    return { ...span, owner };
  });
  return { spans: resolved, params: after('param'), definitions: after('patch'), names };
}

/** The span that holds a place. Between two, the one on that `side`. */
export const spanAround = ({ spans }: Outline, at: number, side: -1 | 1): Span | undefined =>
  spans.find(({ from, to }) => (side < 0 ? from < at && at <= to : from <= at && at < to));
