import {
  type Atom,
  type Atoms,
  COMMA,
  control,
  defineControl,
  evaluate,
  floatOf,
  SEMI,
  symbolOf,
  type Word,
} from '../../runtime/authoring/index.ts';

const NO_ATOMS: Atoms = [];

const wordFor = (atom: Atom): Word => (typeof atom === 'object' ? '(pointer)' : atom);
const dollar = (text: string): Word => ({ kind: 'dollar', text: `$${text}` });

export const message = defineControl({
  name: '#message',
  help: 'A message box.',
  example: '[loadbang] -> (1 50, 0 400 50) -> [print]',
  inlets: { in: control('Sends the messages, with `$1`… taken from what came in.') },
  outlets: { out: control('The messages before the first semicolon.') },
  create(box) {
    // Replaced whole, so that a message which edits its own box is sent as it was.
    let words = box.words;
    const send = (args: Atoms) => evaluate(box, words, args, box.outlets[0]);
    function append(...more: (readonly Word[])[]): void {
      words = words.concat(...more);
      box.checkAtomCount(words.length);
      box.spend(words.length >> 3);
    }
    const messages = {
      set: (atoms: Atoms) => (words = atoms.map(wordFor)),
      add: (atoms: Atoms) => append(atoms.map(wordFor), [SEMI]),
      add2: (atoms: Atoms) => append(atoms.map(wordFor)),
      addcomma: () => append([COMMA]),
      addsemi: () => append([SEMI]),
      adddollar: ([index]: Atoms) => append([dollar(String(Math.max(0, Math.trunc(floatOf(index)))))]),
      adddollsym: ([text]: Atoms) => append([dollar(symbolOf(text))]),
      click: () => send([0]),
    };
    return { inlets: [{ bang: () => send(NO_ATOMS), list: send, anything: (_, atoms) => send(atoms), messages }] };
  },
});
