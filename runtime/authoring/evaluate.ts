import type { Word } from '../../parser/tree.ts';
import type { Box } from './box.ts';
import { type Atom, type Atoms, type Receiver, sendAtoms } from './messages.ts';

/**
 * Sends words as a message box does: commas part messages, a semicolon names the next receiver, and dollars come
 * from `args`. Without `first`, the words start with a receiver's name.
 */
export function evaluate(box: Box, words: readonly Word[], args: Atoms, first?: Receiver): void {
  let target = first;
  let isSkipping = false;
  let atoms: Atom[] = [];
  for (const word of words) {
    if (typeof word === 'object' && (word.kind === 'comma' || word.kind === 'semi')) {
      if (target && atoms.length > 0) sendAtoms(target, atoms);
      atoms = [];
      if (word.kind === 'semi') [target, isSkipping] = [undefined, false];
    } else if (target) atoms.push(box.expand(word, args));
    else if (!isSkipping) {
      target = receiverNamed(box, box.expand(word, args));
      isSkipping = !target;
    }
  }
  if (target && atoms.length > 0) sendAtoms(target, atoms);
}

function receiverNamed(box: Box, name: Atom): Receiver | undefined {
  const channel = typeof name === 'string' ? box.channel(name) : undefined;
  if (channel?.isHeard) return channel;
  box.warn(typeof name === 'string' ? `nothing receives "${name}"` : 'a receiver must be named by a symbol');
  return undefined;
}
