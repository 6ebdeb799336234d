import {
  type Atom,
  type Atoms,
  control,
  defineControl,
  floatOf,
  type Methods,
  numbered,
  sendAtom,
} from '../../../runtime/authoring/index.ts';
import { TimedQueue } from '../../shared/timed-queue.ts';
import { initialOf, slotType } from './packing.ts';
import { argument, typeOf } from '../../shared/messages.ts';

const slotsOf = (args: Atoms): Atoms => (args.length > 1 ? args.slice(0, -1) : [0]);

export const pipe = defineControl({
  name: 'pipe',
  help: 'Delays numbers, symbols or lists, any number of them at a time.',
  example: '[loadbang] -> (1, 2, 3) -> [pipe 50] -> [print]',
  args: [argument('types and time', 'rest', 'Types as for pack (default: one float), then the delay in milliseconds.')],
  inletOfArgument: (index, args) => (args.length === 1 ? 1 : index || undefined),
  inlets: (args) => ({
    ...numbered('in', slotsOf(args).length, (i) =>
      control(i ? 'Stores an atom.' : 'Stores an atom, or a list, and sends all on their way.'),
    ),
    time: control('The delay, in milliseconds.'),
  }),
  outlets: (args) => numbered('out', slotsOf(args).length, control('One atom, after the delay.')),
  messages: { flush: 'Sends all that is waiting now.', clear: 'Forgets all that is waiting.' },
  create(box) {
    const args = slotsOf(box.args);
    const types = args.map((atom) => slotType(box, atom));
    const slots = types.map((type, i) => initialOf(type, args[i]));
    let time = floatOf(box.args.at(-1));
    if (typeof box.args.at(-1) === 'string') box.warn('the last argument must be the delay');
    const deliver = (atoms: Atoms) => {
      for (let i = atoms.length - 1; i >= 0; i--) {
        if (typeOf(atoms[i]) === types[i]) sendAtom(box.outlets[i], atoms[i]);
        else box.warn('a pointer is empty');
      }
    };
    const queue = new TimedQueue(box, deliver, slots.length);
    const list = (atoms: Atoms) => {
      if (atoms.length > slots.length) time = floatOf(atoms[slots.length], time);
      for (let i = 0; i < Math.min(atoms.length, slots.length); i++) {
        slots[i] = typeOf(atoms[i]) === types[i] ? atoms[i] : types[i] === 'symbol' ? 'float' : 0;
      }
      queue.add(slots.slice(), time);
    };
    const hot: Methods = { list, messages: { flush: () => queue.flush(), clear: () => queue.clear() } };
    const stores = types.map((type, i) => (i === 0 ? hot : { [type]: (atom: Atom) => void (slots[i] = atom) }));
    return { inlets: [...stores, { float: (value) => void (time = value) }] };
  },
});
