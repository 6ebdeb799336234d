/** Messages of any kind, as a selector and its atoms. */
import type { Atoms, Methods } from '../../../runtime/authoring/index.ts';

export type Message = readonly [selector: string, atoms: Atoms];

/** Methods that hand over every message with its selector. */
export const anyMessage = (take: (message: Message) => void): Methods => ({
  bang: () => take(['bang', []]),
  float: (value) => take(['float', [value]]),
  symbol: (value) => take(['symbol', [value]]),
  pointer: (value) => take(['pointer', [value]]),
  list: (atoms) => take(['list', atoms]),
  anything: (selector, atoms) => take([selector, atoms]),
});

/** The message that a message box with these atoms would send. */
export function messageOf(atoms: Atoms): Message {
  if (typeof atoms[0] === 'string') return [atoms[0], atoms.slice(1)];
  return [['bang', 'float'][atoms.length] ?? 'list', atoms];
}

export const atomsOf = ([selector, atoms]: Message): Atoms =>
  ['bang', 'float', 'symbol', 'pointer', 'list'].includes(selector) ? atoms : [selector, ...atoms];
