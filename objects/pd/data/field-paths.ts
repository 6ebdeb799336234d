/** The `get` and `set` messages of `[pointer]`, which name fields by paths such as `points 2 y`. */
import { type Atom, type Atoms, type Box, floatOf, symbolOf } from '../../../runtime/authoring/index.ts';
import { clamp, toInt } from '../../shared/messages.ts';
import { type Datum, fieldOf, type FieldType, setValue, valueOf } from './structures.ts';
import { literalAtom, meaningOf } from './text-buffer.ts';

interface Place {
  readonly datum: Datum;
  readonly name: string;
  readonly type: Exclude<FieldType, 'array'>;
}

/** Takes one path off the front of `atoms`. Warns if it leads nowhere. */
function takePath(box: Box, datum: Datum, atoms: Atom[]): Place | undefined {
  const name = symbolOf(atoms.shift());
  const type = fieldOf(box, datum, name)?.type;
  if (!type) return void box.warn(`the template "${datum.template}" has no field "${name}"`);
  if (type !== 'array') return { datum, name, type };
  const index = atoms.shift();
  if (typeof index !== 'number' || atoms.length === 0) {
    return void box.warn(`an index and a field must follow the array "${name}"`);
  }
  const array = valueOf(box, datum, name, type)!;
  return takePath(box, array.at(clamp(toInt(index), 0, array.length - 1)), atoms);
}

/** The values at each path in turn. A text gives all its words. */
export function readFields(box: Box, root: Datum, paths: Atoms): Atoms | undefined {
  const values: Atoms[] = [];
  for (const rest = [...paths]; rest.length > 0;) {
    const place = takePath(box, root, rest);
    if (!place) return undefined;
    const value = valueOf(box, place.datum, place.name, place.type)!;
    values.push(typeof value === 'object' ? value.words().map(literalAtom) : [value]);
  }
  return values.flat();
}

/** Each path is followed by its value. A text takes all that is left. */
export function writeFields(box: Box, root: Datum, pathsAndValues: Atoms): void {
  for (const rest = [...pathsAndValues]; rest.length > 0;) {
    const place = takePath(box, root, rest);
    if (!place) return;
    const { datum, name, type } = place;
    if (type === 'text') return valueOf(box, datum, name, type)!.replace(box, rest.map(meaningOf));
    const value = rest.shift();
    if (typeof value !== (type === 'float' ? 'number' : 'string')) return box.warn(`"${name}" needs a ${type}`);
    setValue(box, datum, name, typeof value === 'string' ? value : floatOf(value));
  }
}
