import type { Word } from '../../parser/tree.ts';
import { formatNumber } from '../../parser/words.ts';
import type { Atom, Atoms } from '../authoring/messages.ts';
import type { Culprit } from '../control/guard.ts';
import type { LiveCanvas } from './live-canvas.ts';

/** Symbols made by filling in dollars stop at Pd's length, so a loop cannot double one without end. */
const LONGEST_SYMBOL = 1000;

const textOf = (atom: Atom) => (typeof atom === 'number' ? formatNumber(atom) : typeof atom === 'string' ? atom : '');

/**
 * A word's value. Dollars come from a message's `args`, where a missing one is a warning, or else from the canvas's,
 * where it is not. As in Pd, a missing `$2` is 0 by itself and stays as written inside a symbol.
 */
export function expandWord(word: Word, canvas: LiveCanvas, args?: Atoms, culprit?: Culprit): Atom {
  if (typeof word === 'number') return Math.fround(word);
  if (typeof word === 'string') return word;
  if (word.kind === 'param') return canvas.findParam(word.name)?.value ?? 0;
  if (word.kind !== 'dollar') return word.kind === 'semi' ? ';' : ',';

  function lookUp(index: number): Atom | undefined {
    const atom = index === 0 ? canvas.dollarZero : (args ?? canvas.args).at(index - 1);
    if (atom === undefined && args) culprit?.warn(`the message has no $${index}`);
    return atom;
  }
  if (/^\$\d+$/.test(word.text)) return lookUp(Number(word.text.slice(1))) ?? 0;
  const filled = word.text.replace(/\$(\d+)/g, (written, digits) => textOf(lookUp(Number(digits)) ?? written));
  return filled.slice(0, LONGEST_SYMBOL);
}
