/** Atoms as the text of a symbol. */
import { type Atom, type Atoms, formatNumber } from '../../runtime/authoring/index.ts';

/** Unlike `formatAtom`, it escapes nothing. */
export const plainText = (atom: Atom): string =>
  typeof atom === 'string' ? atom : typeof atom === 'number' ? formatNumber(atom) : '(pointer)';

const LONGEST_SYMBOL = 65536;

/** The result is cut at a length, so that a patch which feeds it back cannot double it without end. */
export const joined = (atoms: Atoms, separator: string): string =>
  atoms.reduce<string>((text, atom, i) => (text + (i ? separator : '') + plainText(atom)).slice(0, LONGEST_SYMBOL), '');
