/** Objects that store, compare and route any message. */
import {
  type Atom,
  type Atoms,
  type Box,
  COMMA,
  control,
  evaluate,
  floatOf,
  type Methods,
  numbered,
  SEMI,
  type Word,
} from '../../../runtime/authoring/index.ts';
import { asList } from '../../shared/messages.ts';
import { anyMessage, type Message, messageOf } from '../parts/any-message.ts';
import { controlObject, listArgument, numberArgument } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { wholeWithin } from '../parts/numbers.ts';
import { portCount } from '../parts/ports.ts';
import { numberInlets } from './math.ts';
import { dollsym, receiver, routeall, spreadByValue } from './routing.ts';

const isSame = (a: Message, b: Message) =>
  a[0] === b[0] && a[1].length === b[1].length && a[1].every((atom, i) => atom === b[1][i]);

/** Sends atoms among which commas and semicolons act as in a message box. */
function sendScript(box: Box, atoms: Atoms): void {
  const words = atoms.map((atom): Word =>
    atom === ',' ? COMMA : atom === ';' ? SEMI : typeof atom === 'object' ? 0 : atom,
  );
  evaluate(box, words, [], box.outlets[0]);
}

const initmess = controlObject({
  name: 'initmess',
  help: 'Sends its arguments at load, as a message box would.',
  example: '[else/initmess 1 2 3] -> [print]',
  args: [listArgument('message', 'With commas and semicolons if wanted.')],
  inlets: { in: control('A bang sends it again.') },
  outlets: { out: control('The message.') },
  create(box) {
    const bang = () => sendScript(box, box.args);
    return { inlets: [{ bang }], loadbang: bang };
  },
});

const message = controlObject({
  name: 'message',
  help: 'Stores any message, and sends it as a message box would.',
  example: printed('bang', 'message 1 2 3'),
  args: [listArgument('message', 'What it holds at first. Default: a bang.')],
  inlets: { in: control('A bang sends; anything else is stored and sent.'), set: control('Stores a message.') },
  outlets: { out: control('The message.') },
  create(box) {
    let held: Atoms = box.args.length > 0 ? box.args : ['bang'];
    const set = ([selector, atoms]: Message) =>
      void (held = typeof atoms[0] === 'number' && /^(float|list)$/.test(selector) ? atoms : [selector, ...atoms]);
    const bang = () => sendScript(box, held);
    return {
      inlets: [
        {
          ...anyMessage((given) => {
            set(given);
            bang();
          }),
          bang,
        },
        anyMessage(set),
      ],
    };
  },
});

const loadbanger = controlObject({
  name: 'loadbanger',
  aliases: ['lb'],
  help: 'Bangs its outlets from right to left, at load and on any message.',
  example: '[else/loadbanger 2] -> [print]',
  flags: { '-init': 'Bangs before any [loadbang].', '-fin': 'Bangs after all of them.' },
  args: [numberArgument('outlets', 'Default: 1.')],
  inlets: { in: control('Anything.') },
  outlets: (args) => numbered('out', portCount(args, 0, 1), control('A bang.')),
  create(box, { flags }) {
    const bang = () => box.outlets.toReversed().forEach((outlet) => outlet.bang());
    const later = box.clock(bang);
    return { inlets: [anyMessage(bang)], loadbang: flags.has('fin') ? () => later.delay(0) : bang };
  },
});

const changed = controlObject({
  name: 'changed',
  help: 'Passes any message that differs from the one before.',
  example: printed('a, a, b', 'changed'),
  args: [listArgument('message', 'What the first is compared with.')],
  inlets: {
    in: control('Any message. A bang sends the last one.'),
    set: control('Sets what the next is compared with.'),
  },
  outlets: { changed: control('A message that differs.'), same: control('One that does not.') },
  create(box) {
    let last: Message = box.args.length > 0 ? messageOf(box.args) : ['symbol', ['']];
    function compare(given: Message): void {
      const outlet = box.outlets[isSame(given, last) ? 1 : 0];
      last = given;
      outlet.message(...given);
    }
    return {
      inlets: [
        { ...anyMessage(compare), bang: () => box.outlets[0].message(...last) },
        anyMessage((given) => void (last = given)),
      ],
    };
  },
});

const hot = controlObject({
  name: 'hot',
  help: 'Stores a message for each inlet, and sends them all, right to left, when any arrives.',
  example: printed('1', 'hot 2'),
  args: [numberArgument('inlets', 'Default: 2.')],
  inlets: (args) => numbered('in', portCount(args, 0, 2), control('Any message. A bang only sends.')),
  outlets: (args) => numbered('out', portCount(args, 0, 2), control("Its inlet's message.")),
  messages: { 'set MESSAGE': 'At any inlet, stores without sending.' },
  create(box) {
    const held = box.outlets.map((): Message => ['float', [0]]);
    const bang = () => held.forEach((_, i) => box.outlets.at(-1 - i)!.message(...held.at(-1 - i)!));
    const inlets = held.map((_, i): Methods => ({
      ...anyMessage((given) => {
        held[i] = given;
        bang();
      }),
      bang,
      messages: { set: (atoms) => void (held[i] = messageOf(atoms)) },
    }));
    return { inlets };
  },
});

const slotsOf = (args: Atoms): Atoms => (args.length > 0 ? args : [0, 0]);

const pack2 = controlObject({
  name: 'pack2',
  help: 'Packs floats and symbols into a list, and sends it when any inlet changes.',
  example: printed('1', 'pack2 0 b'),
  args: [listArgument('values', 'One for each inlet. Default: 0 0.')],
  inlets: (args) =>
    numbered('in', slotsOf(args).length, control('A float or a symbol. A list fills the inlets from here on.')),
  outlets: { out: control('The list.') },
  messages: { 'set VALUE…': 'At any inlet, stores without sending.' },
  create(box) {
    const slots = [...slotsOf(box.args)];
    const bang = () => box.outlets[0].list([...slots]);
    const inlets = slots.map((_, first): Methods => {
      const set = (atoms: Atoms) =>
        atoms.slice(0, slots.length - first).forEach((atom, i) => (slots[first + i] = atom));
      return {
        ...asList((atoms) => {
          set(atoms);
          bang();
        }),
        messages: { set },
      };
    });
    return { inlets };
  },
});

const insert = controlObject({
  name: 'insert',
  help: 'Inserts atoms into a message.',
  example: printed('1 2 3', 'insert 1 x'),
  args: [listArgument('index and atoms', 'The index, by default 0, and what is inserted.')],
  inlets: {
    in: control('The message.'),
    atoms: control('What is inserted.'),
    index: control('Before which atom, from 0.'),
  },
  outlets: { out: control('The longer message.') },
  create(box) {
    const hasIndex = typeof box.args[0] === 'number';
    const index = [hasIndex ? floatOf(box.args[0]) : 0];
    let inserted = box.args.slice(hasIndex ? 1 : 0);
    function list(atoms: Atoms): void {
      const at = index[0] > atoms.length ? 0 : wholeWithin(index[0], 0, atoms.length);
      box.outlets[0].message(...messageOf(atoms.length > 0 ? atoms.toSpliced(at, 0, ...inserted) : []));
    }
    return { inlets: [asList(list), asList((atoms) => void (inserted = [...atoms])), ...numberInlets(index)] };
  },
});

const lastvalue = controlObject({
  name: 'lastvalue',
  help: 'Gives the float before each one that it is sent.',
  example: printed('1, 2', 'lastvalue'),
  args: [numberArgument('value', 'What the first float gives. By default, nothing.')],
  inlets: {
    in: control('A float. A bang sends the one that is stored.'),
    set: control('A float is stored, and a bang forgets it.'),
  },
  outlets: { out: control('The float before.') },
  messages: { 'reset [N]': 'As the second inlet.' },
  create(box) {
    let [last] = box.args;
    const reset = (atoms: Atoms) => void ([last] = atoms);
    function float(value: Atom): void {
      const before = last;
      last = value;
      if (typeof before === 'number') box.outlets[0].float(before);
    }
    return { inlets: [{ float, bang: () => float(last), messages: { reset } }, { list: reset }] };
  },
});

export const messageObjects = [
  initmess,
  message,
  loadbanger,
  changed,
  hot,
  pack2,
  insert,
  routeall,
  spreadByValue,
  dollsym,
  receiver,
  lastvalue,
];
