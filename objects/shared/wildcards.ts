/** The wildcards of file names and OSC addresses: `*`, `?`, `[a-z]`, `[!a-z]` and `{one,other}`. */

const TOKEN = /\[[^\]]+\]|\{[^}]*\}|[^]/g;

export const hasWildcards = (pattern: string): boolean => /[*?[{]/.test(pattern);

function isInSet(set: string, character: string): boolean {
  const isNegated = set.startsWith('!');
  const ranges = set.slice(Number(isNegated)).match(/[^]-[^]|[^]/g) ?? [];
  return ranges.some((range) => character >= range[0] && character <= range.at(-1)!) !== isNegated;
}

/** Where in `name` a token other than `*` may end, if it begins at `start`. */
function endsOf(token: string, name: string, start: number): number[] {
  if (token.length > 1 && token[0] === '{') {
    const choices = token.slice(1, -1).split(',');
    return choices.filter((choice) => name.startsWith(choice, start)).map((choice) => start + choice.length);
  }
  if (start >= name.length) return [];
  const fits = token.length > 1 ? isInSet(token.slice(1, -1), name[start]) : token === '?' || token === name[start];
  return fits ? [start + 1] : [];
}

/** It follows all ways of matching at once, because a regular expression with many stars can take for ever. */
export function fitsWildcards(pattern: string, name: string): boolean {
  if (!hasWildcards(pattern)) return pattern === name;
  let places = [0];
  for (const token of pattern.match(TOKEN)!) {
    const first = places.reduce((least, place) => Math.min(least, place));
    if (token === '*') places = Array.from({ length: name.length - first + 1 }, (_, i) => first + i);
    else places = [...new Set(places.flatMap((start) => endsOf(token, name, start)))];
    if (places.length === 0) return false;
  }
  return places.includes(name.length);
}
