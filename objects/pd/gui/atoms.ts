/** Number, symbol and list boxes. */
import {
  type Atom,
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
  type Receiver,
  sendAtom,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, ignoring } from '../../shared/messages.ts';
import { withDollars } from './names.ts';

/** `-` stands for no name, so a name's own leading `-` is saved twice. `#` stands for `$`. */
const nameAt = (box: Box, index: number): string =>
  withDollars(box, symbolOf(box.args[index]).replace(/^-/, '').replaceAll('#', '$'));

interface Kind<Value> {
  readonly initial: Value;
  read(atoms: Atoms, value: Value): Value;
  send(to: Receiver, value: Value): void;
}

const atomBox = <Value>(name: string, help: string, kind: Kind<Value>) =>
  defineControl({
    name,
    help,
    example: '',
    args: [argument('record', 'rest', 'Width, low, high, label position, label, receive name, send name.')],
    inlets: { in: control('A value is stored and sent; a bang sends.') },
    outlets: { out: control('The value.') },
    create(box) {
      const [receive, send] = [nameAt(box, 5), nameAt(box, 6)];
      const target = send ? box.channel(send) : box.outlets[0];
      let value = kind.initial;
      const bang = () => {
        if (send && send === receive) box.warn(`it sends to "${send}", which is also the name that it receives`);
        else kind.send(target, value);
      };
      const set = (atoms: Atoms) => void (value = kind.read(atoms, value));
      const list = (atoms: Atoms) => {
        set(atoms);
        bang();
      };
      const methods: Methods = {
        list: (atoms) => (atoms.length > 0 ? list(atoms) : bang()),
        bang,
        messages: { set, ...ignoring('click param') },
      };
      if (receive) box.listen(receive, methods);
      // A name takes the place of its port in Pd, where a cord to that port is lost.
      return { inlets: [receive ? { anything() {} } : methods] };
    },
  });

const single = (initial: Atom, convert: (atom: Atom) => Atom): Kind<Atom> => ({
  initial,
  read: (atoms, value) => (atoms.length > 0 ? convert(atoms[0]) : value),
  send: sendAtom,
});

export const atoms = [
  atomBox('#floatatom', 'A number box.', single(0, floatOf)),
  atomBox(
    '#symbolatom',
    'A symbol box.',
    single('', (atom) => symbolOf(atom, 'float')),
  ),
  atomBox<Atoms>('#listbox', 'A list box.', {
    initial: [],
    read: (atoms) => atoms,
    send: (to, atoms) => to.list(atoms),
  }),
];
