/** Objects that keep, join and send whole messages. */
import {
  type Atom,
  type Atoms,
  type Box,
  control,
  declared,
  defineControl,
  flow,
  forwardingTo,
  type Methods,
  sendAtoms,
} from '../../runtime/authoring/index.ts';
import { dspSwitch } from '../shared/dsp-switch.ts';
import { argument, subscription } from '../shared/messages.ts';
import { plainText } from '../shared/symbols.ts';

const MESSAGE = [argument('message', 'rest', 'The first message.')];
const OUT = { out: control('The message.') };

/** The inlets of a box that keeps a message: one that also sends it, and one that does not. */
function latch({ args, outlets: [out] }: Box) {
  let kept = args.length > 0 ? args : ['bang'];
  const bang = () => sendAtoms(out, kept);
  const keep = (selector: string, atoms: Atoms) => void (kept = [selector, ...atoms]);
  function anything(selector: string, atoms: Atoms): void {
    keep(selector, atoms);
    bang();
  }
  return { bang, hot: { bang, anything }, cold: { anything: keep } };
}

const init = defineControl({
  name: 'init',
  aliases: ['ii'],
  help: 'Sends a message once the patch is loaded, and keeps the last one that it passed.',
  example: '[iemlib/init 440 0.5] -> [print]',
  args: MESSAGE,
  inlets: { in: control('Anything is kept and sent; a bang sends it again.') },
  outlets: OUT,
  create(box) {
    const { bang, hot } = latch(box);
    return { inlets: [hot], loadbang: bang };
  },
});

const anything = defineControl({
  name: 'iem_anything',
  aliases: ['any'],
  help: 'Stores any message.',
  example: '[loadbang] -> [iemlib/iem_anything set 3] -> [print]',
  args: MESSAGE,
  inlets: { in: control('Anything is kept and sent; a bang sends it again.'), keep: control('Stores a message.') },
  outlets: OUT,
  create(box) {
    const { hot, cold } = latch(box);
    return { inlets: [hot, cold] };
  },
});

const once = defineControl({
  name: 'once',
  help: 'Passes only the first message.',
  example: '[loadbang] -> (1, 2) -> [iemlib/once] -> [print]',
  inlets: { in: control('Anything.'), reset: control('Anything lets one more through.') },
  outlets: OUT,
  create({ outlets: [out] }) {
    const isOpen = flow.stored(1);
    const hot = declared({
      anything: (selector, atoms) =>
        flow.when(isOpen.get(), () => {
          isOpen.set(0);
          out.message(selector, atoms);
        }),
    });
    return { inlets: [hot, declared({ anything: () => isOpen.set(1) })] };
  },
});

/** A message's atoms, of which the first is a selector only if `isList` is false. */
interface Part {
  readonly atoms: Atoms;
  readonly isList: boolean;
}

const taking = (take: (part: Part) => void): Methods => ({
  list: (atoms) => take({ atoms, isList: true }),
  anything: (selector, atoms) => take({ atoms: [selector, ...atoms], isList: false }),
});

const joiner = (name: string, aliases: string[], side: 'before' | 'after') =>
  defineControl({
    name,
    aliases,
    help: `Puts a stored message ${side} each one that it is sent.`,
    example: `[loadbang] -> (440) -> [iemlib/${name} pitch] -> [print]`,
    args: MESSAGE,
    inlets: { in: control('Anything.'), stored: control('Stores a message; a bang clears it.') },
    outlets: OUT,
    create(box) {
      let stored: Part = { atoms: box.args, isList: false };
      function join(given: Part): void {
        const parts = (side === 'before' ? [stored, given] : [given, stored]).filter(({ atoms }) => atoms.length > 0);
        const atoms = parts.flatMap((part) => part.atoms);
        box.checkAtomCount(atoms.length);
        if (parts[0]?.isList ?? true) box.outlets[0].list(atoms);
        else sendAtoms(box.outlets[0], atoms);
      }
      return { inlets: [taking(join), taking((part) => (stored = part))] };
    },
  });

const nameOf = (atom: Atom | undefined): string => (atom === undefined ? '' : plainText(atom));

const naming = (rename: (name: string) => void): Methods => ({
  messages: { set: ([name]) => rename(nameOf(name)), clear: () => rename('') },
});

const NAMED = {
  args: [argument('name', 'any', 'The first name.')],
  messages: { 'set NAME': 'Changes the name.', clear: 'Leaves it with no name.' },
};

const send = defineControl({
  name: 'iem_send',
  aliases: ['iem_s'],
  help: 'Sends to a name that can change.',
  example: '[loadbang] -> (440) -> [iemlib/iem_send pitch]\n[receive pitch] -> [print]',
  ...NAMED,
  inlets: { in: control('Anything.'), name: control('Takes `set` and `clear`.') },
  outlets: {},
  create(box) {
    let name = nameOf(box.args[0]);
    const hot: Methods = { anything: (selector, atoms) => void (name && box.channel(name).message(selector, atoms)) };
    return { inlets: [hot, naming((other) => (name = other))] };
  },
});

const receive = defineControl({
  name: 'iem_receive',
  aliases: ['iem_r'],
  help: 'Receives from a name that can change.',
  example: '[iemlib/iem_receive pitch] -> [print]\n[loadbang] -> (; pitch 440)',
  ...NAMED,
  inlets: { name: control('Takes `set` and `clear`.') },
  outlets: OUT,
  create(box) {
    const listenTo = subscription(box, forwardingTo(box.outlets[0]));
    listenTo(nameOf(box.args[0]));
    return { inlets: [naming(listenTo)] };
  },
});

const dsp = defineControl({
  name: 'dsp~',
  aliases: ['dsp'],
  help: 'Turns the audio on or off. It measures no load, since a render may not depend on the machine.',
  example: '[loadbang] -> (1) -> [iemlib/dsp~]',
  inlets: { in: control('1 or 0.') },
  outlets: { mean: control('Silent.'), peak: control('Silent.') },
  create: dspSwitch,
});

export const messages = [
  init,
  anything,
  once,
  joiner('iem_prepend', ['pp'], 'before'),
  joiner('iem_append', [], 'after'),
  send,
  receive,
  dsp,
];
