/** Where an MP3 frame's side information ends, and the Xing tag of a first frame begins. */
export function tagOffset(header: Uint8Array): number {
  const mpeg1 = isMpeg1(header);
  return 4 + (isMono(header) ? (mpeg1 ? 17 : 9) : mpeg1 ? 32 : 17);
}

export const isMpeg1 = (header: Uint8Array): boolean => (header[1] & 0x08) !== 0;

export const isMono = (header: Uint8Array): boolean => header[3] >> 6 === 3;

export const HAS_FRAME_COUNT = 1;
export const HAS_BYTE_COUNT = 2;
