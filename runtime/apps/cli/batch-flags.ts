import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';
import { isNumeral } from '../../../parser/words.ts';
import { MOST_ITEMS } from '../../hosts/batch/plan.ts';
import { addressSpaceCap } from '../../hosts/node/address-space.ts';
import { UsageError } from '../../hosts/node/errors.ts';
import type { Values } from '../../hosts/render/settings.ts';
import { atomsOf, MOST_SEED, nameAndValue, wholeNumber } from './values.ts';

/** `1..4` or `0..1:0.25` as each of its numbers. Any other text stands for itself. */
function expand(text: string): string[] {
  const [, ...parts] = /^\s*(.+?)\.\.(.+?)(?::(.+?))?\s*$/.exec(text) ?? [];
  if (!isNumeral(parts[0] ?? '') || !isNumeral(parts[1])) return [text];
  const [from, to, step] = [Number(parts[0]), Number(parts[1]), Number(parts[2] ?? 1)];
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(count >= 1 && count <= MOST_ITEMS)) {
    throw new InvalidArgumentError(`A range runs upwards, with at most ${MOST_ITEMS} values: 1..100 or 0..1:0.25.`);
  }
  // Rounded at the step's scale, so that -0.3..0.3:0.1 passes through 0 and not 5e-17.
  const decimals = Math.min(100, Math.max(0, 9 - Math.floor(Math.log10(Math.abs(step)))));
  return Array.from({ length: count }, (_, index) => String(Number((from + index * step).toFixed(decimals))));
}

export const seeds = (text: string): number[] => text.split(',').flatMap(expand).map(wholeNumber(0, MOST_SEED));

export function sweep(text: string, earlier = new Map<string, Values[]>()): Map<string, Values[]> {
  const [name, list] = nameAndValue(text, 'density=100,400,1600');
  const values = list.split(',').flatMap(expand).map(atomsOf);
  if (values.some((value) => value.length === 0)) throw new InvalidArgumentError('One of the values is empty.');
  return earlier.set(name, [...(earlier.get(name) ?? []), ...values]);
}

/** Not commander's InvalidArgumentError, which would print the URL with its password. */
function queueUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^rediss?:$/.test(url.protocol) && url.hostname) return url;
  throw new UsageError('--queue takes an address such as redis://127.0.0.1:6379');
}

export const queueOption = (help: string): Option => new Option('--queue <url>', help).argParser(queueUrl);

/** The addresses that a thread needs, and the command itself, in the kilobytes of `ulimit -v`. */
const ADDRESS_SPACE = { thread: 1_500_000, command: 2_000_000 };

function defaultJobs(): number {
  const fitting = Math.floor(((addressSpaceCap() ?? Infinity) - ADDRESS_SPACE.command) / ADDRESS_SPACE.thread);
  return Math.max(1, Math.min(availableParallelism(), fitting));
}

export const jobsOption = (): Option =>
  new Option('-j, --jobs <n>', 'files rendered at once')
    .argParser(wholeNumber(1, 1024))
    .default(defaultJobs(), 'one for each core');
