import { packedScripts } from './packed-scripts.ts';

/** The `blob:` URLs of the scripts that were not found beside the library. */
const unpacked = new Map<string, string>();

/**
 * Has `load` take a script from beside the library, and gives its URL. Some bundlers, such as esbuild, leave no
 * copy there, and then its text is imported instead.
 */
export async function loadScript(file: string, locate: () => URL, load: (url: string) => Promise<unknown>) {
  if (!unpacked.has(file)) {
    try {
      const { href } = locate();
      await load(href);
      return href;
    } catch (error) {
      const packed = await packedScripts[file]?.().catch(() => undefined);
      if (!packed) throw error;
      const url = unpacked.get(file) ?? URL.createObjectURL(new Blob([packed.default], { type: 'text/javascript' }));
      unpacked.set(file, url);
    }
  }
  await load(unpacked.get(file)!);
  return unpacked.get(file)!;
}
