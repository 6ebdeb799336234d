import {
  type Atom,
  type Atoms,
  COMMA,
  control,
  declared,
  defineControl,
  evaluate,
  floatOf,
  flow,
  SEMI,
  sendAtoms,
  symbolOf,
  type Value,
  type Word,
} from '../../../runtime/authoring/index.ts';

const NO_ATOMS: Atoms = [];

const wordFor = (atom: Atom): Word => (typeof atom === 'object' ? '(pointer)' : atom);
const dollar = (text: string): Word => ({ kind: 'dollar', text: `$${text}` });

/** In Pd, a message box belongs to no canvas, so its `$0` is 0. */
function withoutDollarZero(word: Word): Word {
  if (typeof word !== 'object' || word.kind !== 'dollar') return word;
  const text = word.text.replace(/\$0(?!\d)/g, '0');
  return text === '0' ? 0 : /\$\d/.test(text) ? { ...word, text } : text;
}

/** The messages of a box that has no dollars and no semicolons, which need not be worked out each time. */
function constantMessages(words: readonly Word[]): Atom[][] | undefined {
  const messages: Atom[][] = [[]];
  for (const word of words) {
    if (typeof word !== 'object') messages.at(-1)!.push(typeof word === 'number' ? Math.fround(word) : word);
    else if (word.kind === 'comma') messages.push([]);
    else return undefined;
  }
  return messages;
}

export const message = defineControl({
  name: '#message',
  help: 'A message box.',
  example: '[loadbang] -> (1 50, 0 400 50) -> [print]',
  inlets: { in: control('Sends the messages, with `$1`… taken from what came in.') },
  outlets: { out: control('The messages before the first semicolon.') },
  create(box) {
    // Replaced whole, so that a message which edits its own box is sent as it was.
    const asRead = (words: readonly Word[]) => (box.followsPd ? words.map(withoutDollarZero) : words);
    const written = asRead(box.words);
    const content = flow.fixed(written);
    const [out] = box.outlets;
    const constant = constantMessages(written);
    const edit = (edited: readonly Word[]) => content.set(edited);
    function send(args: Atoms<Value>): void {
      const words = content.get();
      // A box that has been edited once is likely to be edited again.
      if (words !== written) flow.giveUpIfTracing();
      if (constant && words === written) for (let i = 0; i < constant.length; i++) sendAtoms(out, constant[i]);
      else evaluate(box, words, args, out);
    }
    function append(...more: (readonly Word[])[]): void {
      const words = content.get().concat(...more.map(asRead));
      edit(words);
      box.checkAtomCount(words.length);
      box.spend(words.length >> 3);
    }
    const messages = {
      set: (atoms: Atoms) => edit(atoms.map(wordFor)),
      add: (atoms: Atoms) => append(atoms.map(wordFor), [SEMI]),
      add2: (atoms: Atoms) => append(atoms.map(wordFor)),
      addcomma: () => append([COMMA]),
      addsemi: () => append([SEMI]),
      adddollar: ([index]: Atoms) => append([dollar(String(Math.max(0, Math.trunc(floatOf(index)))))]),
      adddollsym: ([text]: Atoms) => append([dollar(symbolOf(text))]),
      click: () => send([0]),
    };
    const { bang, list, anything } = declared({
      bang: () => send(NO_ATOMS),
      list: send,
      anything: (_, atoms) => send(atoms),
    });
    return { inlets: [{ bang, list, anything, messages }] };
  },
});
