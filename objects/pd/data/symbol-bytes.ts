/**
 * Pd's symbols are bytes, and a patch may take a character apart. A byte that is no part of a UTF-8 character is
 * kept as the lone surrogate U+DC00 + byte, so that it comes back as it went in.
 */
import { encodeText } from '../../../runtime/authoring/index.ts';

const STRAY_BYTES = 0xdc00;
const NON_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function decoded(latin1: string): string {
  try {
    return decodeURIComponent(latin1.replace(/[^]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    return latin1.replace(/[^]/g, (byte) => String.fromCharCode(STRAY_BYTES + byte.charCodeAt(0)));
  }
}

/** As in C, the symbol ends at a zero. */
export function symbolOfBytes(bytes: Iterable<number>): string {
  let latin1 = '';
  for (const byte of bytes) {
    if ((byte & 0xff) === 0) break;
    latin1 += String.fromCharCode(byte & 0xff);
  }
  return latin1.replace(NON_ASCII, decoded);
}

export const bytesOfSymbol = (symbol: string): number[] =>
  symbol
    .split(/([\udc80-\udcff])/u)
    .flatMap((part, i) => (i % 2 ? part.charCodeAt(0) - STRAY_BYTES : Array.from(encodeText(part))));
