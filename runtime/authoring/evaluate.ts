import type { Word } from '../../parser/tree.ts';
import { step } from '../dsp/control/statements.ts';
import type { Box } from './box.ts';
import { type Atom, type Atoms, type Receiver, sendAtoms, type Value } from './messages.ts';

/**
 * Sends words as a message box does: commas part messages, a semicolon names the next receiver, and dollars come
 * from `args`. Without `first`, the words start with a receiver's name.
 */
export function evaluate(box: Box, words: readonly Word[], args: Atoms<Value>, first?: Receiver): void {
  let end = semicolonFrom(words, 0);
  sendUpTo(box, words, 0, end, args, first);
  while (end < words.length) {
    const from = end + 1;
    const to = (end = semicolonFrom(words, from));
    step((given) => sendUpTo(box, words, from, to, given), args);
  }
}

const isMark = (word: Word, kind: 'comma' | 'semi'): boolean => typeof word === 'object' && word.kind === kind;

function semicolonFrom(words: readonly Word[], from: number): number {
  let index = from;
  while (index < words.length && !isMark(words[index], 'semi')) index++;
  return index;
}

/** The words between two semicolons. */
function sendUpTo(
  box: Box,
  words: readonly Word[],
  from: number,
  to: number,
  args: Atoms<Value>,
  given?: Receiver,
): void {
  let target = given;
  let atoms: Atom[] = [];
  for (let i = from; i < to; i++) {
    const word = words[i];
    if (isMark(word, 'comma')) {
      if (target) sendAtoms(target, atoms);
      atoms = [];
    } else if (target) atoms.push(box.expand(word, args as Atoms));
    else {
      target = receiverNamed(box, box.expand(word, args as Atoms));
      if (!target) return;
    }
  }
  if (target) sendAtoms(target, atoms);
}

function receiverNamed(box: Box, name: Atom): Receiver | undefined {
  const channel = typeof name === 'string' ? box.channel(name) : undefined;
  if (channel?.isHeard) return channel;
  box.warn(typeof name === 'string' ? `nothing receives "${name}"` : 'a receiver must be named by a symbol');
  return undefined;
}
