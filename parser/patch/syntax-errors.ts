import { suggestion } from '../nearest.ts';
import { quoted, type Report } from '../report.ts';
import { positionIn, type Token } from './lexer.ts';

type Explanation = readonly [message: string, hint?: string];

const TERMS = ['name', 'object', 'message'];
const KEYWORDS = ['param', 'patch', 'at'];

const FORMS = new Map<string, Explanation>([
  ['param', ['a param is a name, a default and perhaps a range', 'Write it like this: param cutoff 400 20..20000']],
  ['at', ['"at" takes a time, a colon and what to bang', 'Write it like this: at 2s: (1) -> gate']],
  ['patch', ['"patch" takes a name and a body in braces', 'Write it like this: patch voice { … }']],
  ['pd', ['"pd" takes one record in parentheses', 'Write it like this: pd (declare -path sounds)']],
  ['saved', ['"saved" takes one record in parentheses', 'Write it like this: saved (0 0.5 1)']],
]);

const STRAYS = new Map<string, string>([
  [']', 'No "[" is open here.'],
  [')', 'No "(" is open here.'],
  [';', 'A statement ends with its line, and needs no ";".'],
  ['/', 'A comment starts with "#".'],
  ['-', 'A cord is written "->".'],
  ['>', 'A cord is written "->".'],
  ['<', 'Cords run from left to right: a -> b'],
  ['|', 'A cord is written "->".'],
  ['.', 'A port follows its term with no space, as in bed.1 or bed.amp'],
  [':', 'A name is given with "=", as in bed = [noise~]'],
  ['$', 'Outside a box, a param goes by its bare name.'],
  ['@', 'An attribute goes inside its box, as in [noise~ @seed 7]'],
]);

function explainStray({ text }: Token): Explanation {
  if (/\d/.test(text)) return [`${quoted(text)} cannot stand outside a box`, `A message is written (${text}).`];
  const code = text.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return [`${/\p{C}/u.test(text) ? `the character U+${code}` : quoted(text)} does not belong here`, STRAYS.get(text)];
}

function explain(tokens: readonly Token[], failedAt: number): Explanation {
  const [first] = tokens;
  const found = tokens.at(failedAt);
  const previous = failedAt > 0 ? tokens[failedAt - 1] : undefined;
  const form = FORMS.get(first.type);
  if (form && !(first.type === 'at' && failedAt > 3)) {
    const decimal = first.type === 'param' && found && /\d,\d/.test(found.text);
    return decimal ? [`${quoted(found.text)} has a decimal comma`, 'Write decimals with a point, as in 0.5'] : form;
  }
  if (previous?.type === 'name' && failedAt === 1) {
    const word = first.text.toLowerCase();
    const hint = word.length > 3 || word === 'at' ? suggestion(word, KEYWORDS) : undefined;
    if (hint && found?.type !== 'object') return FORMS.get(first.text) ?? [`${quoted(first.text)} is no keyword`, hint];
    if (/^-?\d/.test(found?.text ?? '')) {
      return [`${quoted(first.text)} has arguments but no brackets`, `An object box is written [${first.text} …].`];
    }
  }
  if (found?.type === 'stray') return explainStray(found);
  if (previous && ['arrow', 'comma', 'equals'].includes(previous.type)) {
    return [`a box or a name must follow ${quoted(previous.text)}`];
  }
  if (!found || !previous)
    return [`a statement cannot start with ${quoted(first.text)}`, 'Start with a box or a name.'];
  if (TERMS.includes(found.type)) {
    const hint = failedAt === 1 && first.type === 'name' ? ', or "=" to give a name' : ', or a line break';
    return [`nothing joins ${quoted(previous.text)} to ${quoted(found.text)}`, `Put "->" between them${hint}.`];
  }
  if (found.type === 'equals') return ['only a plain name at the start of a statement can stand before "="'];
  if (found.type === 'port') return ['a term takes only one port'];
  if (found.type === 'open') return ['"{" can only follow "patch name" or a lone [pd name]'];
  return [`${quoted(found.text)} must start a line of its own`];
}

/** Says in plain words why a statement does not parse. */
export function reportSyntaxError(tokens: readonly Token[], failedAt: number, report: Report): void {
  const found = tokens.at(failedAt);
  // The lexer has reported it.
  if (found?.type === 'unclosed') return;
  const last = tokens[tokens.length - 1];
  report.error(found ? positionIn(found) : positionIn(last, last.text.length), ...explain(tokens, failedAt));
}
