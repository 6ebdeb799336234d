import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';
import { isNumeral } from '../../../parser/words.ts';
import { MOST_ITEMS } from '../../hosts/batch/plan.ts';
import type { Span } from '../../hosts/batch/vary.ts';
import { addressSpaceCap } from '../../hosts/node/address-space.ts';
import { UsageError } from '../../hosts/node/errors.ts';
import type { Values } from '../../hosts/render/settings.ts';
import { atomsOf, MOST_SEED, nameAndValue, wholeNumber } from './values.ts';

function rangeIn(text: string): Span | undefined {
  const [, from = '', to = '', step] = /^\s*(.+?)\.\.(.+?)(?::(.+?))?\s*$/.exec(text) ?? [];
  if (!isNumeral(from) || !isNumeral(to)) return undefined;
  return [Number(from), Number(to), step === undefined ? undefined : Number(step)];
}

/** `1..4` or `0..1:0.25` as each of its numbers. Any other text stands for itself. */
function expand(text: string): string[] {
  const range = rangeIn(text);
  if (!range) return [text];
  const [from, to, step = 1] = range;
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

export function vary(text: string, earlier = new Map<string, Span>()): Map<string, Span> {
  const [name, range] = nameAndValue(text, 'pitch=0.8..1.2');
  const [from, to, step] = rangeIn(range) ?? [];
  if (from === undefined || to === undefined || !(from <= to) || !((step ?? 1) > 0)) {
    throw new InvalidArgumentError('Give a range that runs upwards, such as 0.8..1.2, or 40..60:1 for whole steps.');
  }
  if (earlier.has(name)) throw new InvalidArgumentError(`"${name}" has a range already.`);
  return earlier.set(name, [from, to, step]);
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
