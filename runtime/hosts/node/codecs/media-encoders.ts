/** LAME and libvorbis, which come in one package. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { WasmMediaEncoder } from 'wasm-media-encoders';
import { channelOf } from '../../../sound/formats/samples.ts';

export const packagedWasm = (name: 'mp3' | 'ogg') =>
  readFileSync(createRequire(import.meta.url).resolve(`wasm-media-encoders/wasm/${name}`));

/** The bytes are valid until the library's next call. */
export function encodeWith(
  library: Pick<WasmMediaEncoder<'audio/ogg'>, 'encode'>,
  samples: Float32Array,
  channels: number,
): Uint8Array {
  // To libvorbis, no samples mean the end.
  if (samples.length === 0) return new Uint8Array(0);
  const clipped = samples.map((sample) => Math.max(-1, Math.min(1, sample)));
  return library.encode(Array.from({ length: channels }, (_, channel) => channelOf(clipped, channels, channel)));
}
