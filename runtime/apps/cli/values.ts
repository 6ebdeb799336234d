/** Readers of the values of flags. Each refuses with a sentence that commander appends to the flag's name. */
import { InvalidArgumentError } from 'commander';
import { isPdVersion } from '../../../parser/compatibility.ts';
import { isNumeral, spellingsOf, unescape } from '../../../parser/words.ts';
import { DEFAULT_LIMITS, type Limits } from '../../engine/messages/limits.ts';
import { parseTime } from '../../hosts/node/time.ts';
import type { Values } from '../../hosts/render/settings.ts';

export const MOST_SEED = 2 ** 32 - 1;

/** A minus that was pasted from a document counts too. */
const plain = (text: string) => text.trim().replace(/^[\u2212\u2013]/, '-');

export function seconds(text: string): number {
  const value = parseTime(plain(text));
  if (value !== undefined) return value;
  throw new InvalidArgumentError('Give a time such as 10, 250ms, 2.5s, 90m, 8h, 1m30s or 1:30.');
}

/** In kbit/s, with or without that unit. */
export function kilobits(text: string): number {
  const amount = plain(text).replace(/\s*k(b(ps|\/s|it\/s)?)?$/i, '');
  if (/^\d+$/.test(amount) && Number(amount) >= 1 && Number(amount) <= 1000) return Number(amount);
  throw new InvalidArgumentError('Give a number of kbit/s, such as 128.');
}

/** The value is kept as it is, and may be empty. */
export function tag(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^=]*[^=\s])\s*=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Give a name and a value, such as title=Rain.');
  return { ...earlier, [name]: value };
}

export function decibels(text: string): number {
  const amount = plain(text).replace(/\s*(dB(TP|FS)?|LUFS)$/i, '');
  if (isNumeral(amount)) return Number(amount);
  throw new InvalidArgumentError('Give a number, such as -16.');
}

export function pdVersion(text: string): number {
  const value = Number(plain(text).replace(/^(0\.\d\d)[-.]\d+$/, '$1'));
  if (isPdVersion(value)) return value;
  throw new InvalidArgumentError('Give a version of Pd, such as 0.53.');
}

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    const value = isNumeral(text) ? Number(text) : NaN;
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };

export const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

export function nameAndValue(text: string, example: string): [name: string, value: string] {
  const [, name, value] = /^\s*([^=]*[^=\s])\s*=(.*\S.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError(`Give a name and a value, such as ${example}.`);
  return [name, plain(value)];
}

export function atomsOf(text: string): Values {
  const spellings = spellingsOf(plain(text));
  if (spellings.includes(',') || spellings.includes(';')) {
    throw new InvalidArgumentError('A value holds no comma or semicolon: write 0.5, or "1 2 3" for a list.');
  }
  return spellings.map((spelling) => (isNumeral(spelling) ? Number(spelling) : unescape(spelling)));
}

export function assignment(text: string, earlier: Record<string, Values> = {}): Record<string, Values> {
  const [name, value] = nameAndValue(text, 'density=200');
  return { ...earlier, [name]: atomsOf(value) };
}

export function limit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [name, value] = nameAndValue(text, 'memory=2000');
  if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
    throw new InvalidArgumentError(`The limits are ${Object.keys(DEFAULT_LIMITS).join(', ')}.`);
  }
  return { ...earlier, [name]: wholeNumber(1, Number.MAX_SAFE_INTEGER)(value) };
}
