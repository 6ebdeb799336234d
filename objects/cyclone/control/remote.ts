/** Objects that reach other boxes without a cord. */
import {
  type Atoms,
  type Canvas,
  control,
  defineControl,
  floatOf,
  numbered,
  type OtherBox,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, withSymbol } from '../../shared/messages.ts';
import { countOf, flatten, lineOf, type Message } from '../parts.ts';

const forward = defineControl({
  name: 'forward',
  help: 'Sends messages to a name that can change.',
  example: '[receive pitch] -> [print]\n[loadbang] -> (send pitch, 60) -> [cyclone/forward]',
  args: [argument('name', 'symbol', 'The first name.')],
  inlets: { in: control('Anything.') },
  outlets: {},
  messages: { 'send NAME': 'Sets the name.' },
  create(box) {
    let name = symbolOf(box.args[0]);
    const anything = (selector: string, atoms: Atoms) => void (name && box.channel(name).message(selector, atoms));
    return { inlets: [{ anything, messages: { send: ([other]) => (name = symbolOf(other)) } }] };
  },
});

/** The names that each canvas has a [pv] for, and what they hold. */
const privateValues = () => new WeakMap<Canvas, Map<string, { message?: Message }>>();

const pv = defineControl({
  name: 'pv',
  help: 'Stores a message that the boxes of one name share within a canvas and all that it holds.',
  example: '[loadbang] -> (60 100) -> [cyclone/pv note]\nat 10ms: [cyclone/pv note] -> [print]',
  args: [argument('name', 'symbol', 'What is shared by.'), argument('message', 'rest', 'What it starts with.')],
  inlets: { in: control('Anything is stored; a bang sends it.') },
  outlets: { out: control('The message.') },
  messages: { status: 'Shows the message on the console.' },
  create(box) {
    const [all, name] = [box.shared(privateValues), symbolOf(box.args[0])];
    const names = all.get(box.canvas) ?? all.set(box.canvas, new Map()).get(box.canvas)!;
    if (!names.has(name)) names.set(name, {});
    /** The outermost canvas with this name holds the value. It may be built after this box. */
    function shared(): { message?: Message } {
      let found = names.get(name)!;
      for (let canvas = box.canvas.parent; canvas; canvas = canvas.parent) {
        const outer = all.get(canvas)?.get(name);
        if (outer) outer.message ??= found.message;
        found = outer ?? found;
      }
      return found;
    }
    const anything = (selector: string, atoms: Atoms) => void (shared().message = { selector, atoms });
    function bang(): void {
      const { message } = shared();
      if (message) box.outlets[0].message(message.selector, message.atoms);
    }
    const [, first, ...rest] = box.args;
    if (typeof first === 'string') anything(first, rest);
    else if (first !== undefined) anything('list', [first, ...rest]);
    function status(): void {
      const { selector = 'bang', atoms = [] } = shared().message ?? {};
      box.post(`pv ${name}: ${lineOf(flatten(selector, atoms))}`);
    }
    return { inlets: [{ bang, anything, messages: { status } }], loadbang: () => void shared() };
  },
});

const grabbedOf = ([count]: Atoms) => countOf(count, 1, 512);

const grab = defineControl({
  name: 'grab',
  help: 'Sends a message to other boxes, and takes what they then send, which does not pass along their own cords.',
  example: 'ask = [cyclone/grab]\nask -> [print]\nask.to -> [+ 10]\n[loadbang] -> (5) -> ask',
  args: [
    argument('outlets', 'float', 'How many of their outlets to take. Default: 1.'),
    argument('name', 'symbol', 'Asks the controls that listen to this name, and the boxes that its [receive] feeds.'),
  ],
  inlets: { in: control('Anything.') },
  outlets: (args) => ({
    ...numbered('out', grabbedOf(args), control('What they sent.')),
    ...(!symbolOf(args[1]) && { to: control('To the boxes to ask.') }),
  }),
  messages: { 'set NAME': 'Changes the name, if it has one.' },
  create(box) {
    const count = grabbedOf(box.args);
    let name = symbolOf(box.args[1]);
    const named = () =>
      box.peers(box.channel(name)).flatMap((peer) => (peer.name === 'receive' ? box.peers(peer.outlets[0]) : peer));
    function anything(selector: string, atoms: Atoms): void {
      for (const peer of name ? named() : box.peers(box.outlets[count])) {
        box.spend(20);
        peer.divert(box.outlets.slice(0, count), () => peer.send(selector, atoms));
      }
    }
    const set = withSymbol(box, (other) => (name = other || name));
    return { inlets: [{ anything, ...(name && { messages: { set } }) }] };
  },
});

const universal = defineControl({
  name: 'universal',
  help: 'Sends a message to every box of one kind in its canvas.',
  example: '[float] -> [print]\n[loadbang] -> (send float 5) -> [cyclone/universal]',
  args: [argument('deep', 'float', '1 reaches into subpatches too.')],
  inlets: { in: control("An object's name, and the message.") },
  outlets: {},
  messages: { 'send NAME ATOMS…': 'The same, for names such as float and list.' },
  create(box) {
    function deliver(peers: readonly OtherBox[], name: string, [head = 'bang', ...rest]: Atoms): void {
      box.spend(5 * peers.length);
      for (const peer of peers) {
        if (peer.name === name || peer.aliases.includes(name)) {
          if (typeof head === 'string') peer.send(head, rest);
          else peer.send('list', [head, ...rest]);
        }
        if (floatOf(box.args[0]) !== 0) deliver(peer.children(), name, [head, ...rest]);
      }
    }
    const anything = (name: string, atoms: Atoms) => deliver(box.peers(), name, atoms);
    return { inlets: [{ anything, messages: { send: ([name, ...atoms]) => anything(symbolOf(name), atoms) } }] };
  },
});

const VERSION = [0, 6, 1];

const cyclone = defineControl({
  name: 'cyclone',
  help: 'Tells which version of cyclone these objects follow.',
  example: '[loadbang] -> (version) -> [cyclone/cyclone] -> [print]',
  inlets: { in: control('Takes messages.') },
  outlets: { out: control('The version, as three numbers.') },
  messages: { version: 'Sends it.', about: 'Shows it on the console.' },
  create: (box) => ({
    inlets: [
      {
        messages: {
          version: () => box.outlets[0].list(VERSION),
          about: () => box.post(`tildeflow's objects after cyclone ${VERSION.join('.')}`),
        },
      },
    ],
  }),
});

export const remote = [forward, pv, grab, universal, cyclone];
