import { MemoryFile } from './bytes.ts';
import { piecesOf } from './samples.ts';
import type { SoundSource } from './types.ts';
import { SoundWriter } from './writer.ts';

/** The audio thread reads only uncompressed sounds. It goes by a file's contents, so the name can stay. */
export function floatWav(sound: SoundSource): Uint8Array {
  const file = new MemoryFile();
  const writer = new SoundWriter(file, { container: 'wav', format: 'f32', rate: sound.rate, channels: sound.channels });
  for (const piece of piecesOf(sound)) writer.write(piece);
  writer.close();
  // The file's buffer has room to spare, which would be copied to the audio thread too.
  return file.bytes.slice();
}
