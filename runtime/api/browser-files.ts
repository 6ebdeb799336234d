/** An engine reads its files at once and a browser cannot, so they are fetched and decoded before it is made. */
import { PatchError } from '../../parser/diagnostic.ts';
import type { Library } from '../authoring/declaration.ts';
import { rateOf, type EngineConfig } from '../hosts/worklet/config.ts';
import { isInputPath, MemoryFile, openSound } from '../sound/formats/index.ts';
import { wavOf } from './file-contents.ts';
import { FileFinder } from './wanted-files.ts';

/** A patch that makes up new names for ever is not followed for ever. */
const MOST_ROUNDS = 32;

/** Undefined if there is no such file. Many servers answer with their own page in place of a 404. */
async function fetchBeside(patch: URL, path: string): Promise<Uint8Array | undefined> {
  const url = new URL(path.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent), patch);
  if (!url.href.startsWith(new URL('.', patch).href)) return undefined;
  const response = await fetch(url).catch(() => undefined);
  if (response && response.status >= 500) {
    throw new PatchError([{ severity: 'error', message: `cannot fetch ${url.href}: status ${response.status}` }]);
  }
  if (!response?.ok || response.headers.get('content-type')?.startsWith('text/html')) return undefined;
  return new Uint8Array(await response.arrayBuffer());
}

function isReadable(bytes: Uint8Array): boolean {
  try {
    openSound(new MemoryFile(bytes)).close();
    return true;
  } catch {
    return false;
  }
}

/** What the browser cannot decode is left as it is, for the box that reads it to refuse. */
async function decoded(name: string, bytes: Uint8Array, rate: number): Promise<Uint8Array> {
  if (!isInputPath(name) || isReadable(bytes)) return bytes;
  try {
    return wavOf(await new OfflineAudioContext(1, 1, rate).decodeAudioData(bytes.slice().buffer));
  } catch {
    return bytes;
  }
}

/** The config with its sounds decoded, and with the files that a patch from a server wants from its own folder. */
export async function withBrowserFiles(config: EngineConfig, catalogue: readonly Library[], patch?: URL) {
  const files = new Map(config.files);
  const keep = async (name: string, bytes: Uint8Array) => files.set(name, await decoded(name, bytes, rateOf(config)));
  await Promise.all([...files].map(([name, bytes]) => keep(name, bytes)));
  if (!patch?.protocol.startsWith('http')) return { ...config, files };

  async function fetchFirst(paths: readonly string[]): Promise<boolean> {
    for (const path of paths) {
      const bytes = await fetchBeside(patch!, path);
      if (bytes) return Boolean(await keep(path, bytes));
    }
    return false;
  }
  const finder = new FileFinder({ ...config, files }, catalogue);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const found = await Promise.all((await finder.wanted()).map(fetchFirst));
    if (!found.includes(true)) break;
  }
  return { ...config, files };
}
