/** Objects that read and change the data at a pointer. */
import {
  type Atom,
  type Atoms,
  type Box,
  control,
  defineControl,
  type Methods,
  numbered,
  type Pointer,
  sendAtom,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, clamp, toInt, typeOf } from '../../shared/messages.ts';
import {
  type DataArray,
  type DataPointer,
  datumAt,
  fieldOf,
  findTemplate,
  newDatum,
  pointerTo,
  setValue,
  valueOf,
} from './structures.ts';
import { listAt, SAMPLE } from './pointer.ts';

const TEMPLATE = argument('template', 'any', "The template's name, or - for any.");
const RETARGET = { 'set TEMPLATE FIELD': 'Changes both, in a box with one field.' };

const fieldCount = (args: Atoms): number => Math.max(1, args.length - 1);

/** The template and fields that a box is about, with the `set` message that changes them. */
function targetOf(box: Box, args = box.args) {
  const target = {
    template: symbolOf(args[0]),
    fields: Array.from({ length: fieldCount(args) }, (_, i) => symbolOf(args[i + 1])),
    messages: {
      set([template, field]: Atoms) {
        if (target.fields.length > 1) box.warn('"set" works only in a box with one field');
        else [target.template, target.fields] = [symbolOf(template), [symbolOf(field)]];
      },
    },
  };
  return target;
}

const get = defineControl({
  name: 'get',
  help: 'Reads the floats and symbols of a scalar.',
  example: `${SAMPLE}one -> [get point x] -> [print]`,
  args: [TEMPLATE, argument('fields', 'rest', 'One for each outlet.')],
  inlets: { in: control('A pointer.') },
  outlets: (args) => numbered('out', fieldCount(args), control("A field's value.")),
  messages: RETARGET,
  create(box) {
    const target = targetOf(box);
    const pointer = (value: Pointer) => {
      const datum = datumAt(box, value, target.template);
      for (let i = target.fields.length - 1; datum && i >= 0; i--) {
        const name = target.fields[i];
        const atom = valueOf(box, datum, name, fieldOf(box, datum, name)?.type === 'symbol' ? 'symbol' : 'float');
        if (atom !== undefined) sendAtom(box.outlets[i], atom);
      }
    };
    return { inlets: [{ pointer, messages: target.messages }] };
  },
});

/** The inlets of `set` and `append`: one for each field, then one for the pointer. */
const valueInlets = (args: Atoms) => ({
  ...numbered('in', fieldCount(args), (i) =>
    control(i ? "Stores a field's value." : 'Takes the first value, and writes all.'),
  ),
  pointer: control('Stores the pointer.'),
});

function valueMethods(
  values: (number | string)[],
  first: Methods,
  write: () => void,
  pointer: (value: Pointer) => void,
): Methods[] {
  const type = typeOf(values[0]);
  const stores = values.map((_, i) => ({
    [type](value: number | string) {
      values[i] = value;
      if (i === 0) write();
    },
  }));
  return [{ ...stores[0], ...first }, ...stores.slice(1), { pointer }];
}

const withoutFlag = (args: Atoms): Atoms => (args[0] === '-symbol' ? args.slice(1) : args);

const set = defineControl({
  name: 'set',
  help: 'Writes the floats or the symbols of a scalar.',
  example: `${SAMPLE}one -> writer.pointer\nwriter = [set point x]\nat 10ms: (5) -> writer`,
  args: [
    argument(
      'template and fields',
      'rest',
      'First -symbol if the fields are symbols, then the template or -, then one field for each inlet.',
    ),
  ],
  inlets: (args) => valueInlets(withoutFlag(args)),
  outlets: {},
  messages: RETARGET,
  create(box) {
    const target = targetOf(box, withoutFlag(box.args));
    const values = target.fields.map(() => (box.args[0] === '-symbol' ? '' : 0));
    let current: Pointer | undefined;
    const write = () => {
      const datum = datumAt(box, current, target.template);
      if (datum) values.forEach((value, i) => setValue(box, datum, target.fields[i], value));
    };
    return {
      inlets: valueMethods(values, { bang: write, messages: target.messages }, write, (value) => (current = value)),
    };
  },
});

const append = defineControl({
  name: 'append',
  help: 'Adds a scalar to a canvas, after the one that a pointer leads to.',
  example:
    '[struct point float x]\n[pd data]\n[loadbang] -> (traverse pd-data, bang) -> [pointer] -> add.pointer\nadd = [append point x]\nat 10ms: (5) -> add',
  args: [TEMPLATE, argument('fields', 'rest', 'One float field for each inlet.')],
  inlets: valueInlets,
  outlets: { out: control('A pointer to the new scalar.') },
  messages: RETARGET,
  create(box) {
    const target = targetOf(box);
    const values = target.fields.map(() => 0);
    let current: DataPointer | undefined;
    const write = () => {
      const list = findTemplate(box, target.template) && listAt(box, current);
      if (!list) return;
      const scalar = newDatum(target.template);
      values.forEach((value, i) => setValue(box, scalar, target.fields[i], value));
      list.insert(box, scalar, current?.datum);
      box.outlets[0].pointer((current = pointerTo(list, scalar)));
    };
    return {
      inlets: valueMethods(values, { messages: target.messages }, write, (value) => (current = value as DataPointer)),
    };
  },
});

const ARRAY_FIELD = { args: [TEMPLATE, argument('field', 'symbol', 'The name of the array.')], messages: RETARGET };

function arrayField(box: Box) {
  const target = targetOf(box, box.args.slice(0, 2));
  const arrayAt = (pointer: Atom | undefined) => {
    const datum = datumAt(box, pointer, target.template);
    return datum && valueOf(box, datum, target.fields[0], 'array');
  };
  return { arrayAt, messages: target.messages };
}

/** The inlets of a box that does something with a float and the array at a stored pointer. */
function onArray(box: Box, action: (array: DataArray, value: number) => void): Methods[] {
  const { arrayAt, messages } = arrayField(box);
  let current: Pointer | undefined;
  const float = (value: number) => {
    const array = arrayAt(current);
    if (array) action(array, toInt(value));
  };
  return [{ float, messages }, { pointer: (value) => void (current = value) }];
}

const element = defineControl({
  name: 'element',
  help: 'Gives a pointer to an element of an array in a scalar.',
  example: `${SAMPLE}one -> pick.pointer\npick = [element point trail] -> [get dot y] -> [print]\nat 10ms: (0) -> pick`,
  ...ARRAY_FIELD,
  inlets: { index: control('Which element, from 0.'), pointer: control('Stores the pointer to the scalar.') },
  outlets: { out: control('A pointer to the element.') },
  create: (box) => ({
    inlets: onArray(box, (array, index) =>
      box.outlets[0].pointer(pointerTo(array, array.at(clamp(index, 0, array.length - 1)))),
    ),
  }),
});

const getsize = defineControl({
  name: 'getsize',
  help: 'Gives the length of an array in a scalar.',
  example: `${SAMPLE}one -> [getsize point trail] -> [print]`,
  ...ARRAY_FIELD,
  inlets: { in: control('A pointer.') },
  outlets: { out: control('The length.') },
  create(box) {
    const { arrayAt, messages } = arrayField(box);
    const pointer = (value: Pointer) => {
      const array = arrayAt(value);
      if (array) box.outlets[0].float(array.length);
    };
    return { inlets: [{ pointer, messages }] };
  },
});

const setsize = defineControl({
  name: 'setsize',
  help: 'Resizes an array in a scalar.',
  example: `${SAMPLE}one -> resize.pointer\nresize = [setsize point trail]\nat 10ms: (8) -> resize`,
  ...ARRAY_FIELD,
  inlets: { size: control('The new length.'), pointer: control('Stores the pointer to the scalar.') },
  outlets: {},
  create: (box) => ({
    inlets: onArray(box, (array, size) => Math.max(1, size) !== array.length && array.resize(box, Math.max(1, size))),
  }),
});

export const fields = [get, set, append, element, getsize, setsize];
