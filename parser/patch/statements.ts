/** Cuts a `.patch` file into statements, parses each, and nests them by their braces. */
import { DEEPEST_NESTING } from '../draft.ts';
import rules from '../generated/patch.js';
import type { Report } from '../report.ts';
import { shapeParser } from '../shapes.ts';
import { positionIn, type Token, tokenReader } from './lexer.ts';
import { reportSyntaxError } from './syntax-errors.ts';

/** The terms between two arrows, and the arrow before them. Here and in `Shape`, numbers are token indices. */
export interface Place {
  readonly arrow?: number;
  readonly terms: readonly { readonly token: number; readonly port?: number }[];
}

/** What grammar.ne makes of a statement. */
type Shape =
  | { readonly kind: 'chain'; readonly name?: number; readonly time?: number; readonly places: readonly Place[] }
  | { readonly kind: 'subpatch'; readonly name?: number; readonly box: number }
  | { readonly kind: 'param' | 'definition' | 'close' | 'record' | 'saved' };

export interface Statement {
  readonly shape: Shape | { readonly kind: 'remark' } | { readonly kind: 'broken' };
  readonly tokens: readonly Token[];
  /** What stands between its braces. */
  readonly body?: Statement[];
}

/** Calls `take` with the tokens of each statement, and before that with each comment on its lines. */
function splitStatements(next: () => Token | undefined, take: (tokens: Token[]) => void): void {
  let tokens: Token[] = [];
  const commentsBelow: Token[] = [];
  let lineEnded = false;
  const finish = () => {
    if (tokens.length > 0) take(tokens.slice());
    for (const comment of commentsBelow) take([comment]);
    tokens.length = 0;
    commentsBelow.length = 0;
  };
  for (let token = next(); token; token = next()) {
    const { type } = token;
    if (type === 'newline') lineEnded = true;
    else if (type === 'comment') {
      if (lineEnded) commentsBelow.push(token);
      else take([token]);
    } else {
      const last = tokens.at(-1)?.type;
      const goesOn = last === 'arrow' || last === 'comma' || type === 'arrow' || type === 'open';
      if (type === 'close' || (lineEnded && !goesOn)) finish();
      // An arrow left hanging must not swallow the definition on the next line.
      const name = type === 'equals' && tokens.length > 1 && tokens[tokens.length - 2].line < token.line;
      if (name && last === 'name') {
        const label = tokens.splice(-1);
        finish();
        tokens = label;
      }
      lineEnded = false;
      tokens.push(token);
      if (type === 'open' || type === 'close') finish();
    }
  }
  finish();
}

export function readStatements(text: string, file: string, report: Report): Statement[] {
  const parseStatement = shapeParser<Shape>(rules);
  const top: Statement[] = [];
  const open: { brace: Token; body: Statement[] }[] = [];

  function shapeOf(tokens: Token[]): Statement['shape'] {
    if (tokens[0].type === 'comment') return { kind: 'remark' };
    const parsed = parseStatement(tokens);
    if ('shape' in parsed) return parsed.shape;
    reportSyntaxError(tokens, parsed.failedAt, report);
    return { kind: 'broken' };
  }

  splitStatements(tokenReader(text, file, report), (tokens) => {
    const shape = shapeOf(tokens);
    const last = tokens[tokens.length - 1];
    const statements = open.at(-1)?.body ?? top;
    if (shape.kind === 'close') {
      if (!open.pop()) report.error(positionIn(last), 'this "}" closes nothing');
    } else if (last.type === 'open') {
      const body: Statement[] = [];
      if (open.length !== DEEPEST_NESTING) statements.push({ shape, tokens, body });
      else report.error(positionIn(last), `braces are nested more than ${DEEPEST_NESTING} deep`);
      open.push({ brace: last, body });
    } else statements.push({ shape, tokens });
  });
  for (const { brace } of open) report.error(positionIn(brace), 'this "{" is never closed', 'End it with "}".');
  return top;
}
