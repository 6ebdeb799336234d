import type { Word } from '../../../parser/tree.ts';
import { formatNumber } from '../../../parser/words.ts';
import { type Atom, type Atoms, isFloat } from '../../authoring/messages.ts';
import { giveUpIfTracing, known } from '../../dsp/control/trace.ts';
import type { ErrorSource } from '../messages/budget.ts';
import type { LiveCanvas } from './live-canvas.ts';

/** Symbols made by filling in dollars stop at Pd's length, so a loop cannot double one without end. */
const LONGEST_SYMBOL = 1000;

const textOf = (atom: Atom) => (isFloat(atom) ? formatNumber(known(atom)) : typeof atom === 'string' ? atom : '');

function lookUp(index: number, canvas: LiveCanvas, args?: Atoms, errorSource?: ErrorSource): Atom | undefined {
  const atom = index === 0 ? canvas.dollarZero : (args ?? canvas.args).at(index - 1);
  if (atom === undefined && args) errorSource?.warn(`the message has no $${index}`);
  return atom;
}

/**
 * A word's value. Dollars come from a message's `args`, where a missing one is a warning, or else from the canvas's,
 * where it is not. As in Pd, a missing `$2` is 0 by itself and stays as written inside a symbol.
 */
export function expandWord(word: Word, canvas: LiveCanvas, args?: Atoms, errorSource?: ErrorSource): Atom {
  if (typeof word === 'number') return Math.fround(word);
  if (typeof word === 'string') return word;
  if (word.kind === 'param') {
    giveUpIfTracing();
    return canvas.findParam(word.name)?.value ?? 0;
  }
  if (word.kind !== 'dollar') return word.kind === 'semi' ? ';' : ',';
  const { text } = word;
  // Most are a lone $1, which is worth telling without a pattern.
  const digit = text.length === 2 ? text.charCodeAt(1) - 48 : -1;
  if (text[0] === '$' && digit >= 0 && digit <= 9) return lookUp(digit, canvas, args, errorSource) ?? 0;
  if (/^\$\d+$/.test(text)) return lookUp(Number(text.slice(1)), canvas, args, errorSource) ?? 0;
  const filled = text.replace(/\$(\d+)/g, (written, digits) =>
    textOf(lookUp(Number(digits), canvas, args, errorSource) ?? written),
  );
  return filled.slice(0, LONGEST_SYMBOL);
}
