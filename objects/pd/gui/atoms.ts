/** Number, symbol and list boxes. */
import {
  asControl,
  type Atom,
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
  numberByHand,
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
  readonly name: 'number' | 'symbol' | 'list';
  readonly initial: Value;
  read(atoms: Atoms, value: Value): Value;
  send(to: Receiver, value: Value): void;
}

const atomBox = <Value extends Atom | Atoms>(name: string, help: string, kind: Kind<Value>) =>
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
      return asControl({ inlets: [receive ? { anything() {} } : methods] }, () => {
        const [low, high] = [floatOf(box.args[1]), floatOf(box.args[2])];
        const range = kind.name === 'number' && (low !== 0 || high !== 0) ? ([low, high] as const) : undefined;
        function work(values: Atoms): void {
          if (values.length === 0 || kind.name === 'list') set(values.length > 0 ? values : [value].flat());
          else if (kind.name === 'number') set([numberByHand(box, values, range)!]);
          else set([(values as readonly (string | number)[]).join(' ')]);
          bang();
        }
        return { kind: kind.name, label: nameAt(box, 4), send, receive, range, value: [value].flat(), work };
      });
    },
  });

const single = (name: 'number' | 'symbol', initial: Atom, convert: (atom: Atom) => Atom): Kind<Atom> => ({
  name,
  initial,
  read: (atoms, value) => (atoms.length > 0 ? convert(atoms[0]) : value),
  send: sendAtom,
});

export const atoms = [
  atomBox('#floatatom', 'A number box.', single('number', 0, floatOf)),
  atomBox(
    '#symbolatom',
    'A symbol box.',
    single('symbol', '', (atom) => symbolOf(atom, 'float')),
  ),
  atomBox<Atoms>('#listbox', 'A list box.', {
    name: 'list',
    initial: [],
    read: (atoms) => atoms,
    send: (to, atoms) => to.list(atoms),
  }),
];
