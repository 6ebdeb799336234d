import {
  type Atoms,
  type Box,
  control,
  decodeText,
  defineControl,
  floatOf,
  type Instance,
} from '../../../runtime/authoring/index.ts';
import { argument, formatAtom } from '../../shared/messages.ts';

const NEWLINE = 10;
const MODES: Readonly<Record<string, 'plain' | 'bytes'>> = { '-cr': 'plain', '-b': 'bytes', '-binary': 'bytes' };
/** Accepted and needless: every line is passed on at once. */
const FLUSH_FLAGS = ['-f', '-flush', '-nf', '-noflush'];

function writingMessages(box: Box, ending: string): Instance {
  function anything(selector: string, atoms: Atoms): void {
    box.spend(atoms.length);
    box.print([selector, ...atoms.map(formatAtom)].join(' ') + ending);
  }
  return { inlets: [{ anything }] };
}

/** Hosts take prints by the line, so bytes wait for a newline or the end of the run. */
function writingBytes(box: Box): Instance {
  const pending: number[] = [];
  const endLine = () => box.print(decodeText(Uint8Array.from(pending.splice(0))));
  function list(atoms: Atoms): void {
    box.spend(atoms.length);
    for (const atom of atoms) {
      const byte = floatOf(atom) & 0xff;
      if (byte === NEWLINE) endLine();
      else box.checkAtomCount(pending.push(byte));
    }
  }
  return { inlets: [{ list }], dispose: () => void (pending.length > 0 && endLine()) };
}

export const stdout = defineControl({
  name: 'stdout',
  help: 'Writes each message, with its selector and a semicolon, where the lines of [print] go.',
  example: '[loadbang] -> (tempo 120) -> [stdout]',
  args: [argument('flags', 'rest', '-cr leaves out the semicolon; -b takes lists of the bytes of a text.')],
  inlets: { in: control('Anything.') },
  outlets: {},
  create(box) {
    let mode: 'plain' | 'bytes' | undefined;
    for (const flag of box.args.map(formatAtom)) {
      if (Object.hasOwn(MODES, flag)) mode = MODES[flag];
      else if (!FLUSH_FLAGS.includes(flag)) box.warn(`the flag ${flag} is unknown`);
    }
    return mode === 'bytes' ? writingBytes(box) : writingMessages(box, mode === 'plain' ? '' : ';');
  },
});
