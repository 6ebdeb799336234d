import { COMMA, SEMI, type Word } from '../tree.ts';
import { exactNumber, formatWord, isNumeral, spellingsOf, symbolOrDollar, unescape } from '../words.ts';

/** Pd escapes a box's text once more when it saves it: `\$1` and `\;` are live, `\\\$1` and `\\\;` are symbols. */
function savedWord(spelling: string): Word {
  if (isNumeral(spelling)) return Number(spelling);
  const inBox = spelling.includes('\\') ? unescape(spelling) : spelling;
  if (inBox === ';') return SEMI;
  return inBox === ',' ? COMMA : symbolOrDollar(inBox);
}

/** The words of a record. A bare comma ends them: what follows is the box's width, `, f 40`. */
export function savedWords(text: string): Word[] {
  const spellings = spellingsOf(text);
  const comma = spellings.indexOf(',');
  if (comma >= 0) spellings.length = comma;
  return spellings.map(savedWord);
}

/** The reverse of `savedWord`. */
export function savedSpelling(word: Word): string {
  if (typeof word === 'number') return exactNumber(word);
  let inBox;
  if (typeof word === 'string') inBox = word.replace(/\\|\$(?=\d)|^[,;]$/g, '\\$&');
  else inBox = word.kind === 'dollar' ? word.text.replaceAll('\\', '\\\\') : formatWord(word);
  return isNumeral(inBox) ? `\\${inBox}` : inBox.replace(/[\s,;\\$]/g, '\\$&');
}
