import { distance } from 'fastest-levenshtein';

/** Comparing takes time in the square of the length, and nobody types a longer name. */
const LONGEST_TYPO = 64;

/** How many slips still leave a word of this length recognisable. */
const slipsAllowed = (length: number) => (length < 3 ? 0 : length < 7 ? 1 : length < 12 ? 2 : 3);

const lettersOf = (word: string) => [...word].sort().join('');
const stemOf = (word: string) => word.toLowerCase().replace(/~$/, '');

/** The known word that a misspelt one most likely stands for, if any is close. Case and a final tilde cost little. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_TYPO) return undefined;
  const stem = stemOf(word);
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const other = stemOf(candidate);
    const allowed = slipsAllowed(Math.max(stem.length, other.length));
    if (Math.abs(other.length - stem.length) > allowed) continue;
    const edits = distance(stem, other);
    // Swapping two letters is one slip of the hand, though it takes two edits.
    const slips = edits === 2 && lettersOf(stem) === lettersOf(other) ? 1 : edits;
    const score = slips + (candidate.endsWith('~') === word.endsWith('~') ? 0 : 0.25);
    if (slips <= allowed && score < least) [best, least] = [candidate, score];
  }
  return best;
}

/** "Did you mean …?", if a known word is close. */
export function suggestion(word: string, known: Iterable<string>): string | undefined {
  const best = nearest(word, known);
  return best === undefined ? undefined : `Did you mean "${best}"?`;
}
