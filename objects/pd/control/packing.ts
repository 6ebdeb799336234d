/** Objects that take messages apart, put them together and order them. */
import {
  type Atom,
  type Atoms,
  type Box,
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  isPointer,
  numbered,
  sendAtom,
  symbolOf,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, asList, type AtomType, NO_ATOMS, spread, storing, typeOf } from '../../shared/messages.ts';
import { storedAtom, storingAtom } from './stored-atom.ts';

/** The type that an argument of `pack`, `unpack` or `pipe` asks for. */
export function slotType(box: Box, atom: Atom): AtomType {
  if (typeof atom !== 'string' || atom.startsWith('f')) return 'float';
  if (atom.startsWith('s')) return 'symbol';
  if (atom.startsWith('p')) return 'pointer';
  box.warn(`"${atom}" is no type`, 'Write f, s, p or a number.');
  return 'float';
}

/** What a slot holds before anything arrives. A pointer's slot is empty. */
export const initialOf = (type: AtomType, atom: Atom): Atom => (type === 'symbol' ? 'symbol' : floatOf(atom));

/** Its version is not its holder's, so whatever uses it finds it stale. */
const EMPTY_POINTER = { kind: 'pointer', holder: { version: 0 }, version: -1 } as const;

const orTwoFloats = (args: Atoms): Atoms => (args.length > 0 ? args : [0, 0]);

const pack = defineControl({
  name: 'pack',
  help: 'Joins the atoms at its inlets into a list.',
  example: '[loadbang] -> (0.5) -> [pack 0 200] -> [print]',
  args: [argument('types', 'rest', 'One for each inlet: f, s, p, or a number to start from. Default: two floats.')],
  inletOfArgument: (index) => (index > 0 ? index : undefined),
  inlets: (args) =>
    numbered('in', orTwoFloats(args).length, (i) =>
      control(i ? 'Stores an atom.' : 'Stores an atom and sends the list.'),
    ),
  outlets: { out: control('The list.') },
  create(box) {
    const [out] = box.outlets;
    const args = orTwoFloats(box.args);
    const types = args.map((atom) => slotType(box, atom));
    const sendsEmpty = box.pdVersion >= 55;
    const slots = types.map((type, i) =>
      storedAtom(type, type === 'pointer' && sendsEmpty ? EMPTY_POINTER : initialOf(type, args[i])),
    );
    const pointers = slots.filter((_, i) => types[i] === 'pointer');
    const bang = () => {
      if (pointers.length > 0 && pointers.some((slot) => !isPointer(slot.get()))) box.warn('a pointer is empty');
      else out.list(slots.map((slot) => slot.get()));
    };
    const take = (atom: Atom<Value>) => {
      if (typeOf(atom) !== types[0]) return box.warn(`the first inlet takes a ${types[0]}`);
      slots[0].set(atom);
      bang();
    };
    const hot = declared({
      bang,
      float: take,
      symbol: take,
      pointer: take,
      ...asList((atoms: Atoms<Value>) => spread(box, atoms, slots.length)),
    });
    return { inlets: types.map((type, i) => (i === 0 ? hot : storingAtom(type, slots[i]))) };
  },
});

const unpack = defineControl({
  name: 'unpack',
  help: 'Splits a list into atoms, from right to left.',
  example: 'parts = [loadbang] -> (60 loud) -> [unpack f s]\nparts.0, parts.1 -> [print]',
  args: [argument('types', 'rest', 'One for each outlet: f, s or p. Default: two floats.')],
  inlets: { in: control('A list.') },
  outlets: (args) => numbered('out', orTwoFloats(args).length, control('One atom.')),
  create(box) {
    const types = orTwoFloats(box.args).map((atom) => slotType(box, atom));
    const list = (atoms: Atoms<Value>) => {
      for (let i = Math.min(atoms.length, types.length) - 1; i >= 0; i--) {
        if (typeOf(atoms[i]) === types[i]) sendAtom(box.outlets[i], atoms[i]);
        else box.warn(`atom ${i + 1} is not a ${types[i]}`);
      }
    };
    return { inlets: [declared(asList(list))] };
  },
});

function triggerKind(box: Box, atom: Atom): string {
  const kind = symbolOf(atom, 'f').charAt(0);
  if (/[fblspa]/.test(kind)) return kind;
  box.warn(`"${symbolOf(atom)}" is no type`, 'Write b, f, s, l, p or a.');
  return 'f';
}

const trigger = defineControl({
  name: 'trigger',
  aliases: ['t'],
  help: 'Sends its input from each outlet in turn, from right to left, converting it.',
  example: 'order = [loadbang] -> (5) -> [trigger b f]\norder.1 -> [print first]\norder.0 -> [print second]',
  args: [argument('types', 'rest', 'One for each outlet: b, f, s, l, p or a. Default: two bangs.')],
  inlets: { in: control('Anything.') },
  outlets: (args) => numbered('out', args.length || 2, control('The input, as that type.')),
  create(box) {
    const { outlets } = box;
    const kinds = (box.args.length > 0 ? box.args : ['b', 'b']).map((atom) => triggerKind(box, atom));
    const list = (atoms: Atoms<Value>) => {
      const head = atoms.length > 0 ? atoms[0] : undefined;
      for (let i = kinds.length - 1; i >= 0; i--) {
        const kind = kinds[i];
        if (kind === 'b') outlets[i].bang();
        else if (kind === 'f') outlets[i].float(floatOf(head));
        else if (kind === 's') outlets[i].symbol(head === undefined ? 'symbol' : symbolOf(head, 'float'));
        else if (kind !== 'p') outlets[i].list(atoms);
        else if (isPointer(head)) outlets[i].pointer(head);
        else box.warn('the input is not a pointer');
      }
    };
    const anything = (selector: string, atoms: Atoms<Value>) => {
      for (let i = kinds.length - 1; i >= 0; i--) {
        if (kinds[i] === 'b') outlets[i].bang();
        else if (kinds[i] === 'a') outlets[i].message(selector, atoms);
        else box.warn(`the message "${selector}" can only leave by an outlet of type b or a`);
      }
    };
    const [left, right] = outlets;
    const bangBoth = () => {
      right.bang();
      left.bang();
    };
    const bangEach = () => {
      for (let i = outlets.length - 1; i >= 0; i--) outlets[i].bang();
    };
    const bangAll = outlets.length === 2 ? bangBoth : bangEach;
    const floatOrBang = (value: Value) => {
      for (let i = outlets.length - 1; i >= 0; i--) {
        if (kinds[i] === 'b') outlets[i].bang();
        else outlets[i].float(value);
      }
    };
    const bang = kinds.every((kind) => kind === 'b') ? bangAll : () => list(NO_ATOMS);
    const float = kinds.every((kind) => 'bf'.includes(kind)) ? floatOrBang : (value: Value) => list([value]);
    return { inlets: [declared({ bang, float, list, anything })] };
  },
});

const swap = defineControl({
  name: 'swap',
  aliases: ['fswap'],
  help: 'Exchanges two numbers.',
  example: '[loadbang] -> (0.3) -> [swap 1] -> [print]',
  args: ['right'],
  inlets: { left: control('A float or a bang sends both.'), right: control('Stores a float.') },
  outlets: { left: control('The right number.'), right: control('The left number.') },
  create({ args, outlets }) {
    const [left, right] = [flow.stored(), flow.stored(floatOf(args[0]))];
    function float(value: Value): void {
      left.set(value);
      outlets[1].float(value);
      outlets[0].float(right.get());
    }
    return { inlets: [declared({ bang: () => float(left.get()), float }), storing(right)] };
  },
});

export const packing = [trigger, pack, unpack, swap];
