import { type Atoms, control, defineControl, numbered, sendAtoms, symbolOf } from '../../runtime/authoring/index.ts';
import { argument, ignoring } from '../shared/messages.ts';
import { fitsWildcards } from '../shared/wildcards.ts';

const namesOf = (address: string): string[] => address.split('/').slice(1);

/** What is left of an address after the prefix, if it has that prefix. */
function restOf(address: string, prefix: string): string | undefined {
  const [given, wanted] = [namesOf(address), namesOf(prefix)];
  const fits = wanted.every((name, i) => i < given.length && (name === '*' || fitsWildcards(given[i], name)));
  return fits ? ['', ...given.slice(wanted.length)].join('/') : undefined;
}

const isAddress = (atom: unknown): atom is string => typeof atom === 'string' && atom.startsWith('/');

export const routeOsc = defineControl({
  name: 'routeOSC',
  help: 'Routes OSC messages by the start of their address, which may hold wildcards.',
  example: '[loadbang] -> (/synth/pitch 440) -> [mrpeach/routeOSC /synth] -> [print]',
  args: [argument('prefixes', 'rest', 'One for each outlet, each with a leading slash. /* takes any name.')],
  inlets: { in: control('An address and its arguments.') },
  outlets: (args) => ({
    ...numbered('out', args.length, control('The rest of the address, and the arguments.')),
    other: control('What fits none.'),
  }),
  messages: { 'set PREFIXES…': 'Replaces the first prefixes.', paths: 'Writes them to the console.' },
  create(box) {
    if (!box.args.every(isAddress)) throw new Error('each argument must start with a slash');
    const prefixes = box.args.map((atom) => symbolOf(atom));
    const other = box.outlets[prefixes.length];
    function anything(selector: string, atoms: Atoms): void {
      box.spend(selector.length * prefixes.length);
      const rests = prefixes.map((prefix) => (isAddress(selector) ? restOf(selector, prefix) : undefined));
      if (rests.every((rest) => rest === undefined)) return other.message(selector, atoms);
      rests.forEach((rest, i) => {
        if (rest) box.outlets[i].message(rest, atoms);
        else if (rest === '') sendAtoms(box.outlets[i], atoms.length > 0 ? atoms : ['bang']);
      });
    }
    const list = (atoms: Atoms) =>
      typeof atoms[0] === 'string' ? anything(atoms[0], atoms.slice(1)) : other.list(atoms);
    function set(atoms: Atoms): void {
      if (atoms.length <= prefixes.length && atoms.every(isAddress)) prefixes.splice(0, atoms.length, ...atoms);
      else box.warn(`it takes up to ${prefixes.length} prefixes, each with a leading slash`);
    }
    const messages = { ...ignoring('verbosity'), set, paths: () => box.post(prefixes.join(' ')) };
    return { inlets: [{ anything, list, symbol: (text) => other.symbol(text), messages }] };
  },
});
