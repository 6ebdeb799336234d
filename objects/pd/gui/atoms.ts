/** Number, symbol and list boxes. */
import {
  asControl,
  type Atoms,
  type Box,
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  numberByHand,
  type Receiver,
  symbolOf,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { argument, ignoring } from '../../shared/messages.ts';
import { withDollars } from './names.ts';

/** `-` stands for no name, so a name's own leading `-` is saved twice. `#` stands for `$`. */
const nameAt = (box: Box, index: number): string =>
  withDollars(box, symbolOf(box.args[index]).replace(/^-/, '').replaceAll('#', '$'));

/** What one box holds. */
interface Content {
  set(atoms: Atoms<Value>): void;
  sendTo(to: Receiver<Value>): void;
  atoms(): Atoms;
}

const atomBox = (name: string, help: string, kind: 'number' | 'symbol' | 'list', newContent: () => Content) =>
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
      const content = newContent();
      const bang = () => {
        if (send && send === receive) box.warn(`it sends to "${send}", which is also the name that it receives`);
        else content.sendTo(target);
      };
      const set = (atoms: Atoms<Value>) => content.set(atoms);
      function list(atoms: Atoms<Value>): void {
        if (atoms.length > 0) set(atoms);
        bang();
      }
      const methods = declared({ list, bang, messages: { set, ...ignoring('click param') } });
      if (receive) box.listen(receive, methods);
      // A name takes the place of its port in Pd, where a cord to that port is lost.
      return asControl({ inlets: [receive ? declared({ anything() {} }) : methods] }, () => {
        const [low, high] = [floatOf(box.args[1]), floatOf(box.args[2])];
        const range = kind === 'number' && (low !== 0 || high !== 0) ? ([low, high] as const) : undefined;
        function work(values: Atoms): void {
          if (values.length === 0 || kind === 'list') set(values.length > 0 ? values : content.atoms());
          else if (kind === 'number') set([numberByHand(box, values, range)!]);
          else set([(values as readonly (string | number)[]).join(' ')]);
          bang();
        }
        return { kind, label: nameAt(box, 4), send, receive, range, value: content.atoms(), work };
      });
    },
  });

function oneNumber(): Content {
  const stored = flow.stored();
  return {
    set: (atoms) => atoms.length > 0 && stored.set(floatOf(atoms[0])),
    sendTo: (to) => to.float(stored.get()),
    atoms: () => [stored.value],
  };
}

function oneSymbol(): Content {
  const stored = flow.fixed('');
  return {
    set: (atoms) => atoms.length > 0 && stored.set(symbolOf(atoms[0], 'float')),
    sendTo: (to) => to.symbol(stored.get()),
    atoms: () => [stored.get()],
  };
}

function anyList(): Content {
  const stored = flow.fixed<Atoms>([]);
  return {
    // While tracing, any list is another than the one held, which ends the trace.
    set: (atoms) => stored.set(atoms as Atoms),
    sendTo: (to) => to.list(stored.get()),
    atoms: () => stored.get(),
  };
}

export const atoms = [
  atomBox('#floatatom', 'A number box.', 'number', oneNumber),
  atomBox('#symbolatom', 'A symbol box.', 'symbol', oneSymbol),
  atomBox('#listbox', 'A list box.', 'list', anyList),
];
