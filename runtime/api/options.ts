/** From what a program gives the library, which may not have been type-checked, to what the engine takes. */
import { isPdVersion } from '../../parser/compatibility.ts';
import type { Library } from '../authoring/declaration.ts';
import { engineSettingsOf, type PatchSource } from '../engine/patch/options.ts';
import { userLibrary } from '../hosts/worklet/own-objects.ts';
import type { EngineConfig, PatchSettings } from '../hosts/worklet/config.ts';
import { lengthOf } from '../tools/midi/stream.ts';
import { bytesOfFile } from './file-contents.ts';
import type { Platform } from './platform.ts';
import type { CommonOptions, Message, NodeAccess, PatchOptions, Source, Value } from './types.ts';

export function checkWhole(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${String(value)}`);
}

export function framesIn(duration: number, rate: number): number {
  if (typeof duration === 'number' && duration >= 0) return Math.round(duration * rate);
  throw new RangeError(`a duration is a number of seconds, not ${String(duration)}`);
}

export function checkedMessage(given: Value | Message): Message {
  const values: readonly unknown[] = Array.isArray(given) ? given : [given];
  return values.map((value) => {
    if (typeof value === 'string' || Number.isFinite(value)) return value as Value;
    throw new TypeError(`a message holds finite numbers and strings, not ${String(value)}`);
  });
}

export function checkTime(time: number): void {
  if (!Number.isFinite(time)) throw new TypeError(`a time is a finite number of seconds, not ${String(time)}`);
}

export function checkedMidi(given: ArrayLike<number>): number[] {
  const bytes = Array.from(given ?? []);
  const isExclusive = bytes[0] === 0xf0 && bytes.at(-1) === 0xf7;
  const data = bytes.slice(1, isExclusive ? -1 : undefined);
  const isWhole = isExclusive || (bytes[0] >= 0x80 && bytes[0] !== 0xf0 && bytes.length === lengthOf(bytes[0]));
  if (isWhole && bytes.every((byte) => byte === (byte & 255)) && data.every((byte) => byte < 0x80)) return bytes;
  throw new TypeError(`give one whole MIDI message, such as [144, 60, 100], not [${bytes.slice(0, 8).join(', ')}]`);
}

export function checkedSamples(samples: Float32Array): Float32Array {
  const isList = typeof samples === 'object' && samples?.length > 0;
  if (!isList) throw new TypeError('a table is filled from a Float32Array of at least one sample');
  const copy = new Float32Array(samples);
  const bad = copy.findIndex((sample) => !Number.isFinite(sample));
  if (bad >= 0) throw new TypeError(`a table holds finite numbers, and sample ${bad} is ${String(samples[bad])}`);
  return copy;
}

export const mapValues = <From, To>(record: Readonly<Record<string, From>> = {}, map: (from: From) => To) =>
  Object.entries(record).map(([name, value]): [string, To] => [name, map(value)]);

export const filesOf = (files: CommonOptions['files']): EngineConfig['files'] =>
  new Map(Object.entries(files ?? {}).map(([name, content]) => [name, bytesOfFile(name, content)]));

export async function patchSourceOf(source: Source, platform: Pick<Platform, 'find'>): Promise<PatchSource> {
  if (source instanceof URL) return platform.find(source);
  if (typeof source === 'string') {
    if (/\n|\]\s*[-=]>/.test(source)) throw new TypeError("a string names a patch's file; give its text as { text }");
    return platform.find(source);
  }
  const { text, file = 'patch' } = Object(source) as Partial<typeof source>;
  if (typeof text === 'string' || text instanceof Uint8Array) return { file, content: text };
  throw new TypeError('a patch is given by its path, by its URL, or as { text }');
}

export function checkCommonOptions({
  rate,
  channels,
  inputChannels,
  seed,
}: Pick<PatchOptions, 'rate' | 'channels' | 'inputChannels' | 'seed'>): void {
  checkWhole('rate', rate, 1000, 768_000);
  checkWhole('channels', channels, 1, 1024);
  checkWhole('inputChannels', inputChannels, 1, 1024);
  checkWhole('seed', seed, 0, 2 ** 32 - 1);
}

export function patchSettingsOf(options: Omit<PatchOptions, 'objects'> & NodeAccess): PatchSettings {
  const { paths, allowRead, allowWrite, allowNet, libraries = [] } = options;
  checkCommonOptions(options);
  if (!Array.isArray(libraries)) throw new TypeError("libraries is a list of names, such as ['else']");
  if (options.compatibility !== undefined && !isPdVersion(options.compatibility)) {
    throw new RangeError(
      `compatibility is a version of Pd, such as the number 0.53, not ${String(options.compatibility)}`,
    );
  }
  const set = Object.fromEntries(mapValues(options.set, checkedMessage));
  return { ...engineSettingsOf({ ...options, set }), paths, allowRead, allowWrite, allowNet };
}

export function configOf(source: PatchSource, rate: number, options: CommonOptions & NodeAccess): EngineConfig {
  const { outputFolder, files } = options;
  return { source, settings: patchSettingsOf({ ...options, rate }), outputFolder, files: filesOf(files) };
}

export async function catalogueOf(objects: PatchOptions['objects'] = [], platform: Platform): Promise<Library[]> {
  const own = objects.map(async (object) =>
    typeof object === 'string' || object instanceof URL
      ? platform.importObjects(platform.urlOf(object))
      : userLibrary('the objects option', [object]),
  );
  return [...platform.catalogue, ...(await Promise.all(own))];
}
