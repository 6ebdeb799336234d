/** Words as the patch language spells them: the reverse of box-text.ts. */
import type { AttributeNode, Word } from '../tree.ts';
import { exactNumber, isNumeral } from '../words.ts';

const SPECIAL = /[^\S ]|[\\"“„”]|\$(?=[\p{L}\d_]|\P{ASCII})/gu;
const EXPR_VARIABLE = /^\$(?:[fisvxy]\d*)(?![\w~]|\P{ASCII})/iu;

export interface SpellingContext {
  /** The params in scope, whose names a plain symbol must not seem to use. */
  readonly params: ReadonlySet<string>;
}

function symbolSpelling(text: string, dollarsAreLive: boolean, { params }: SpellingContext): string {
  const escaped = text.replace(SPECIAL, (found, offset: number) => {
    if (found !== '$') return `\\${found}`;
    const rest = text.slice(offset);
    const isPlain = EXPR_VARIABLE.test(rest) && ![...params].some((name) => rest.startsWith(name, 1));
    return isPlain || (dollarsAreLive && /^.\d/.test(rest)) ? found : '\\$';
  });
  const isOneWord = /^[^ ,;−–]+$/.test(text) && !isNumeral(text);
  if (isOneWord) return escaped.replace(/^@/, '\\@');
  return text.includes('\n') ? escaped.replace(/[ ,;−–]|^@/g, '\\$&') : `"${escaped}"`;
}

export function spell(word: Word, context: SpellingContext): string {
  if (typeof word === 'number') return exactNumber(word);
  if (typeof word === 'string') return symbolSpelling(word, false, context);
  if (word.kind === 'dollar') return symbolSpelling(word.text, true, context);
  return word.kind === 'param' ? `$${word.name}` : word.kind === 'semi' ? ';' : ',';
}

function balances(text: string, [open, close]: string): boolean {
  let depth = 0;
  for (const character of text) if ((depth += character === open ? 1 : character === close ? -1 : 0) < 0) break;
  return depth === 0;
}

/** A whole box, in its brackets or parentheses. */
export function spellBox(
  brackets: '[]' | '()',
  words: readonly Word[],
  attributes: readonly AttributeNode[],
  context: SpellingContext,
): string {
  const spellAll = (words: readonly Word[]) => words.map((word) => spell(word, context));
  let spellings = [
    ...spellAll(words),
    ...attributes.flatMap(({ name, values }) => [`@${name.replace(/[\s\\,;]/g, '\\$&')}`, ...spellAll(values)]),
  ];
  const isBare = (spelling: string) => !spelling.startsWith('"');
  if (!balances(spellings.filter(isBare).join(''), brackets)) {
    const bracket = new RegExp(`[\\${brackets[0]}\\${brackets[1]}]`, 'g');
    spellings = spellings.map((spelling) => (isBare(spelling) ? spelling.replace(bracket, '\\$&') : spelling));
  }
  const text = spellings.map((spelling, i) => (i === 0 || /^[,;]$/.test(spelling) ? '' : ' ') + spelling).join('');
  return brackets[0] + text + brackets[1];
}

/** A param's default, which stands outside any box. */
export function spellAtom(atom: number | string): string {
  if (typeof atom === 'number') return exactNumber(atom);
  return /^\p{L}[\p{L}\d_./-]*$/u.test(atom) ? atom : `"${atom.replace(/[\\"“„”]/g, '\\$&').replaceAll('\n', ' ')}"`;
}

export function spellTime(milliseconds: number): string {
  return milliseconds >= 1000 && milliseconds % 10 === 0 ? `${milliseconds / 1000}s` : `${milliseconds}ms`;
}
