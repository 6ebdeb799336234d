/** Objects that know about the patch and the machine around it. */
import {
  type Atom,
  type Canvas,
  control,
  defineControl,
  floatOf,
  forwardingTo,
  joinPath,
  type Methods,
  sendAtoms,
  symbolOf,
  type Atoms,
} from '../../../runtime/authoring/index.ts';
import { argument, asList, ignoring } from '../../shared/messages.ts';
import { literalAtom } from '../data/text-buffer.ts';

const namecanvas = defineControl({
  name: 'namecanvas',
  help: 'Gives its canvas a name to which messages can be sent.',
  example: '[namecanvas here]\n[loadbang] -> (; here obj 0 0 print)',
  args: [argument('name', 'symbol', 'The name.')],
  inlets: {},
  outlets: {},
  create(box) {
    const name = symbolOf(box.args[0]);
    if (name === '') return {};
    box.listen(name, forwardingTo(box.canvas.receiver));
    return { dispose: box.canvases.define(name, box.canvas) };
  },
});

/** The patch or abstraction so many levels up, or the topmost. */
export function ownerAbove({ owner }: Canvas, levels: Atom | undefined): Canvas {
  return floatOf(levels) >= 1 && owner.parent ? ownerAbove(owner.parent, floatOf(levels) - 1) : owner;
}

/** A patch's folder, from a number of levels to go up and a name to join to it, both optional. */
export function pathNear(canvas: Canvas, atoms: Atoms): string {
  const { folder } = ownerAbove(
    canvas,
    atoms.find((atom) => typeof atom === 'number'),
  );
  const name = atoms.find((atom) => typeof atom === 'string');
  return name ? joinPath(folder, name) : folder;
}

const pdcontrol = defineControl({
  name: 'pdcontrol',
  help: "Tells a patch's folder and arguments.",
  example: '[loadbang] -> (args) -> [pdcontrol] -> [print]',
  inlets: { in: control('The messages.') },
  outlets: { out: control('The answer.') },
  messages: {
    'dir [LEVEL] [NAME]': 'Gives the folder of this patch, or of one further up, with a name joined to it.',
    'args [LEVEL]': 'Gives the arguments.',
    'sendcanvas MESSAGE': 'Sends a message to the canvas.',
    isvisible: 'Gives 0.',
  },
  create({ canvas, outlets: [out] }) {
    const messages: Methods['messages'] = {
      ...ignoring('browse'),
      dir: (atoms) => out.symbol(pathNear(canvas, atoms)),
      sendcanvas: (atoms) => sendAtoms(canvas.receiver, atoms),
      args: ([level]) => out.list(ownerAbove(canvas, level).args),
      isvisible: () => out.float(0),
    };
    return { inlets: [{ messages }] };
  },
});

const savestate = defineControl({
  name: 'savestate',
  help: 'Gives an abstraction the lists that Pd saved with its box.',
  example: '[savestate] -> [print]',
  inlets: { in: control('Takes lists while Pd saves, which never happens here.') },
  outlets: {
    restored: control('Each saved list, before any loadbang.'),
    saving: control('Bangs when Pd saves, and is silent here.'),
  },
  create: (box) => ({
    inlets: [asList(() => {})],
    restore() {
      for (const [selector, ...words] of box.canvas.owner.saved) {
        if (selector === 'saved') box.outlets[0].list(words.map(literalAtom));
      }
    },
  }),
});

const trace = defineControl({
  name: 'trace',
  help: 'Passes messages on. In Pd it can also show where they came from.',
  example: '[loadbang] -> [trace] -> [print]',
  args: [argument('label', 'rest', 'Has no effect.')],
  inlets: { in: control('Anything.'), count: control('Has no effect.') },
  outlets: { out: control('The input.') },
  create: (box) => ({ inlets: [forwardingTo(box.outlets[0]), { float() {} }] }),
});

const stopwatch = (name: string, help: string) =>
  defineControl({
    name,
    help,
    example: `[loadbang] -> watch.read\nwatch = [${name}] -> [print]`,
    inlets: { reset: control('A bang starts from 0.'), read: control('A bang sends the time since then.') },
    outlets: { out: control('Whole milliseconds.') },
    create({ outlets: [out] }) {
      let since = Date.now();
      return { inlets: [{ bang: () => void (since = Date.now()) }, { bang: () => out.float(Date.now() - since) }] };
    },
  });

/** Keys arrive under Pd's names for them, such as `#key`, from a host or from the patch. */
const keyboard = (name: string, what: string, outlets: Record<string, string>) =>
  defineControl({
    name,
    help: `Gives ${what} in Pd. Here it gives what is sent to #${name}.`,
    example: `[${name}] -> [print]`,
    inlets: {},
    outlets: Object.fromEntries(Object.entries(outlets).map(([port, help]) => [port, control(help)])),
    create(box) {
      box.listen(`#${name}`, {
        list([code, key]) {
          box.outlets.at(1)?.symbol(symbolOf(key));
          box.outlets[0].float(floatOf(code));
        },
      });
      return {};
    },
  });

const dialog = (name: string, purpose: string) =>
  defineControl({
    name,
    help: `Asks for a file to ${purpose} in Pd. Here nobody answers.`,
    example: `[${name}] -> [print]`,
    args: [argument('mode', 'rest', 'Has no effect.')],
    inlets: { in: control('A bang or a folder.') },
    outlets: { out: control('The chosen path.') },
    create: (box) => ({
      inlets: [
        {
          list: () =>
            box.warn('there is no screen for a file dialog', 'Send the path to a [receive] with --set instead.'),
          messages: { callback: (paths) => box.outlets[0].list(paths) },
        },
      ],
    }),
  });

export const patchObjects = [
  namecanvas,
  pdcontrol,
  savestate,
  trace,
  stopwatch('realtime', "Measures time on the machine's clock, so that a render which uses it does not repeat."),
  stopwatch('cputime', "Stands for Pd's measure of processor time, and gives what realtime gives."),
  keyboard('key', 'the keys that are pressed', { code: "The key's number." }),
  keyboard('keyup', 'the keys that are released', { code: "The key's number." }),
  keyboard('keyname', 'keys by name', { pressed: '1 or 0.', name: "The key's name." }),
  dialog('openpanel', 'open'),
  dialog('savepanel', 'save'),
];
