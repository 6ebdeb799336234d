import { type Atoms, control, defineControl } from '../../../runtime/authoring/index.ts';
import { argument, formatAtom } from '../../shared/messages.ts';

/** A message as Pd's console shows it. */
export function formatMessage(selector: string, atoms: Atoms): string {
  const words = atoms.map(formatAtom);
  if (selector !== 'list' && selector !== 'float') return [selector, ...words].join(' ');
  if (typeof atoms[0] === 'number') return words.join(' ');
  if (atoms.length === 0) return 'bang';
  return [atoms.length === 1 && typeof atoms[0] === 'string' ? 'symbol' : selector, ...words].join(' ');
}

export const print = defineControl({
  name: 'print',
  help: 'Writes each message as a line of text.',
  example: '[loadbang] -> (1 2 3) -> [print numbers]',
  args: [argument('label', 'rest', 'What each line starts with; -n for nothing. Default: print.')],
  inlets: { in: control('Anything.') },
  outlets: {},
  create(box) {
    const label = box.args.length > 0 ? box.args.map(formatAtom).join(' ') : 'print';
    const prefix = label === '-n' ? '' : `${label}: `;
    const anything = (selector: string, atoms: Atoms) => {
      box.spend(atoms.length);
      box.print(prefix + formatMessage(selector, atoms));
    };
    return { inlets: [{ anything }] };
  },
});
