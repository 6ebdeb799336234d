/** Where in a text a diagnostic is shown, and the edit that mends it. */
import type { Diagnostic } from '../../../parser/diagnostic.ts';

export interface Stretch {
  readonly from: number;
  readonly to: number;
}

const restOfLine = (text: string, from: number) => /^.*/.exec(text.slice(from, from + 1000))![0];

/** The box or the word that starts at `from`. */
export function termAt(text: string, from: number): Stretch {
  return { from, to: from + /^(\[[^\]]*\]?|\([^)]*\)?|[^\s\],)]*)/.exec(restOfLine(text, from))![0].length };
}

/** For a hint of the form "Did you mean …?": the misspelt word, which the message quotes, and its replacement. */
export function fixOf({ message, hint = '' }: Diagnostic, text: string, from: number) {
  const right = /Did you mean "[@$]?(.+?)"\?/.exec(hint)?.[1];
  const wrong = [...message.matchAll(/"[@$]?(.+?)"/g)].at(-1)?.[1];
  if (right === undefined || wrong === undefined) return undefined;
  const words = restOfLine(text, from).matchAll(/[^\s[\](),;@$]+/g);
  // A port follows its box's name after a dot.
  const word = [...words].find(
    ([found]) => found === wrong || found.endsWith(`.${wrong}`) || found.startsWith(`${wrong}.`),
  );
  if (!word) return undefined;
  const start = from + word.index + (word[0].startsWith(wrong) ? 0 : word[0].length - wrong.length);
  return { from: start, to: start + wrong.length, text: right };
}
