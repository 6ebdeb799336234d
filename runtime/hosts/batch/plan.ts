/** The combinations of a batch, and the file that each becomes. */
import { parse } from 'node:path';
import { UsageError } from '../node/errors.ts';
import type { RenderSettings, Values } from '../render/settings.ts';
import { checkTemplate, distinctLabels, fieldsIn, fileName, fillTemplate, labelOf, stemOf } from './names.ts';
import { draw, type Span } from './vary.ts';

/** The settings in which one file differs from the rest. */
export interface Variation extends Pick<RenderSettings, 'input' | 'seed' | 'duration'> {
  readonly set: Readonly<Record<string, Values>>;
}

/** Of a table. */
export interface Row extends Variation {
  readonly name?: string;
}

export interface Plan {
  /** The patch's, which begins every file name by default. */
  readonly name: string;
  readonly extension: string;
  readonly rows?: readonly Row[];
  readonly inputs?: readonly string[];
  readonly sweeps: ReadonlyMap<string, readonly Values[]>;
  readonly seeds?: readonly number[];
  readonly vary?: ReadonlyMap<string, Span>;
  readonly template?: string;
}

export interface Item extends Variation {
  readonly file: string;
  /** Counts the table's rows of data, from 1. */
  readonly row?: number;
}

/** One value on one axis of the plan, or a combination of them. */
interface Choice extends Partial<Omit<Item, 'file'>> {
  /** Its part of a default name. */
  readonly label: string;
  /** What it gives a template. */
  readonly fields?: Readonly<Record<string, string>>;
}

export const MOST_ITEMS = 1_000_000;

const patchLabel = ({ name }: Plan) => labelOf(name).replace(/^[.-]+/, '') || 'patch';
const inputLabel = (input: string) => labelOf(parse(input).name);
const valueLabel = (value: Values) => labelOf(value.join('+'));

/** Repeated choices count once. */
function distinct(choices: readonly Choice[]): Choice[] {
  const unique = new Map(choices.map((choice) => [JSON.stringify(choice), choice]));
  const labels = distinctLabels(new Map([...unique].map(([exact, { label }]) => [exact, label])));
  return [...unique].map(([exact, choice]) => ({ ...choice, label: labels.get(exact)! }));
}

function rowAxis(plan: Plan): Choice[] {
  if (!plan.rows) return [{ label: patchLabel(plan) }];
  const names = plan.rows.flatMap(({ name }) => name ?? []);
  const labels = distinctLabels(new Map(names.map((name) => [name, stemOf(name, plan.extension) || patchLabel(plan)])));
  return plan.rows.map(({ name, ...variation }, index) => {
    const label = name === undefined ? `${patchLabel(plan)}_row=${index + 1}` : labels.get(name)!;
    return { ...variation, row: index + 1, label, fields: { name: label } };
  });
}

function axesOf(plan: Plan): Choice[][] {
  const inputs = plan.inputs && distinct(plan.inputs.map((input) => ({ label: inputLabel(input), input })));
  const swept = [...plan.sweeps].map(([name, values]) => {
    const prefix = `${labelOf(name)}=`;
    const choices = distinct(values.map((value) => ({ label: prefix + valueLabel(value), set: { [name]: value } })));
    return choices.map((choice) => ({ ...choice, fields: { [name]: choice.label.slice(prefix.length) } }));
  });
  return [
    rowAxis(plan),
    inputs?.map((choice) => ({ ...choice, fields: { input: choice.label } })),
    ...swept,
    plan.seeds && [...new Set(plan.seeds)].map((seed) => ({ label: `seed=${seed}`, seed })),
  ].filter((axis) => axis !== undefined);
}

export const sizeOf = (plan: Plan): number => axesOf(plan).reduce((size, axis) => size * axis.length, 1);

const combined = (first: Choice, second: Choice): Choice => ({
  ...first,
  ...second,
  label: `${first.label}_${second.label}`,
  set: { ...first.set, ...second.set },
  fields: { ...first.fields, ...second.fields },
});

/** What a template can use for one file. A param or a receiver wins over a built-in field. */
function fieldsOf(plan: Plan, choice: Choice, shared: RenderSettings): Map<string, string> {
  const { input, seed, duration, row } = { ...shared, ...choice };
  const builtIn = { patch: patchLabel(plan), input: input && inputLabel(input), seed, duration, row, ...choice.fields };
  const fields = new Map(
    Object.entries(builtIn).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
  for (const [name, value] of Object.entries({ ...shared.set, ...choice.set })) {
    if (!plan.sweeps.has(name)) fields.set(name, valueLabel(value));
  }
  return fields;
}

function namerOf(plan: Plan, choices: readonly Choice[], shared: RenderSettings): (choice: Choice) => string {
  const { template, extension } = plan;
  if (template === undefined) return ({ label }) => label;
  const known = new Set<string>();
  for (const choice of choices) for (const name of fieldsOf(plan, choice, shared).keys()) known.add(name);
  checkTemplate(template, [...known]);
  const used = fieldsIn(template);
  return (choice) => {
    const fields = fieldsOf(plan, choice, shared);
    const empty = used.find((name) => !fields.has(name));
    if (empty === undefined) return fillTemplate(template, extension, (name) => fields.get(name)!);
    throw new UsageError(`the name "${template}" has {${empty}}, which entry ${choice.row} of the table leaves empty`);
  };
}

function checkDistinct(items: readonly Item[], { template }: Plan): void {
  const seen = new Map<string, Item>();
  for (const item of items) {
    const rival = seen.get(item.file.toLowerCase());
    seen.set(item.file.toLowerCase(), item);
    if (!rival) continue;
    const which = rival.row === item.row ? 'two files' : `entries ${rival.row} and ${item.row} of the table`;
    const cure =
      template === undefined
        ? 'give each its own name'
        : `add what differs to the name, such as {${item.row === rival.row ? 'seed' : 'row'}}`;
    throw new UsageError(`${which} would both be ${item.file}: ${cure}`);
  }
}

/** Seeds change fastest, and rows slowest. `shared` are the settings of the whole batch. */
export function itemsOf(plan: Plan, shared: RenderSettings = {}): Item[] {
  const choices = axesOf(plan)
    .reduce((earlier, axis) => earlier.flatMap((first) => axis.map((second) => combined(first, second))))
    .map((choice) => {
      const seed = choice.seed ?? shared.seed ?? 0;
      const drawn = [...(plan.vary ?? [])].map(([name, span]) => [name, [draw(name, span, seed)]] as const);
      return { ...choice, set: { ...choice.set, ...Object.fromEntries(drawn) } };
    });
  const nameOf = namerOf(plan, choices, shared);
  const items = choices.map((choice) => {
    const { row, input, seed, duration, set } = choice;
    return { file: fileName(nameOf(choice), plan.extension), row, input, seed, duration, set };
  });
  checkDistinct(items, plan);
  return items;
}
