import type { EncoderSettings, PcmContainer } from './types.ts';

/** How uncompressed samples lie in a file. */
export interface PcmLayout {
  readonly rate: number;
  readonly channels: number;
  readonly coding: 'signed' | 'unsigned' | 'float' | 'ulaw' | 'alaw';
  readonly bytesPerSample: number;
  readonly bigEndian: boolean;
  readonly headerBytes: number;
  /** Undefined if the header does not say, and the samples run to the end. */
  readonly dataBytes: number | undefined;
}

export const BYTES_PER_SAMPLE = { s16: 2, s24: 3, f32: 4 } as const;

/** WAV's speaker mask for each number of channels: mono, stereo, 3.0, quad, 5.0, 5.1, 6.1 and 7.1. */
export const speakerMask = (channels: number): number =>
  [0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f][channels - 1] ?? 0;

export const isPcm = (kind: string): kind is PcmContainer => ['wav', 'aiff', 'au', 'caf'].includes(kind);

/** WAV is always little-endian, and floats in AIFF never are. */
export const isBigEndian = ({ container, format, bigEndian = true }: EncoderSettings): boolean =>
  container !== 'wav' && (bigEndian || (container === 'aiff' && format === 'f32'));
