import type { MessagePort } from 'node:worker_threads';
import type { Compression, EncoderSettings } from '../../../sound/formats/types.ts';

/** Opens one file's conversation with the worker. Each request on `port` gets one reply, in order, until `close`. */
export interface OpenCodecRequest {
  readonly port: MessagePort;
  readonly job: { readonly encode: EncoderSettings } | { readonly decode: Compression };
}

/** Samples to encode, bytes to decode, or the end of the samples. */
export type Request = Float32Array | Uint8Array | 'finish';

export type Reply = { readonly value: unknown } | { readonly error: string };

/** The cells of the memory that both threads see. */
export const Signal = { replies: 0, failed: 1 } as const;
