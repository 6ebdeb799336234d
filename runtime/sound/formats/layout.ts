import type { EncoderSettings, PcmContainer } from './types.ts';

/** Where a file's samples are. */
export interface Placement {
  readonly headerBytes: number;
  /** Undefined if the header does not say, and the samples run to the end. */
  readonly dataBytes: number | undefined;
}

/** How uncompressed samples lie in a file. */
export interface PcmLayout extends Placement {
  readonly rate: number;
  readonly channels: number;
  /** WAV's channel mask, if the header names the speakers. */
  readonly speakers?: number | undefined;
  readonly coding: 'signed' | 'unsigned' | 'float' | 'ulaw' | 'alaw';
  readonly bytesPerSample: number;
  readonly bigEndian: boolean;
}

export const BYTES_PER_SAMPLE = { s16: 2, s24: 3, f32: 4 } as const;

export const isPcm = (kind: string): kind is PcmContainer => ['wav', 'aiff', 'au', 'caf'].includes(kind);

/** WAV is always little-endian, and floats in AIFF never are. */
export const isBigEndian = ({ container, format, bigEndian = true }: EncoderSettings): boolean =>
  container !== 'wav' && (bigEndian || (container === 'aiff' && format === 'f32'));
