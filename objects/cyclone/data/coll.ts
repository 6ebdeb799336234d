import {
  type Atom,
  type Atoms,
  type Box,
  control,
  defineControl,
  floatOf,
  type Methods,
  sendAtom,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { argument, ignoring, intOf, withSymbol } from '../../shared/messages.ts';
import { byFloat, replaySaved, sendData, startingFile, withFile } from '../parts.ts';
import { asAddress, EDIT_MESSAGES, editMessages } from './coll-edits.ts';
import { addressOf, Collection, type Entry } from './collection.ts';

const namedCollections = () => new Map<string, Collection>();

/** With `onRead`, a name's first box loads the file of that name, if there is one. */
function collectionNamed(box: Box, name: string, onRead?: () => void): Collection {
  const named = box.shared(namedCollections);
  const known = named.get(name);
  if (known) return known;
  const collection = new Collection();
  if (name) named.set(name, collection);
  const file = onRead && name && (startingFile(box, name) ?? startingFile(box, `${name}.txt`));
  if (file && collection.read(box, file)) onRead();
  return collection;
}

export const coll = defineControl({
  name: 'coll',
  help: 'Stores messages under numbers and symbols.',
  example: '[loadbang] -> (1 60 64 67, 2 62 65 69, 2) -> [cyclone/coll] -> [print chord]',
  args: [
    argument('name', 'any', 'Boxes of one name share their contents, which start as the file of that name.'),
    argument('no-file', 'any', '1 does not look for that file.'),
  ],
  inlets: {
    in: control('An address sends its message; a list stores its rest under its first number; a bang is next.'),
  },
  outlets: {
    out: control('A message.'),
    address: control('Its address.'),
    read: control('A bang when a file has been read.'),
    dumped: control('A bang after a dump.'),
  },
  attributes: {
    embed: { help: 'Has Pd save the contents in the patch. They are loaded here too.' },
    threaded: { help: '0 bangs as soon as a file is read, not after the present message.', default: 1 },
  },
  messages: {
    ...EDIT_MESSAGES,
    'next, prev': 'Sends the next entry, or the one before.',
    'start, end, goto ADDRESS': 'Says where those go on.',
    dump: 'Sends every entry.',
    length: 'Sends the number of entries.',
    'nth ADDRESS N': 'Sends the Nth atom, from 1.',
    'sub ADDRESS N ATOM': 'Replaces it, and sends the message.',
    'min [N], max [N]': 'Sends the least or greatest Nth number of any entry.',
    'refer NAME': 'Shares the contents of another [coll].',
    'read FILE, write FILE, readagain, writeagain': 'Loads or saves lines such as 1, 60 100;',
  },
  create(box) {
    const [out, addressOutlet, readOutlet, dumpOutlet] = box.outlets;
    const announce = box.clock(() => readOutlet.bang());
    let collection = collectionNamed(
      box,
      symbolOf(box.args[0]),
      floatOf(box.args[1]) ? undefined : () => announce.delay(0),
    );
    let [lastFile, isThreaded] = [symbolOf(box.args[0]), true];
    const edits = editMessages(box, () => collection);
    const find = (atom: Atom | undefined) => collection.find(asAddress(atom) ?? '');
    function send(entry: Entry | undefined, data = entry?.data): void {
      if (!entry || !data) return;
      sendAtom(addressOutlet, addressOf(entry));
      sendData(out, data);
    }
    function step(by: number): void {
      const { entries, cursor } = collection;
      if (entries.length > 0) send(entries[cursor.step(by, entries.length)]);
    }
    const extreme = (sign: number) => (atoms: Atoms) => {
      const place = Math.max(0, intOf(atoms[0]) - 1);
      const valueOf = ({ data }: Entry) => sign * floatOf(data[place]);
      box.spend(collection.entries.length);
      const candidates = collection.entries.filter(({ data }) => typeof data[place] === 'number');
      if (candidates.length === 0) return;
      const best = candidates.reduce((leader, entry) => (valueOf(entry) > valueOf(leader) ? entry : leader));
      send(best, [best.data[place]]);
    };
    const read = withFile(box, (name) => {
      if (!collection.read(box, (lastFile = name))) return;
      if (isThreaded) announce.delay(0);
      else readOutlet.bang();
    });
    const write = withFile(box, (name) => collection.write(box, (lastFile = name)));
    const messages: Methods['messages'] = {
      ...ignoring('open wclose embed flags filetype'),
      ...edits,
      next: () => step(1),
      prev: () => step(-1),
      start: () => collection.cursor.set(0),
      end: () => collection.cursor.set(Math.max(0, collection.entries.length - 1)),
      goto([address]) {
        box.spend(collection.entries.length / 64);
        const entry = find(address);
        if (entry) collection.cursor.set(collection.entries.indexOf(entry));
      },
      dump() {
        box.spend(collection.entries.length);
        for (const entry of [...collection.entries]) send(entry);
        dumpOutlet.bang();
      },
      length: () => out.float(collection.entries.length),
      nth([address, place]) {
        const atom = find(address)?.data[intOf(place) - 1];
        if (atom !== undefined) sendAtom(out, atom);
      },
      sub(atoms) {
        edits.nsub(atoms);
        send(find(atoms[0]));
      },
      min: extreme(-1),
      max: extreme(1),
      refer: withSymbol(box, (name) => (collection = collectionNamed(box, name))),
      threaded: byFloat((value) => (isThreaded = value !== 0)),
      read,
      write,
      readagain: () => read(lastFile ? [lastFile] : []),
      writeagain: () => write(lastFile ? [lastFile] : []),
    };
    const hot: Methods = {
      bang: () => step(1),
      list(atoms) {
        if (typeof atoms[0] === 'number' && !Number.isInteger(atoms[0])) box.warn('an address must be a whole number');
        else if (atoms.length > 1) edits.store(atoms);
        else if (atoms.length > 0) send(find(atoms[0]));
        else step(1);
      },
      anything: (selector) => send(find(selector)),
      messages,
    };
    replaySaved(box, hot);
    return { inlets: [hot] };
  },
});
