import { type Box, formatWord, type Methods, type Word } from '../../../runtime/authoring/index.ts';

/** Runs a saved `#A` record as the message that it is. One that the box does not know is left out, with a warning. */
export function replaySaved(box: Box, { messages = {} }: Methods, words: readonly Word[]): void {
  if (words.length === 0) return;
  const selector = formatWord(words[0]);
  if (Object.hasOwn(messages, selector)) messages[selector](words.slice(1).map((word) => box.expand(word)));
  else box.warn(`the saved record "${selector}" is not understood, and is left out`);
}
