/** Games make many copies of a patch, and only the first needs to be checked and compiled. */
import { decodeText } from '../../parser/encoding.ts';
import { type EngineConfig, withSettings } from '../hosts/worklet/config.ts';
import { isInputPath } from '../sound/formats/index.ts';
import type { DryRun } from './dry-run.ts';

const MOST_KEPT = 16;
const HEADER_BYTES = 128;

const recent = new Map<string, Omit<DryRun, 'config'>>();

/** The seed and a sound's samples change no program. Were one to, the audio thread would notice and compile its own. */
function keyOf({ source, settings, files }: EngineConfig, objects: readonly string[]): string {
  const contentOf = (name: string, bytes: Uint8Array) =>
    isInputPath(name) ? [bytes.length, ...bytes.subarray(0, HEADER_BYTES)] : decodeText(bytes);
  const text = typeof source.content === 'string' ? source.content : decodeText(source.content);
  const contents = Array.from(files ?? [], ([name, bytes]) => [name, contentOf(name, bytes)]).sort();
  return JSON.stringify([source.file, text, { ...settings, seed: 0 }, objects, contents]);
}

/** Where such a patch's AudioParams start may depend on its seed. */
const setsOwnParams = ({ params }: Pick<DryRun, 'params'>, { settings }: EngineConfig) =>
  [...params].some(([name, { value, initial }]) => {
    const given = settings.set?.[name]?.[0] ?? initial;
    return typeof given === 'number' && value !== Math.fround(given);
  });

/** Only for a host whose files are all in the config. */
export function recentOr(config: EngineConfig, objects: readonly string[], run: () => DryRun): DryRun {
  const key = keyOf(config, objects);
  const { config: _, ...found } = { config, ...(recent.get(key) ?? run()) };
  recent.delete(key);
  if (!setsOwnParams(found, config)) recent.set(key, found);
  if (recent.size > MOST_KEPT) recent.delete(recent.keys().next().value!);
  return { ...found, config: withSettings(config, { channels: found.channels }) };
}
