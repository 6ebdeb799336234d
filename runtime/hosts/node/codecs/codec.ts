import { interleave } from '../../../sound/formats/samples.ts';
import type { Decoded, Encoder, Ending } from '../../../sound/formats/types.ts';

export interface AsyncEncoder extends Omit<Encoder, 'finish'> {
  finish(): Ending | Promise<Ending>;
}

/** What the libraries return. */
export interface Planes {
  readonly channelData: readonly Float32Array[];
  readonly errors: readonly unknown[];
}

export interface Shape {
  readonly rate: number;
  readonly channels: number;
}

export interface Piece extends Shape {
  readonly samples: Float32Array;
  readonly isDamaged: boolean;
}

/** Planes of another shape than the header gave come from damaged bytes, and are left out. */
export const pieceOf = ({ channelData, errors }: Planes, { rate, channels }: Shape): Piece => ({
  rate,
  channels,
  samples: interleave(channelData.length === channels ? channelData : []),
  isDamaged: errors.length > 0,
});

/** One compressed file on its way through a library. Rate and channels are 0 until its header has been seen. */
export interface Decompressor extends Shape {
  decode(bytes: Uint8Array): Promise<Piece[]>;
  flush(): Promise<Piece[]>;
  /** Judges the whole file, given how many frames came out. */
  fault(frames: number): Decoded['fault'];
  free(): void;
}
