import moo from 'moo';
import { quoted, type Report } from '../report.ts';
import type { Position } from '../tree.ts';

export interface Token extends Position {
  readonly type: string;
  readonly text: string;
}

/** Letters of any script. moo's patterns cannot use \p, so these are the ranges around the blocks of punctuation. */
const LETTER = String.raw`A-Za-z_\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u167f\u1681-\u1fff\u3040-\udfff`;
const NAME_REST = String.raw`[${LETTER}\d~]*(?:-[${LETTER}\d~]+)*`;
export const NAME_PATTERN = `[${LETTER}]${NAME_REST}`;
export const QUOTE_PATTERN = String.raw`"(?:[^"\\\n]|\\.)*"|[“„”](?:[^“„”"\\\n]|\\.)*[“”"]`;
const GAP = String.raw`[^\S\n]`;
const BOUND = String.raw`[-−–+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-−+]?\d+)?`;
const RANGE = String.raw`${BOUND}${GAP}*(?:\.\.|…)${GAP}*${BOUND}`;

/** A keyword is one only where a name could not stand, so `at` and `patch` are fine names. */
const keyword = (word: string, follower: string) => new RegExp(`${word}(?=${GAP}+${follower})`);

function mooLexer(): moo.Lexer {
  const layout = {
    space: /(?:[^\S\n]|\u200b)+/,
    newline: { match: '\n', lineBreaks: true, next: 'main' },
    comment: /#[^\n]*/,
    close: { match: '}', next: 'main' },
  };
  return moo.states({
    main: {
      ...layout,
      arrow: /[-−–—=]>|[→⟶➔➝➞⇒⟹]/,
      // Boxes with nothing nested or escaped are most boxes. The others start with a `bracket`.
      object: /\[[^[\]\\"“„”\n]*\]/,
      message: /\([^()\\"“„”\n]*\)/,
      bracket: /[[(]/,
      param: { match: keyword('param', `[${LETTER}$\\d]`), next: 'param' },
      at: { match: keyword('at', String.raw`(?:[\d$${LETTER}]|[-−.]\d)`), next: 'time' },
      patch: keyword('patch', `[${LETTER}{\\d]`),
      pd: new RegExp(`pd(?=${GAP}*\\()`),
      saved: new RegExp(`saved(?=${GAP}*\\()`),
      name: new RegExp(NAME_PATTERN),
      port: new RegExp(`\\.[${LETTER}\\d]${NAME_REST}`),
      comma: ',',
      equals: '=',
      open: '{',
      stray: /-?\d[\w.]*|[^\n]/,
    },
    param: {
      ...layout,
      range: new RegExp(`(?:${RANGE}|\\[${RANGE}\\])(?![^\\s#}])`),
      word: new RegExp(String.raw`${QUOTE_PATTERN}|(?:[^\s#}\\]|\\.?)+`),
    },
    time: {
      ...layout,
      colon: { match: ':', next: 'main' },
      time: { match: /[^\s:#}[(]+(?: +(?:ms|s|m|h)\b)?/ },
      stray: { match: /[[(]/, next: 'main' },
    },
  });
}

/** The offset just past the bracket that closes the one at `start`, or -1. */
function boxEnd(text: string, start: number): number {
  const [open, close] = text[start] === '[' ? '[]' : '()';
  const landmarks = new RegExp(String.raw`\\[^]|(?<=[\s[(,;])(?:${QUOTE_PATTERN})|[[\]()]`, 'g');
  landmarks.lastIndex = start;
  let depth = 0;
  for (let found = landmarks.exec(text); found; found = landmarks.exec(text)) {
    if (found[0] === open) depth++;
    else if (found[0] === close && --depth === 0) return landmarks.lastIndex;
  }
  return -1;
}

/** The position of the character at `offset` in a token, which may span lines. */
export function positionIn({ file, line, column, text }: Token, offset = 0): Position {
  if (offset === 0) return { file, line, column };
  const lines = text.slice(0, offset).split('\n');
  const start = lines.length > 1 ? 1 : column;
  return { file, line: line + lines.length - 1, column: start + lines[lines.length - 1].length };
}

/** Like `positionIn`, for offsets that only grow: each call takes up where the last one ended. */
export function positionsIn(token: Token): (offset: number) => Position {
  let [rest, passed] = [token, 0];
  return (offset) => {
    const position = positionIn(rest, offset - passed);
    [rest, passed] = [{ ...rest, ...position, text: token.text.slice(offset) }, offset];
    return position;
  };
}

/** Making it takes longer than reading most patches. */
let sharedLexer: (moo.Lexer & { clone(): moo.Lexer }) | undefined;

/** Returns the reader of the next token. A box is one token, with all that is nested in it. */
export function tokenReader(text: string, file: string, report: Report): () => Token | undefined {
  let rest = text;
  // An accent may be typed as a mark of its own. Names are compared without regard to that; file names are not.
  const hasMarks = /[\u0300-\u036f]/.test(text);
  const lexer = (sharedLexer ??= mooLexer() as NonNullable<typeof sharedLexer>).clone().reset(rest);

  function nestedBox({ offset, line, col }: moo.Token): Token {
    const isObject = rest[offset] === '[';
    let end = boxEnd(rest, offset);
    const isClosed = end >= 0;
    if (!isClosed) end = offset + rest.slice(offset).search(/\n|$/);
    const type = !isClosed ? 'unclosed' : isObject ? 'object' : 'message';
    const token = { type, text: rest.slice(offset, end), file, line, column: col };
    if (!isClosed) {
      const hint = `End it with "${isObject ? ']' : ')'}". Brackets inside a box must balance.`;
      report.error(positionIn(token), `the box ${quoted(token.text)} is never closed`, hint);
    }
    const after = positionIn(token, token.text.length);
    rest = rest.slice(end);
    lexer.reset(rest, { ...lexer.save(), line: after.line, col: after.column });
    return token;
  }

  let previous: string | undefined;
  return () => {
    let token = lexer.next();
    while (token?.type === 'space') token = lexer.next();
    if (!token || report.isFull) return undefined;
    if (token.type === 'bracket') return nestedBox(token);
    const isName = token.type === 'name' || (token.type === 'word' && previous === 'param');
    previous = token.type;
    return {
      type: token.type ?? '',
      text: hasMarks && isName ? token.text.normalize() : token.text,
      file,
      line: token.line,
      column: token.col,
    };
  };
}
