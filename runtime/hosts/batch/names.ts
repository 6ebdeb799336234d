/** File names that are safe and distinct, and the templates of `--name`. */
import { suggestion } from '../../../parser/nearest.ts';
import { UsageError } from '../node/errors.ts';
import { MOST_NAME_BYTES } from '../node/output-file.ts';
import { hashOf } from './fingerprint.ts';

const LONGEST_LABEL = 60;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;
const FIELD = /\{([^{}]*?)(?::0?(\d\d?)d?)?\}/g;

/** Replaces the characters that are special to a shell or a file system. */
const harmless = (text: string) => text.normalize().replace(/[^\p{L}\p{M}\p{N}._+-]+/gu, '-');

/** A value as one part of a name. */
export const labelOf = (text: string): string => [...harmless(text)].slice(0, LONGEST_LABEL).join('');

const withoutExtension = (name: string, extension: string) =>
  name.toLowerCase().endsWith(`.${extension}`) ? name.slice(0, -extension.length - 1) : name;

/** A name that the user chose. Empty if none of it can be kept. */
export const stemOf = (name: string, extension: string): string =>
  harmless(withoutExtension(name, extension)).replace(/^[.-]+|[.-]+$/g, '');

/** The label of each text. Texts whose labels would name one file, even where case is ignored, get a hash. */
export function distinctLabels(labels: ReadonlyMap<string, string>): Map<string, string> {
  const counts = new Map<string, number>();
  for (const label of labels.values()) counts.set(label.toLowerCase(), (counts.get(label.toLowerCase()) ?? 0) + 1);
  const isAlone = (label: string) => counts.get(label.toLowerCase()) === 1;
  return new Map([...labels].map(([text, label]) => [text, isAlone(label) ? label : `${label}-${hashOf(text, 8)}`]));
}

export function fileName(given: string, extension: string): string {
  const stem = given.replace(/^\.+/, '').replace(WINDOWS_DEVICE, '$1_') || '_';
  const fits = (name: string) => Buffer.byteLength(name) <= MOST_NAME_BYTES;
  if (fits(`${stem}.${extension}`)) return `${stem}.${extension}`;
  const [kept, ending] = [[...stem].slice(0, MOST_NAME_BYTES), `-${hashOf(stem, 16)}.${extension}`];
  while (!fits(kept.join('') + ending)) kept.pop();
  return kept.join('') + ending;
}

export const fieldsIn = (template: string): string[] => Array.from(template.matchAll(FIELD), ([, name]) => name.trim());

export function checkTemplate(template: string, known: readonly string[]): void {
  const refusal = (problem: string) => new UsageError(`the name "${template}" ${problem}`);
  if (template.trim() === '') throw refusal('is empty');
  const literal = template.replace(FIELD, '');
  if (/[\\/]/.test(literal)) throw refusal("holds a folder, but a batch's files all go straight into its own");
  if (/[{}]/.test(literal)) throw refusal('has a brace with no partner');
  const unknown = fieldsIn(template).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const hint = suggestion(unknown, known) ?? `It can use ${known.map((name) => `{${name}}`).join(', ')}.`;
  throw refusal(`has {${unknown}}, which this batch gives no value. ${hint}`);
}

/** `{seed:3}` pads a number with zeros to three digits before its point. */
export function fillTemplate(template: string, extension: string, valueOf: (field: string) => string): string {
  const parts = withoutExtension(template.trim(), extension).split(FIELD);
  const filled = parts.map((part, at) => {
    if (at % 3 === 0) return part.split('=').map(harmless).join('=');
    if (at % 3 === 2) return '';
    const width = Number(parts[at + 1] ?? 0);
    return valueOf(part.trim()).replace(/(?<=^-?)\d+/, (digits) => digits.padStart(width, '0'));
  });
  return filled.join('');
}
