/** `[pointer]`, which walks through the scalars of a canvas. */
import {
  type Atoms,
  type Box,
  control,
  defineControl,
  type Methods,
  numbered,
  type Pointer,
  sendAtoms,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, channelNamed } from '../../shared/messages.ts';
import { POINTER_MESSAGE } from './scalars.ts';
import { type DataPointer, isFresh, pointerTo, type Scalar, ScalarList, structuresOf } from './structures.ts';

/** The canvas's list that a pointer leads into. Warns if there is none. */
export function listAt(box: Box, pointer: Pointer | undefined): ScalarList | undefined {
  if (!isFresh(pointer)) return void box.warn('the pointer is empty or stale');
  return pointer.holder instanceof ScalarList
    ? pointer.holder
    : void box.warn('the pointer leads into an array, not a list');
}

export const SAMPLE =
  '[struct point float x array trail dot]\n[struct dot float y]\none = [loadbang] -> [scalar define point]\n';

export const pointer = defineControl({
  name: 'pointer',
  help: "Stores a pointer, and moves it through a canvas's scalars.",
  example: '[pd data]\n[loadbang] -> (traverse pd-data, bang) -> [pointer] -> [print]',
  args: [argument('templates', 'rest', 'Each gets an outlet of its own.')],
  inlets: { in: control('A pointer is stored and sent; a bang sends.'), store: control('Stores a pointer.') },
  outlets: (args) => ({
    ...numbered('match', args.length, control('Pointers to that template.')),
    out: control('All other pointers.'),
    end: control('A bang at the end of the list.'),
  }),
  messages: {
    'traverse pd-NAME': "Goes to the head of that canvas's list.",
    next: 'Goes to the next scalar and sends its pointer.',
    'vnext N': 'With 0, like next. Otherwise goes to the end, since nothing is selected.',
    rewind: 'Goes to the head and sends its pointer.',
    delete: 'Deletes the scalar and goes to the next.',
    'equal POINTER': 'Sends the pointer if it is the same, and else a bang at the right.',
    'send-window MESSAGE': 'Sends a message to the canvas.',
    ...POINTER_MESSAGE,
  },
  create(box) {
    const { args, outlets } = box;
    const end = outlets[args.length + 1];
    let current: DataPointer | undefined;
    const fresh = () => (isFresh(current) ? current : void box.warn('the pointer is empty or stale'));
    const bang = () => {
      const pointer = fresh();
      const match = pointer?.datum ? args.indexOf(pointer.datum.template) : -1;
      if (pointer) outlets[match < 0 ? args.length : match].pointer(pointer);
    };
    const moveTo = (list: ScalarList, scalar: Scalar | undefined) => {
      current = scalar && pointerTo(list, scalar);
      if (current) bang();
      else end.bang();
    };
    const inList = (action: (list: ScalarList, scalar: Scalar | undefined, atoms: Atoms) => void) => (atoms: Atoms) => {
      const list = listAt(box, current);
      if (list) action(list, current?.datum, atoms);
    };
    const store = (value: Pointer) => void (current = value as DataPointer);
    const messages: Methods['messages'] = {
      traverse([name]) {
        const canvas = box.canvases.find(symbolOf(name));
        if (canvas) current = pointerTo(structuresOf(box).scalarsOf(canvas));
        else box.warn(`there is no canvas "${symbolOf(name)}"`);
      },
      next: inList((list, scalar) => moveTo(list, (scalar ?? list).next)),
      vnext: inList((list, scalar, [selected]) =>
        selected ? box.warn('nothing is selected without a window') : moveTo(list, (scalar ?? list).next),
      ),
      rewind: inList((list) => {
        current = pointerTo(list);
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
      send: ([name]) => fresh() && channelNamed(box, name)?.pointer(current!),
      'send-window': inList(({ canvas }, _, atoms) => canvas && sendAtoms(canvas.receiver, atoms)),
    };
    const take = (value: Pointer) => {
      store(value);
      bang();
    };
    return { inlets: [{ bang, pointer: take, messages }, { pointer: store }] };
  },
});
