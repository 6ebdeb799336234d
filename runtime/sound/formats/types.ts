export type PcmContainer = 'wav' | 'aiff' | 'au' | 'caf';
export type Container = PcmContainer | 'flac' | 'mp3' | 'ogg';
export type SampleFormat = 's16' | 's24' | 'f32';
export type Warn = (message: string) => void;

/** A fault of a sound file, or of what was asked of it, in words for the user. */
export class SoundError extends Error {
  override readonly name = 'SoundError';
}

export interface ByteSource {
  /** Undefined for a pipe, which is read in order and may ignore `position`. */
  readonly size: number | undefined;
  /** Returns the number of bytes read, which is 0 only at the end. */
  read(into: Uint8Array, position: number): number;
  close(): void;
}

/** The bytes given to a sink are valid only during the call. */
export interface ByteSink {
  write(bytes: Uint8Array): void;
  /** Overwrites earlier bytes. A pipe has no such method. */
  writeAt?(bytes: Uint8Array, position: number): void;
}

export interface FileSink extends ByteSink {
  close(): void;
  /** Gives up, leaving any earlier file of that name as it was. */
  discard?(): void;
}

/** Scratch space too large for memory, discarded when closed. */
export interface Spool {
  writeAt(bytes: Uint8Array, position: number): void;
  read(into: Uint8Array, position: number): number;
  close(): void;
}

export interface EncoderSettings {
  readonly container: Container;
  readonly format: SampleFormat;
  readonly rate: number;
  readonly channels: number;
  /** The expected length, which a header needs if it cannot be corrected afterwards. */
  readonly frames?: number | undefined;
  /** Marks the whole of a WAV file as a loop. */
  readonly loop?: boolean | undefined;
  /** Whether `s16` is dithered. Default true. */
  readonly dither?: boolean | undefined;
  /** For AIFF, AU and CAF. Default true. */
  readonly bigEndian?: boolean | undefined;
  /** Gives a WAV file the longer header even if it has no speakers to name. */
  readonly extensible?: boolean | undefined;
}

export interface Ending {
  readonly bytes: Uint8Array;
  /** Replaces the start of the file, now that its length is known. */
  readonly header?: Uint8Array | undefined;
}

/** What an encoder returns is valid until its next call. The bytes do not depend on how the samples are cut up. */
export interface Encoder {
  encode(interleaved: Float32Array): Uint8Array;
  finish(): Ending;
  /** Frees an encoder that will not be finished. */
  abandon?(): void;
}

export type Compression = 'flac' | 'mp3' | 'vorbis' | 'opus';

export interface Decoded {
  readonly rate: number;
  readonly channels: number;
  readonly samples: Float32Array;
  /** How many of the bytes were taken. A few bytes can hold minutes of silence, so it may not be all. */
  readonly used: number;
  /** What was wrong with the bytes, if anything. */
  readonly fault?: 'truncated' | 'damaged' | undefined;
}

export interface Decoder {
  /** Takes the next bytes of the file, or none at its end. */
  decode(bytes: Uint8Array): Decoded;
  close(): void;
}

/** The compressed formats. Their libraries load asynchronously, so it takes a host to offer them like this. */
export interface Codecs {
  encoder(settings: EncoderSettings): Encoder;
  decoder(compression: Compression): Decoder;
}
