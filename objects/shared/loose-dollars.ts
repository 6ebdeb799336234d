/**
 * In Pd, a `$1` that leaves a text in a message is still a dollar, where here it is the symbol of that spelling. So
 * that it prints as a dollar and enters another text as one, it is remembered for as long as its message lasts.
 */
import { formatWord, type Word } from '../../runtime/authoring/index.ts';

let underWay: readonly Word[] = [];

/** `send` is to send these words on as atoms. */
export function withDollarsOf(words: readonly Word[], send: () => void): void {
  const before = underWay;
  underWay = words.filter((word) => typeof word === 'object');
  try {
    send();
  } finally {
    underWay = before;
  }
}

/** The dollar that a symbol came from, or else the symbol. */
export const dollarOr = (symbol: string): Word => underWay.find((word) => formatWord(word) === symbol) ?? symbol;
