/** Pd's data structures: templates, the data that they describe, and pointers to it. */
import {
  type Atom,
  type Atoms,
  type Box,
  type Canvas,
  type Pointer,
  Registry,
  type SampleBuffer,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { TextBuffer } from './text-buffer.ts';

export interface Values {
  float: number;
  symbol: string;
  text: TextBuffer;
  array: DataArray;
}
export type FieldType = keyof Values;

export interface Field {
  readonly type: FieldType;
  /** The template of an array's elements. */
  readonly element?: string;
  /** How many elements a new array has. */
  readonly length?: number;
}
export type Template = ReadonlyMap<string, Field>;

/** A scalar, or an element of an array. */
export interface Datum {
  readonly template: string;
  /** Fields are made on first use, so that data follow a template that is redefined. */
  readonly values: {
    get(name: string): Values[FieldType] | undefined;
    set(name: string, value: Values[FieldType]): void;
  };
}

/** What holds data. When some are moved or deleted its version changes, and older pointers into it go stale. */
interface DataOwner {
  readonly version: number;
}

export interface DataArray extends DataOwner {
  readonly template: string;
  readonly length: number;
  at(index: number): Datum;
  resize(box: Box, length: number): void;
}

export interface Scalar extends Datum {
  next?: Scalar;
}

export interface DataPointer extends Pointer {
  readonly holder: DataOwner;
  readonly version: number;
  /** The head of a list, before its first scalar, has none. */
  readonly datum: Scalar | undefined;
}

/** A datum costs about as much memory as this many atoms. */
const ATOMS_PER_DATUM = 5;

export const newDatum = (template: string): Scalar => ({ template, values: new Map() });

export const pointerTo = (holder: DataOwner, datum?: Datum): DataPointer => ({
  kind: 'pointer',
  holder,
  version: holder.version,
  datum,
});

export const isFresh = (pointer: Atom | undefined): pointer is DataPointer =>
  typeof pointer === 'object' && (pointer as DataPointer).version === (pointer as DataPointer).holder.version;

/** Reads `float x array points point …`. A number after an array's template is its first length. */
export function templateOf(box: Box | undefined, atoms: Atoms): Template {
  const fields = new Map<string, Field>();
  for (let i = 0; i + 1 < atoms.length; i += 2) {
    const [type, name, element] = atoms.slice(i, i + 3).map((atom) => symbolOf(atom));
    if (type === 'float' || type === 'symbol' || type === 'text') fields.set(name, { type });
    else if (type === 'list') fields.set(name, { type: 'text' });
    else if (type === 'array' && element) {
      const length = atoms.at(i + 3);
      fields.set(name, { type, element, length: typeof length === 'number' ? Math.max(1, Math.trunc(length)) : 1 });
      i += typeof length === 'number' ? 2 : 1;
    } else
      box?.warn(
        type === 'array' ? `the array "${name}" lacks its elements' template` : `"${type}" is no type of field`,
      );
  }
  return fields;
}

/** The scalars of one canvas, in order. */
export class ScalarList implements DataOwner {
  version = 0;
  next: Scalar | undefined;
  last: Scalar | undefined;
  size = 0;

  constructor(readonly canvas: Canvas | undefined) {}

  /** Without `previous`, at the head. */
  insert(box: Box, scalar: Scalar, previous: Scalar | undefined): void {
    scalar.next = (previous ?? this).next;
    (previous ?? this).next = scalar;
    if (previous === this.last) this.last = scalar;
    box.checkAtomCount(++this.size * ATOMS_PER_DATUM);
  }

  remove(box: Box, scalar: Scalar): void {
    let previous: Scalar | undefined;
    for (let other = this.next; other && other !== scalar; other = other.next) {
      previous = other;
      box.spend(0.125);
    }
    (previous ?? this).next = scalar.next;
    if (scalar === this.last) this.last = previous;
    this.size--;
    this.version++;
  }

  toArray(): Scalar[] {
    const scalars = [];
    for (let scalar = this.next; scalar; scalar = scalar.next) scalars.push(scalar);
    return scalars;
  }

  /** Pointers to the scalars stay good. */
  reorder(scalars: readonly Scalar[]): void {
    scalars.forEach((scalar, i) => (scalar.next = scalars[i + 1]));
    [this.next, this.last, this.size] = [scalars[0], scalars.at(-1), scalars.length];
  }

  clear(): void {
    this.reorder([]);
    this.version++;
  }
}

class ElementArray implements DataArray {
  version = 0;
  private readonly elements: Datum[];

  constructor(readonly template: string) {
    this.elements = [newDatum(template)];
  }

  get length(): number {
    return this.elements.length;
  }

  at(index: number): Datum {
    return this.elements[index];
  }

  resize(box: Box, length: number): void {
    box.checkAtomCount(length * ATOMS_PER_DATUM);
    box.spend(Math.max(0, length - this.length) * ATOMS_PER_DATUM);
    while (this.length < length) this.elements.push(newDatum(this.template));
    this.elements.length = length;
    this.version++;
  }
}

/** A table, seen as an array of the built-in template `float`. */
export class TableArray implements DataArray {
  readonly template = 'float';

  constructor(readonly table: SampleBuffer) {}

  get length(): number {
    return this.table.length;
  }

  get version(): number {
    return this.length;
  }

  at(index: number): Datum {
    const set = (_: string, value: unknown) => void (this.table.samples[index] = value as number);
    return { template: this.template, values: { get: () => this.table.samples[index], set } };
  }

  resize(box: Box, length: number): void {
    box.spend(length >> 6);
    this.table.resize(length);
  }
}

const BUILT_IN = {
  float: 'float y',
  'float-array': 'array z float float style float linewidth float color float v',
  text: 'float x float y text t',
};

/** The templates and scalars of one engine. */
export class Structures {
  /** Those of `[struct]` boxes. */
  readonly declared = new Registry<Template>();
  /** Those that files bring along, and those whose box is gone, which data may still need. */
  readonly remembered = new Map(
    Object.entries(BUILT_IN).map(([name, text]) => [name, templateOf(undefined, text.split(' '))]),
  );
  private readonly lists = new WeakMap<Canvas, ScalarList>();

  template(name: string): Template | undefined {
    return this.declared.find(name) ?? this.remembered.get(name);
  }

  scalarsOf(canvas: Canvas): ScalarList {
    const known = this.lists.get(canvas);
    if (known) return known;
    const list = new ScalarList(canvas);
    this.lists.set(canvas, list);
    canvas.onClear(() => list.clear());
    return list;
  }
}

const makeStructures = () => new Structures();

export const structuresOf = (box: Box): Structures => box.shared(makeStructures);

export function findTemplate(box: Box, name: string): Template | undefined {
  const template = structuresOf(box).template(name);
  if (!template) box.warn(`there is no template "${name}"`);
  return template;
}

export const fieldOf = (box: Box, datum: Datum, name: string): Field | undefined =>
  structuresOf(box).template(datum.template)?.get(name);

function newText(box: Box): TextBuffer {
  const text = new TextBuffer();
  // Pd 0.56 gives the mouse something to click on, and patches read it back.
  if (box.pdVersion >= 56) text.add(box, ['...']);
  return text;
}

function newArray(box: Box, { element = '', length = 1 }: Field): ElementArray {
  const array = new ElementArray(element);
  if (length > 1) array.resize(box, length);
  return array;
}

/** A field's value. Warns if the datum has no field of that name and type. */
export function valueOf<Type extends FieldType>(
  box: Box,
  datum: Datum,
  name: string,
  type: Type,
): Values[Type] | undefined {
  const field = fieldOf(box, datum, name);
  if (field?.type !== type) return void box.warn(`the template "${datum.template}" has no ${type} "${name}"`);
  let value = datum.values.get(name);
  if (type === 'float') value = typeof value === 'number' ? value : 0;
  else if (type === 'symbol') value = typeof value === 'string' ? value : 'symbol';
  else if (typeof value !== 'object' || value instanceof TextBuffer !== (type === 'text')) {
    datum.values.set(name, (value = type === 'text' ? newText(box) : newArray(box, field)));
  }
  return value as Values[Type];
}

export function setValue(box: Box, datum: Datum, name: string, value: number | string): void {
  if (valueOf(box, datum, name, typeof value === 'number' ? 'float' : 'symbol') !== undefined)
    datum.values.set(name, value);
}

/** What a pointer points at. Warns if that is nothing, or not of the template, for which `-` or nothing means any. */
export function datumAt(box: Box, pointer: Atom | undefined, template: string): Datum | undefined {
  if (!isFresh(pointer) || !pointer.datum) return void box.warn('the pointer is empty or stale');
  if (template === '' || template === '-' || template === pointer.datum.template) return pointer.datum;
  return void box.warn(`the pointer leads to a "${pointer.datum.template}", not to a "${template}"`);
}
