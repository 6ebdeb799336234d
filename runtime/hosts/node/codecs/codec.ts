import type { Decoded } from '../../../sound/formats/types.ts';

export interface Planes {
  readonly channelData: readonly Float32Array[];
  readonly errors: readonly unknown[];
}

/** One compressed file on its way through a library. Rate and channels are 0 until its header has been seen. */
export interface Decompressor {
  readonly rate: number;
  readonly channels: number;
  decode(bytes: Uint8Array): Promise<Planes[]>;
  flush(): Promise<Planes[]>;
  /** Judges the whole file, given how many frames came out. */
  fault(frames: number): Decoded['fault'];
  free(): void;
}
