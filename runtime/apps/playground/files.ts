/** What the page and the server both need to know about a patch's files. */
import { baseName } from '../../authoring/paths.ts';
import { containerOf, isSoundPath } from '../../sound/formats/index.ts';
import { isPcm } from '../../sound/formats/layout.ts';

export { floatWav } from '../../sound/formats/float-wav.ts';
export { symbolsIn } from '../../tools/inspect/symbols.ts';

const PATCH_EXTENSION = /\.(patch|pd)$/i;

export const isPatchFile = (path: string): boolean => PATCH_EXTENSION.test(path);
export const stemOf = (path: string): string => baseName(path).replace(PATCH_EXTENSION, '');

export function isCompressed(path: string): boolean {
  const container = containerOf(path);
  return container ? !isPcm(container) : isSoundPath(path);
}
