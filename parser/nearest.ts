import { distance } from 'fastest-levenshtein';

const lettersOf = (word: string) => [...word.toLowerCase()].sort().join('');

/** Comparing takes time in the square of the length, and nobody types a longer name. */
const LONGEST_TYPO = 64;

/** "Did you mean …?" for the known word nearest to a misspelt one, if any is near enough. */
export function suggestion(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_TYPO) return undefined;
  let best: string | undefined;
  let least = Math.max(2, Math.ceil(word.length / 3)) + 1;
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    // On a tie, a signal object is the likelier meaning of a word with a tilde.
    const tildeDiffers = candidate.endsWith('~') !== word.endsWith('~');
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    // Swapping two letters is one slip of the hand, though it takes two edits.
    const isSwap = edits === 2 && lettersOf(word) === lettersOf(candidate);
    const apart = (isSwap ? 1 : edits) + (tildeDiffers ? 0.25 : 0);
    if (apart < least && apart < Math.max(word.length, candidate.length)) [best, least] = [candidate, apart];
  }
  return best === undefined ? undefined : `Did you mean "${best}"?`;
}
