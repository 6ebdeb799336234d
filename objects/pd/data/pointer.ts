/** `[pointer]` and `[vpointer]`, which walk through the scalars of a canvas. */
import {
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Instance,
  type Methods,
  numbered,
  type Pointer,
  sendAtoms,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, channelNamed, intOf } from '../../shared/messages.ts';
import { readFields, writeFields } from './field-paths.ts';
import { POINTER_MESSAGE } from './scalars.ts';
import {
  type DataPointer,
  type Datum,
  isFresh,
  pointerTo,
  type Scalar,
  ScalarList,
  structuresOf,
} from './structures.ts';

/** The canvas's list that a pointer leads into. Warns if there is none. */
export function listAt(box: Box, pointer: Pointer | undefined): ScalarList | undefined {
  if (!isFresh(pointer)) return void box.warn('the pointer is empty or stale');
  return pointer.holder instanceof ScalarList
    ? pointer.holder
    : void box.warn('the pointer leads into an array, not a list');
}

export const SAMPLE =
  '[struct point float x array trail dot]\n[struct dot float y]\none = [loadbang] -> [scalar define point]\n';

/** Where a pointer is kept: in one box, or under a name for several. */
interface Slot {
  pointer?: DataPointer;
}

const namedSlots = () => new Map<string, Slot>();

function slotNamed(box: Box, name: string): Slot {
  if (name === '') return {};
  const slots = box.shared(namedSlots);
  const slot = slots.get(name) ?? {};
  slots.set(name, slot);
  box.listen(name, { pointer: (value) => void (slot.pointer = value as DataPointer) });
  return slot;
}

/** The scalar that is `count` further on, counting only those of one template if it is named. */
function scalarAfter(box: Box, start: Scalar | ScalarList, count: number, template: string): Scalar | undefined {
  let scalar = start instanceof ScalarList ? undefined : start;
  for (let [next, left] = [start.next, count]; left > 0; next = next.next) {
    scalar = next;
    if (!next) break;
    box.spend(0.125);
    if (template === '' || template === '-' || next.template === template) left--;
  }
  return scalar;
}

function nearestScalar(box: Box, list: ScalarList, x: number, y: number): Scalar | undefined {
  const distanceOf = ({ values }: Scalar) => {
    const [across, down] = [Number(values.get('x')) || 0, Number(values.get('y')) || 0];
    return (across - x) * (across - x) + (down - y) * (down - y);
  };
  box.spend(list.size);
  let nearest = list.next;
  for (const scalar of list.toArray()) if (distanceOf(scalar) < distanceOf(nearest!)) nearest = scalar;
  return nearest;
}

/** With `bangsIfEmpty`, asking an empty pointer for something is no fault, and the last outlet says so. */
function walker(box: Box, templates: Atoms, slot: Slot, bangsIfEmpty: boolean): Instance {
  const end = box.outlets[templates.length + 1];
  const refuse = () => void (bangsIfEmpty ? end.bang() : box.warn('the pointer is empty or stale'));
  const fresh = () => (isFresh(slot.pointer) ? slot.pointer : refuse());
  const bang = () => {
    const pointer = fresh();
    const match = pointer?.datum ? templates.indexOf(pointer.datum.template) : -1;
    if (pointer) box.outlets[match < 0 ? templates.length : match].pointer(pointer);
  };
  const moveTo = (list: ScalarList, scalar: Scalar | undefined) => {
    slot.pointer = scalar && pointerTo(list, scalar);
    if (scalar) bang();
    else end.bang();
  };
  const inList = (action: (list: ScalarList, scalar: Scalar | undefined, atoms: Atoms) => void) => (atoms: Atoms) => {
    const list = slot.pointer ? listAt(box, slot.pointer) : refuse();
    if (list) action(list, slot.pointer?.datum, atoms);
  };
  const onDatum = (action: (datum: Datum) => void) =>
    isFresh(slot.pointer) && slot.pointer.datum ? action(slot.pointer.datum) : refuse();
  const store = (value: Pointer) => void (slot.pointer = value as DataPointer);
  const next = inList((list, scalar, [count = 1, template, selected]) =>
    floatOf(selected) !== 0
      ? box.warn('nothing is selected without a window')
      : moveTo(list, scalarAfter(box, scalar ?? list, intOf(count), symbolOf(template))),
  );
  const messages: Methods['messages'] = {
    traverse([name]) {
      const canvas = box.canvases.find(symbolOf(name));
      if (canvas) slot.pointer = pointerTo(structuresOf(box).scalarsOf(canvas));
      else box.warn(`there is no canvas "${symbolOf(name)}"`);
    },
    next,
    vnext: ([selected = 0]) => next([1, '', selected]),
    nearest: inList((list, _, [x, y]) => {
      const scalar = nearestScalar(box, list, floatOf(x), floatOf(y));
      if (scalar) moveTo(list, scalar);
    }),
    rewind: inList((list) => {
      slot.pointer = pointerTo(list);
      bang();
    }),
    delete: inList((list, scalar) => {
      if (!scalar) return box.warn('the head of a list cannot be deleted');
      list.remove(box, scalar);
      moveTo(list, scalar.next);
    }),
    equal([other]) {
      const pointer = fresh();
      if (!pointer) return;
      if (isFresh(other) && other.holder === pointer.holder && other.datum === pointer.datum) bang();
      else end.bang();
    },
    get(paths) {
      if (paths.length === 0) return;
      onDatum((datum) => {
        const values = readFields(box, datum, paths);
        if (values) end.list(values);
      });
    },
    set: (atoms) =>
      typeof atoms[0] === 'object' ? store(atoms[0]) : onDatum((datum) => writeFields(box, datum, atoms)),
    send: ([name]) => fresh() && channelNamed(box, name)?.pointer(slot.pointer!),
    'send-window': inList(({ canvas }, _, atoms) => canvas && sendAtoms(canvas.receiver, atoms)),
  };
  const take = (value: Pointer) => {
    store(value);
    bang();
  };
  return { inlets: [{ bang, pointer: take, messages }, { pointer: store }] };
}

const TEMPLATES = argument('templates', 'rest', 'Each gets an outlet of its own.');

const outletsFor = (templates: Atoms) => ({
  ...numbered('match', templates.length, control('Pointers to that template.')),
  out: control('All other pointers.'),
  end: control('A bang at the end of the list, and the answer to `get`.'),
});

const WALKER = {
  inlets: { in: control('A pointer is stored and sent; a bang sends.'), store: control('Stores a pointer.') },
  messages: {
    'traverse pd-NAME': "Goes to the head of that canvas's list.",
    next: 'Goes on by one scalar, and sends the pointer. A count or a template may follow: that many, or only those.',
    'vnext N': 'With 0, like next. Otherwise does nothing, since nothing is selected.',
    'nearest X Y': 'Goes to the scalar whose fields x and y are nearest.',
    'get FIELD…': 'Gives those fields. An array is followed by an index and a field of its elements.',
    'set FIELD VALUE…': 'Writes fields, named as for get.',
    rewind: 'Goes to the head and sends its pointer.',
    delete: 'Deletes the scalar and goes to the next.',
    'equal POINTER': 'Sends the pointer if it is the same, and else a bang at the right.',
    'send-window MESSAGE': 'Sends a message to the canvas.',
    ...POINTER_MESSAGE,
  },
};

const pointer = defineControl({
  ...WALKER,
  name: 'pointer',
  help: "Stores a pointer, and moves it through a canvas's scalars.",
  example: '[pd data]\n[loadbang] -> (traverse pd-data, bang) -> [pointer] -> [print]',
  args: [TEMPLATES],
  outlets: outletsFor,
  create: (box) => walker(box, box.args, {}, false),
});

const vpointer = defineControl({
  ...WALKER,
  name: 'vpointer',
  help: 'A [pointer] that all boxes of its name share. While it is empty, its last outlet answers with a bang.',
  example: `${SAMPLE}one -> [vpointer here]\nat 10ms: (set x 5, get x) -> again\nagain = [vpointer here]\nagain.end -> [print]`,
  args: [argument('name', 'any', 'A pointer that is sent to this name is stored.'), TEMPLATES],
  outlets: (args) => outletsFor(args.slice(1)),
  create: (box) => walker(box, box.args.slice(1), slotNamed(box, symbolOf(box.args[0])), true),
});

export const pointers = [pointer, vpointer];
