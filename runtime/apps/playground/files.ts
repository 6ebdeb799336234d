/** What the page and the server both need to know about a patch's files. */
import type { PatchTree } from '../../../parser/tree.ts';
import type { SoundSource } from '../../authoring/environment.ts';
import { baseName } from '../../authoring/paths.ts';
import { containerOf, isSoundPath, MemoryFile, piecesOf, SoundWriter } from '../../sound/formats/index.ts';
import { isPcm } from '../../sound/formats/layout.ts';

const PATCH_EXTENSION = /\.(patch|pd)$/i;

export const isPatchFile = (path: string): boolean => PATCH_EXTENSION.test(path);
export const stemOf = (path: string): string => baseName(path).replace(PATCH_EXTENSION, '');

export function isCompressed(path: string): boolean {
  const container = containerOf(path);
  return container ? !isPcm(container) : isSoundPath(path);
}

/** The audio thread reads only uncompressed sounds. It goes by a file's contents, so the name can stay. */
export function floatWav(sound: SoundSource): Uint8Array {
  const file = new MemoryFile();
  const writer = new SoundWriter(file, { container: 'wav', format: 'f32', rate: sound.rate, channels: sound.channels });
  for (const piece of piecesOf(sound)) writer.write(piece);
  writer.close();
  return file.bytes;
}

/** The symbols in a patch's boxes, among which are the names of its abstractions and sounds. */
export function symbolsIn({ boxes, definitions }: PatchTree): string[] {
  const own = boxes.flatMap((box) => {
    if (box.kind === 'subpatch') return symbolsIn(box.body);
    if (box.kind === 'param') return box.initial;
    return box.kind === 'object' || box.kind === 'message' ? box.words : [];
  });
  return [...own.filter((word) => typeof word === 'string'), ...[...definitions.values()].flatMap(symbolsIn)];
}
