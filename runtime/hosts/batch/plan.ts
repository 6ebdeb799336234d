/** The combinations of a batch, and a safe and distinct file name for each. */
import { parse } from 'node:path';
import { MOST_NAME_BYTES } from '../node/output-file.ts';
import type { Values } from '../render/settings.ts';
import { hashOf } from './fingerprint.ts';

export interface Plan {
  /** Begins every file name. */
  readonly name: string;
  readonly extension: string;
  readonly inputs?: readonly string[];
  readonly sweeps: ReadonlyMap<string, readonly Values[]>;
  readonly seeds?: readonly number[];
}

export interface Item {
  readonly file: string;
  readonly input?: string;
  readonly set: Readonly<Record<string, Values>>;
  readonly seed?: number;
}

/** One value on one axis of the plan. */
type Choice = Partial<Omit<Item, 'file'>> & { readonly label: string };

export const MOST_ITEMS = 1_000_000;
const LONGEST_LABEL = 60;

/** Replaces the characters that are special to a shell or a file system. */
const safe = (text: string) =>
  [...text.normalize().replace(/[^\p{L}\p{M}\p{N}._+-]+/gu, '-')].slice(0, LONGEST_LABEL).join('');

/** Labels that would name the same file, even where case is ignored, get a hash of their exact values. */
function distinct(choices: readonly Choice[]): Choice[] {
  const unique = new Map(choices.map((choice) => [JSON.stringify(choice), choice]));
  const counts = new Map<string, number>();
  for (const { label } of unique.values()) counts.set(label.toLowerCase(), (counts.get(label.toLowerCase()) ?? 0) + 1);
  return [...unique].map(([exact, choice]) =>
    counts.get(choice.label.toLowerCase()) === 1 ? choice : { ...choice, label: `${choice.label}-${hashOf(exact, 8)}` },
  );
}

function axesOf({ inputs, sweeps, seeds }: Plan): Choice[][] {
  const swept = [...sweeps].map(([name, values]) =>
    values.map((value) => ({ label: `${safe(name)}=${safe(value.join('+'))}`, set: { [name]: value } })),
  );
  return [
    inputs?.map((input) => ({ label: safe(parse(input).name), input })),
    ...swept,
    seeds?.map((seed) => ({ label: `seed=${seed}`, seed })),
  ].flatMap((axis) => (axis ? [distinct(axis)] : []));
}

function fileName(stem: string, extension: string): string {
  const fits = (name: string) => Buffer.byteLength(name) <= MOST_NAME_BYTES;
  if (fits(`${stem}.${extension}`)) return `${stem}.${extension}`;
  const [kept, ending] = [[...stem], `-${hashOf(stem, 16)}.${extension}`];
  while (!fits(kept.join('') + ending)) kept.pop();
  return kept.join('') + ending;
}

export const sizeOf = (plan: Plan): number => axesOf(plan).reduce((size, axis) => size * axis.length, 1);

/** Seeds change fastest, and inputs slowest. */
export function itemsOf(plan: Plan): Item[] {
  const first = { label: safe(plan.name).replace(/^[.-]+/, '') || 'patch', set: {} };
  return axesOf(plan)
    .reduce<(Choice & Pick<Item, 'set'>)[]>(
      (items, axis) =>
        items.flatMap((item) =>
          axis.map((choice) => ({
            ...item,
            ...choice,
            label: `${item.label}_${choice.label}`,
            set: { ...item.set, ...choice.set },
          })),
        ),
      [first],
    )
    .map(({ label, ...item }) => ({ ...item, file: fileName(label, plan.extension) }));
}
