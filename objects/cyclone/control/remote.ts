/** Objects that reach other boxes without a cord. */
import { type Atoms, type Canvas, control, defineControl, symbolOf } from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';
import { flatten, lineOf, type Message } from '../parts.ts';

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

export const remote = [forward, pv, cyclone];
