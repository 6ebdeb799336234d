/** Objects that choose where a message goes. */
import {
  type Atoms,
  type Box,
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  type Methods,
  numbered,
  type Outlet,
  sendAtom,
  sendAtoms,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, asList, clamp, intOf, toInt } from '../../shared/messages.ts';
import { byFloat, countOf } from '../parts.ts';

const MOST_PORTS = 512;
const outletsArgument = (fallback: number) => argument('outlets', 'float', `How many. Default: ${fallback}.`);

/** The first inlet of [gate] and [switch], and the way that it has opened: from 1, or 0 for none. */
function opening({ args, outlets }: Box, ways: number): [Methods<Value>, flow.Stored] {
  const open = flow.stored();
  const float = (value: Value) => open.set(flow.select(flow.lt(value, 0), 1, flow.min(flow.toInt(value), ways)));
  float(floatOf(args[1]));
  return [declared({ float, bang: () => outlets[0].float(open.get()) }), open];
}

/** Hands each message to whatever outlet `route` picks. */
const routed = (route: (send: (outlet: Outlet) => void) => void): Methods<Value> =>
  declared({
    bang: () => route((outlet) => outlet.bang()),
    float: (value) => route((outlet) => outlet.float(value)),
    list: (atoms) => route((outlet) => outlet.list(atoms)),
    symbol: (value) => route((outlet) => outlet.symbol(value)),
    anything: (selector, atoms) => route((outlet) => outlet.message(selector, atoms)),
  });

const bangbang = defineControl({
  name: 'bangbang',
  help: 'Bangs from each outlet, from right to left.',
  example: '[loadbang] -> [cyclone/bangbang 3] -> [print last]',
  args: [outletsArgument(2)],
  inlets: { in: control('Anything.') },
  outlets: ([count]) => numbered('out', countOf(count, 2, 40), control('A bang.')),
  create({ outlets }) {
    function bang(): void {
      for (let i = outlets.length - 1; i >= 0; i--) outlets[i].bang();
    }
    return { inlets: [declared({ bang, float: bang, anything: bang })] };
  },
});

const gate = defineControl({
  name: 'gate',
  help: 'Passes messages to one of its outlets, or to none.',
  example: 'door = [cyclone/gate 2 1] -> [print]\n[loadbang] -> (hello) -> door.in',
  args: [outletsArgument(1), 'open'],
  inlets: { open: control('The outlet, from 1; 0 closes all. A bang reports it.'), in: control('Anything.') },
  outlets: ([count]) => numbered('out', countOf(count, 1, 100), control('The message.'), 1),
  create(box) {
    const [hot, open] = opening(box, box.outlets.length);
    const data = routed((send) => {
      const way = open.get();
      box.outlets.forEach((outlet, i) => flow.when(flow.eq(way, i + 1), () => send(outlet)));
    });
    return { inlets: [hot, data] };
  },
});

const switchObject = defineControl({
  name: 'switch',
  help: 'Passes the messages of one of its inlets, or of none.',
  example: 'choice = [cyclone/switch 2 1] -> [print]\n[loadbang] -> (hello) -> choice.1',
  args: [argument('inlets', 'float', 'How many to choose from. Default: 2.'), 'open'],
  inlets: ([count]) => ({
    open: control('The inlet, from 1; 0 closes all. A bang reports it.'),
    ...numbered('in', countOf(count, 2, 100), control('Anything.'), 1),
  }),
  outlets: { out: control('The message.') },
  create(box) {
    const count = countOf(box.args[0], 2, 100);
    const [hot, open] = opening(box, count);
    const data = (_: unknown, i: number) =>
      routed((send) => flow.when(flow.eq(open.get(), i + 1), () => send(box.outlets[0])));
    return { inlets: [hot, ...Array.from({ length: count }, data)] };
  },
});

const cycle = defineControl({
  name: 'cycle',
  help: 'Deals atoms to its outlets in turn.',
  example: '[loadbang] -> (1 2 3 4) -> [cyclone/cycle 2] -> [print odd]',
  args: [outletsArgument(1), argument('restart', 'float', '1 starts from the left at each new logical time.')],
  inlets: { in: control('Anything.') },
  outlets: ([count]) => numbered('out', countOf(count, 1, 128), control('An atom.')),
  messages: { 'set N': 'Picks the next outlet, from 0.', 'thresh 0|1': 'Sets restart.' },
  create(box) {
    const { outlets } = box;
    let [next, restarts, lastTime] = [0, floatOf(box.args[1]) !== 0, -1];
    function deal(atoms: Atoms): void {
      if (restarts && box.now() !== lastTime) next = 0;
      lastTime = box.now();
      box.spend(atoms.length);
      for (const atom of atoms) {
        const outlet = outlets[next];
        next = (next + 1) % outlets.length;
        sendAtoms(outlet, [atom]);
      }
    }
    const set = byFloat((value) => value >= 0 && value < outlets.length && (next = toInt(value)));
    return { inlets: [{ ...asList(deal), messages: { set, thresh: byFloat((value) => (restarts = value !== 0)) } }] };
  },
});

const OFFSET = argument('offset', 'float', 'The number of the first one.');
const OFFSET_MESSAGE = { 'offset N': 'Sets the offset.' };

const spray = defineControl({
  name: 'spray',
  help: 'Sends the rest of a list from the outlet that its first number names, and from those after it.',
  example: '[loadbang] -> (0 440 0.5) -> [cyclone/spray 2] -> [print]',
  args: [outletsArgument(2), OFFSET, argument('whole', 'float', '1 sends the rest from one outlet.')],
  inlets: { in: control('A list.') },
  outlets: ([count]) => numbered('out', countOf(count, 2, MOST_PORTS), control('An atom.')),
  messages: OFFSET_MESSAGE,
  create(box) {
    let offset = intOf(box.args[1]);
    function list([head, ...rest]: Atoms): void {
      if (typeof head !== 'number' || rest.length === 0) return box.warn('it takes a number and what to send');
      const first = toInt(head) - offset;
      if (first < 0 || first >= box.outlets.length) return;
      if (floatOf(box.args[2]) !== 0) return box.outlets[first].list(rest);
      for (let i = Math.min(rest.length, box.outlets.length - first) - 1; i >= 0; i--)
        sendAtom(box.outlets[first + i], rest[i]);
    }
    return { inlets: [{ list, messages: { offset: byFloat((value) => (offset = toInt(value))) } }] };
  },
});

const funnel = defineControl({
  name: 'funnel',
  help: 'Puts the number of the inlet before each message.',
  example: '[loadbang] -> (440) -> [cyclone/funnel 2] -> [print]',
  args: [argument('inlets', 'float', 'How many. Default: 2.'), OFFSET],
  inlets: ([count]) => numbered('in', countOf(count, 2, MOST_PORTS), control('Anything; a bang repeats the last.')),
  outlets: { out: control('The list.') },
  messages: { ...OFFSET_MESSAGE, 'set ATOMS…': 'Stores a message in silence.' },
  create({ args, outlets: [out] }) {
    let offset = intOf(args[1]);
    const setOffset = byFloat((value) => (offset = toInt(value)));
    function inlet(_: unknown, index: number): Methods {
      let stored: Atoms = [0];
      const send = (atoms: Atoms) => out.list([index + offset, ...(stored = atoms)]);
      const set = (atoms: Atoms) => void (stored = atoms);
      return { ...asList(send), bang: () => send(stored), messages: { set, offset: setOffset } };
    }
    return { inlets: Array.from({ length: countOf(args[0], 2, MOST_PORTS) }, inlet) };
  },
});

const listfunnel = defineControl({
  name: 'listfunnel',
  help: 'Sends each atom of a list with its index before it.',
  example: '[loadbang] -> (60 64 67) -> [cyclone/listfunnel] -> [print]',
  args: [OFFSET],
  inlets: { in: control('A list.') },
  outlets: { out: control('An index and an atom.') },
  messages: OFFSET_MESSAGE,
  create({ args, outlets: [out] }) {
    let offset = intOf(args[0]);
    const list = (atoms: Atoms) => atoms.forEach((atom, i) => out.list([offset + i, atom]));
    return { inlets: [{ ...asList(list), messages: { offset: byFloat((value) => (offset = toInt(value))) } }] };
  },
});

const decode = defineControl({
  name: 'decode',
  aliases: ['Decode'],
  help: 'Sends 1 from one outlet and 0 from the others.',
  example: '[loadbang] -> (0) -> [cyclone/decode 4] -> [print]',
  args: [outletsArgument(1)],
  inlets: {
    in: control('The outlet, from 0; a bang sends again.'),
    all: control('1 turns every outlet on.'),
    none: control('1 turns every outlet off, whatever else is set.'),
  },
  outlets: ([count]) => numbered('out', countOf(count, 1, MOST_PORTS), control('0 or 1.')),
  create({ outlets }) {
    const settings = [0, 0, 0];
    function bang(): void {
      const [chosen, all, none] = settings;
      const on = clamp(toInt(chosen), 0, outlets.length - 1);
      for (let i = outlets.length - 1; i >= 0; i--) outlets[i].float(!none && (all || i === on) ? 1 : 0);
    }
    const setter = (index: number) => (value: number) => {
      settings[index] = value;
      bang();
    };
    return { inlets: [{ bang, float: setter(0) }, { float: setter(1) }, { float: setter(2) }] };
  },
});

export const routing = [bangbang, gate, switchObject, cycle, spray, funnel, listfunnel, decode];
