import moo from 'moo';
import { NUMBER_PATTERN } from '../words.ts';

const WORD_END = String.raw`(?![^\s,;])`;
const head = (pattern: string, next: string): moo.Rule => ({
  match: new RegExp(pattern.replaceAll(' ', String.raw`\s+`) + WORD_END + String.raw`\s*`),
  lineBreaks: true,
  next,
});

/** Tokens are coarse: all the words of a record are one, however many points of an array they hold. */
export function pdLexer(): moo.Lexer {
  const end = { match: /;\s*/, lineBreaks: true, next: 'head' };
  const words = { match: /(?:[^;\\]+|\\[^]?)+/, lineBreaks: true };
  const place = head(`${NUMBER_PATTERN} ${NUMBER_PATTERN}`, 'words');
  return moo.states({
    head: {
      space: { match: /\s+/, lineBreaks: true },
      // Half of all records are cords as Pd saves them, so these are one token, with their end.
      cord: { match: /#X connect \d+ \d+ \d+ \d+;\r?\n/, lineBreaks: true },
      connect: head('#X connect', 'ports'),
      box: head('#X (?:obj|msg|text|floatatom|symbolatom|listbox)', 'place'),
      canvas: head('(?:#N canvas|#X graph)', 'words'),
      restore: head('#X (?:restore|pop)', 'place'),
      contents: head('#X (?:array|scalar)', 'words'),
      saved: head('#[AC]', 'words'),
      directive: head('(?:#N struct|#X (?:declare|coords|goprect|[xy]ticks|[xy]label))', 'words'),
      width: head('#X f', 'words'),
      end,
      words,
    },
    ports: { ports: head(String.raw`\d+ \d+ \d+ \d+`, 'words'), end, words },
    place: { place, end, words },
    words: { end, words },
  });
}
