import { type Atoms, control, defineControl, suggestion, symbolOf } from '../../../runtime/authoring/index.ts';
import { argument, asList, formatAtom, intOf } from '../../shared/messages.ts';
import { countOf } from '../parts.ts';
import { Lists, type Mode, MODES } from './zl-modes.ts';

const MODE_NAMES = Object.keys(MODES).sort();

export const zl = defineControl({
  name: 'zl',
  help: 'Works on lists, in one of thirty ways.',
  example: '[loadbang] -> (3 1 2) -> [cyclone/zl sort] -> [print]',
  args: [
    argument('mode', 'rest', 'The longest list, if a number comes first; the mode; and what the right inlet takes.'),
  ],
  inlets: { in: control('Anything; a bang works on the last list again.'), right: control('As the mode says.') },
  outlets: { out: control('As the mode says.'), right: control('As the mode says.') },
  attributes: { zlmaxsize: { help: 'Longer lists are cut short.', default: 256, range: [1, 32767] } },
  messages: {
    zlclear: 'Forgets both lists.',
    ...Object.fromEntries(MODE_NAMES.map((name) => [`mode ${name}`, MODES[name].help])),
  },
  create(box) {
    const hasSize = typeof box.args[0] === 'number';
    const lists = new Lists(box, hasSize ? countOf(box.args[0], 256, 32767) : 256);
    let mode: Mode | undefined;
    function setRight(atoms: Atoms): void {
      lists.right = atoms.slice(0, lists.longest);
      lists.number = intOf(atoms[0]);
      mode?.takeRight?.(lists);
    }
    function setMode([name, ...rest]: Atoms): void {
      if (!MODE_NAMES.includes(symbolOf(name)))
        return box.warn(`there is no mode "${formatAtom(name ?? '')}"`, suggestion(symbolOf(name), MODE_NAMES));
      mode = MODES[symbolOf(name)];
      setRight(rest);
    }
    function run(isBang: boolean): void {
      box.spend(2 + (lists.left.length + lists.right.length) / 2);
      if (mode) mode.run(lists, isBang);
      else box.warn('it has no mode yet');
    }
    function list(atoms: Atoms): void {
      if (atoms.length === 0) return run(true);
      const taken = atoms.slice(0, lists.longest);
      lists.left = mode?.gathers ? [...lists.left, ...taken] : taken;
      run(false);
    }
    const zlmaxsize = ([size]: Atoms) => void (lists.longest = countOf(size, 1, 32767));
    const zlclear = () => void ([lists.left, lists.right] = [[], []]);
    if (box.args.length > Number(hasSize)) setMode(box.args.slice(Number(hasSize)));
    return { inlets: [{ ...asList(list), messages: { mode: setMode, zlmaxsize, zlclear } }, asList(setRight)] };
  },
});
