import type { Tags } from './tags/tags.ts';

export type PcmContainer = 'wav' | 'aiff' | 'au' | 'caf';
export type Container = PcmContainer | 'flac' | 'mp3' | 'ogg' | 'opus';
export type SampleFormat = 's16' | 's24' | 'f32';
export type Warn = (message: string) => void;

/** A fault of a sound file, or of what was asked of it, in words for the user. */
export class SoundError extends Error {
  override readonly name = 'SoundError';
}

/** A file that may be sound, in a format that cannot be read here. */
export class UnknownFormat extends SoundError {
  constructor(readonly problem: string) {
    super(`${problem}; use WAV, AIFF, FLAC, MP3 or Ogg`);
  }
}

/** A sound file being read. All calls are synchronous, so that an offline render never drops a sample. */
export interface SoundSource {
  readonly rate: number;
  readonly channels: number;
  /** Unknown for a pipe. */
  readonly frames: number | undefined;
  /** WAV's channel mask, if the speakers are known. */
  readonly speakers?: number | undefined;
  /** Fills `into` with interleaved samples and returns the number of frames, which is short only at the end. */
  read(into: Float32Array): number;
  close(): void;
}

/** A sound file being written. It appears under its name only once it is closed. */
export interface SoundSink {
  write(interleaved: Float32Array): void;
  close(): void;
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

/** The length of each part of a `LoopWrap`. */
export const WRAP_FRAMES = 1 << 14;

export interface LoopWrap {
  /** What leads into the file's first frame. Undefined if that is the start of an intro. */
  readonly before?: Float32Array | undefined;
  /** What follows its last frame. */
  readonly after: Float32Array;
}

export interface EncoderSettings {
  readonly container: Container;
  readonly format: SampleFormat;
  readonly rate: number;
  readonly channels: number;
  /** The expected length, which a header needs if it cannot be corrected afterwards. */
  readonly frames?: number | undefined;
  /** Marks the file as a loop, from the frame `loopStart` to its end. */
  readonly loop?: boolean | undefined;
  readonly loopStart?: number | undefined;
  /** What is heard around a loop. A lossy encoder that knows it leaves no click at the join. */
  readonly wrap?: LoopWrap | undefined;
  /** WAV's channel mask. Default: the usual speakers for the number of channels. */
  readonly speakers?: number | undefined;
  readonly tags?: Tags | undefined;
  /** Of a lossy format, in kbit/s over all channels. */
  readonly bitrate?: number | undefined;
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

export type Compression = 'flac' | 'mp3' | 'ogg';

export interface Decoded {
  readonly rate: number;
  readonly channels: number;
  readonly samples: Float32Array;
  /** How many of the bytes were taken. A few bytes can hold minutes of silence, so it may not be all. */
  readonly used: number;
  /** At the end of the file: what was wrong with it, if anything. `unknown` is a codec that is not read. */
  readonly fault?: 'truncated' | 'damaged' | 'unknown' | undefined;
}

export interface Decoder {
  /** Takes the next bytes of the file, or none at its end, until it gives no more samples. */
  decode(bytes: Uint8Array): Decoded;
  close(): void;
}

/** The compressed formats. Their libraries load asynchronously, so it takes a host to offer them like this. */
export interface Codecs {
  encoder(settings: EncoderSettings): Encoder;
  decoder(compression: Compression): Decoder;
}
