import { decodeText } from '../../parser/encoding.ts';
import type { Word } from '../../parser/tree.ts';
import { wordsOf } from '../../parser/words.ts';

const SEMICOLON = 0x3b;
const BACKSLASH = 0x5c;
const LONGEST_MESSAGE = 1 << 20;

/** The messages of Pd's text form, which a comma or a semicolon ends. A dollar is a plain symbol here. */
export function messagesOf(text: string): (number | string)[][] {
  const messages: (number | string)[][] = [[]];
  const add = (word: Word) => {
    if (typeof word !== 'object') messages.at(-1)!.push(typeof word === 'number' ? Math.fround(word) : word);
    else if (word.kind === 'dollar') add(word.text);
    else messages.push([]);
  };
  wordsOf(text).forEach(add);
  return messages.filter((message) => message.length > 0);
}

/** Puts together the messages of a stream that arrives in arbitrary pieces. */
export class FudiStream {
  private pending: number[] = [];
  private isEscaped = false;
  private isSkipping = false;

  constructor(private readonly warn: (message: string) => void) {}

  /** The messages that these bytes complete. */
  take(bytes: Uint8Array): (number | string)[][] {
    const texts: string[] = [];
    for (const byte of bytes) {
      if (byte === SEMICOLON && !this.isEscaped) {
        if (!this.isSkipping) texts.push(decodeText(Uint8Array.from(this.pending)));
        [this.pending, this.isSkipping] = [[], false];
      } else if (!this.isSkipping && this.pending.push(byte) > LONGEST_MESSAGE) {
        this.warn('dropped a message of more than a megabyte');
        [this.pending, this.isSkipping] = [[], true];
      }
      this.isEscaped = byte === BACKSLASH && !this.isEscaped;
    }
    return texts.flatMap(messagesOf);
  }
}
