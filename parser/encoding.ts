/** Text to bytes and back, by hand: an AudioWorklet has no TextDecoder or TextEncoder. */

/** Bytes 0x80 to 0x9f. The rest of Windows-1252 is Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const UNITS_PER_CALL = 8192;

function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < units.length; start += UNITS_PER_CALL) {
    text += Reflect.apply(String.fromCharCode, null, units.subarray(start, start + UNITS_PER_CALL)) as string;
  }
  return text;
}

function fromUtf16(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return fromUnits(new Uint16Array(bytes.length >> 1).map((_, index) => view.getUint16(2 * index, littleEndian)));
}

/** UTF-16 shows by its byte-order mark, or by the zero halves of its first two characters. */
function utf16Order([a, b, c, d]: Uint8Array): 'little' | 'big' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'little';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'big';
  return undefined;
}

/** A character of well-formed UTF-8, or else one of the bytes in which Windows-1252 differs from Latin-1. */
const HIGH_BYTES =
  /(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\x9f]/g;

/** Character by character, as an old patch that has been edited since may hold both encodings. */
function fromSingleBytes(bytes: Uint8Array): string {
  return fromUnits(bytes).replace(HIGH_BYTES, (found) =>
    found.length === 1
      ? WINDOWS_1252.charAt(found.charCodeAt(0) - 0x80)
      : decodeURIComponent(found.replace(/[^]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`)),
  );
}

/** UTF-8 or UTF-16, or Windows-1252 where the bytes are neither. A byte-order mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  return (order ? fromUtf16(bytes, order === 'little') : fromSingleBytes(bytes)).replace(/^\ufeff/, '');
}

/** UTF-8. Half a surrogate pair becomes the replacement character. */
export function encodeText(text: string): Uint8Array {
  const latin1 = text.replace(/\P{ASCII}+/gu, (run) =>
    encodeURIComponent(run.replace(/\p{Surrogate}/gu, '\ufffd')).replace(/%(..)/g, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    ),
  );
  return new Uint8Array(latin1.length).map((_, index) => latin1.charCodeAt(index));
}
