/** Which speaker each channel is for, as WAV's channel mask: one bit for each speaker, in the order of the channels. */
import { big, concat, viewOf } from './bytes.ts';

const [LEFT, RIGHT, CENTRE, SUBWOOFER, BACK_LEFT, BACK_RIGHT] = [0x1, 0x2, 0x4, 0x8, 0x10, 0x20];
const [FRONT, BACK, INNER, BACK_CENTRE, SIDES] = [LEFT | RIGHT, BACK_LEFT | BACK_RIGHT, 0xc0, 0x100, 0x600];
const TOP_BACK = 0x3_8000;
const SPEAKER_COUNT = 18;

/** Mono, stereo, 3.0, quad, 5.0, 5.1, 6.1 and 7.1. */
export const usualSpeakers = (channels: number): number =>
  [0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f][channels - 1] ?? 0;

/** For loudness, surround speakers count 1.5 dB more, and the subwoofer not at all (ITU-R BS.1770). */
export function loudnessWeights(channels: number, speakers?: number): number[] {
  const mask = speakers || usualSpeakers(channels);
  const present = Array.from({ length: SPEAKER_COUNT }, (_, bit) => mask & (1 << bit)).filter(Boolean);
  return Array.from({ length: channels }, (_, channel) => {
    const speaker = present[channel] ?? 0;
    return speaker === SUBWOOFER ? 0 : speaker & (BACK | BACK_CENTRE | SIDES | TOP_BACK) ? 1.41 : 1;
  });
}

const [BY_DESCRIPTIONS, BY_BITMAP] = [0, 1];
const DESCRIPTION_BYTES = 20;

/** Those of Core Audio's numbered layouts whose channels are in WAV's order. */
const APPLE_LAYOUTS = new Map([
  [108, FRONT | BACK],
  [113, FRONT | CENTRE],
  [115, FRONT | CENTRE | BACK_CENTRE],
  [117, FRONT | CENTRE | BACK],
  [121, FRONT | CENTRE | SUBWOOFER | BACK],
  [125, FRONT | CENTRE | SUBWOOFER | BACK | BACK_CENTRE],
  [126, FRONT | CENTRE | SUBWOOFER | BACK | INNER],
  [128, FRONT | CENTRE | SUBWOOFER | BACK | SIDES],
  [131, FRONT | BACK_CENTRE],
  [132, FRONT | SIDES],
  [133, FRONT | SUBWOOFER],
  [134, FRONT | SUBWOOFER | BACK_CENTRE],
  [135, FRONT | SUBWOOFER | BACK],
  [136, FRONT | CENTRE | SUBWOOFER],
  [137, FRONT | CENTRE | SUBWOOFER | BACK_CENTRE],
]);

/** From Core Audio's channel layout, which CAF and AIFF files hold. Undefined if no mask can express it. */
export function readAppleLayout(bytes: Uint8Array): number | undefined {
  if (bytes.length < 12) return undefined;
  const view = viewOf(bytes);
  const layout = view.getUint16(0);
  if (layout === BY_BITMAP) return view.getUint32(4);
  if (layout !== BY_DESCRIPTIONS) return APPLE_LAYOUTS.get(layout);
  let mask = 0;
  for (let at = 12; at + DESCRIPTION_BYTES <= bytes.length; at += DESCRIPTION_BYTES) {
    const bit = view.getUint32(at) - 1;
    if (bit < 0 || bit >= SPEAKER_COUNT || 1 << bit <= mask) return undefined;
    mask |= 1 << bit;
  }
  return mask || undefined;
}

export const appleLayout = (speakers: number): Uint8Array =>
  concat([big(2, BY_BITMAP), big(2, 0), big(4, speakers), big(4, 0)]);
