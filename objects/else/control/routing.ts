/** Objects that route messages, or find names for them. */
import {
  type Atoms,
  type Box,
  type Canvas,
  control,
  floatOf,
  forwardingTo,
  numbered,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { formatAtom, ignoring, subscription, typeOf } from '../../shared/messages.ts';
import { anyMessage, atomsOf, type Message } from '../parts/any-message.ts';
import { controlObject, listArgument, type Messages, readFlags } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { isOn, numbersOf, times, wholeWithin } from '../parts/numbers.ts';
import { numberInlets } from './math.ts';

const matchesOf = (args: Atoms): Atoms => (args.length > 0 ? args : [0]);

export const routeall = controlObject({
  name: 'routeall',
  help: 'Routes messages by one of their atoms, and leaves them whole.',
  example: printed('a 1', 'routeall a b'),
  args: [listArgument('matches', 'One for each outlet.')],
  inlets: { in: control('Any message.'), index: control('Which atom is compared, from 0.') },
  outlets: (args) => ({
    ...numbered('out', matchesOf(args).length, control('What matches.')),
    rest: control('What matches none.'),
  }),
  create(box) {
    const index = [0];
    function route(given: Message): void {
      const atom = atomsOf(given)[wholeWithin(index[0], 0, Infinity)];
      // The words bang, float and symbol stand for any atom of their kind.
      const kind = atom === undefined ? 'bang' : typeOf(atom);
      box.outlets.at(matchesOf(box.args).findIndex((match) => match === atom || match === kind))!.message(...given);
    }
    return { inlets: [anyMessage(route), ...numberInlets(index)] };
  },
});

const MODE_FLAG = { '-mode N': 'As `mode`.' };

export const spreadByValue = controlObject({
  name: 'spread',
  help: 'Routes a float or a list by the range that its first number falls in.',
  example: printed('5', 'spread 10 20'),
  flags: MODE_FLAG,
  args: [listArgument('limits', 'In rising order. Default: 0.')],
  inlets: { in: control('A float or a list.') },
  outlets: (args) =>
    numbered('out', matchesOf(readFlags(args, MODE_FLAG).rest).length + 1, control('What falls in this range.')),
  messages: { 'args N…': 'Replaces the limits.', 'mode N': 'Unless 0, a limit belongs to the range below it.' },
  create(box, { rest }) {
    const limits = numbersOf(matchesOf(rest));
    let isInclusive = false;
    function list(atoms: Atoms): void {
      const value = floatOf(atoms[0]);
      box.outlets.at(limits.findIndex((limit) => value < limit || (isInclusive && value === limit)))!.list(atoms);
    }
    const messages: Messages = {
      args: (atoms) => atoms.slice(0, limits.length).forEach((atom, i) => (limits[i] = floatOf(atom))),
      mode: ([flag]) => void (isInclusive = isOn(flag)),
    };
    return { inlets: [{ list, messages }] };
  },
});

/** The patch or abstraction that is so many levels above the box's own. */
function ownerAbove({ canvas }: Box, depth: number): Canvas {
  let { owner } = canvas;
  for (; depth >= 1 && owner.parent; depth--) owner = owner.parent.owner;
  return owner;
}

function expandedIn({ args, dollarZero }: Canvas, text: string): string {
  return text.replace(/\$(\d+)/g, (written, digits: string) => {
    const atom = digits === '0' ? dollarZero : args[Number(digits) - 1];
    return atom === undefined ? written : formatAtom(atom);
  });
}

export const dollsym = controlObject({
  name: 'dollsym',
  help: 'Fills in the dollars of a symbol, as this patch or one above it would.',
  example: printed('symbol name', 'dollsym'),
  args: [listArgument('depth and symbol', 'How many abstractions up, by default 0, and what a bang fills in.')],
  inlets: { in: control('A symbol, or a bang.') },
  outlets: { out: control('The symbol.') },
  create(box) {
    const owner = ownerAbove(box, floatOf(box.args[0]));
    let text = symbolOf(box.args.find((atom) => typeof atom === 'string'));
    const bang = () => box.outlets[0].symbol(expandedIn(owner, text));
    const symbol = (given: string) => {
      text = given;
      bang();
    };
    return { inlets: [{ bang, symbol, anything: symbol }] };
  },
});

export const receiver = controlObject({
  name: 'receiver',
  help: 'Receives under one or two names, which can be changed.',
  example: '[else/receiver note] -> [print]\n[loadbang] -> (; note 60)',
  args: [
    listArgument(
      'depth and names',
      'How many abstractions up their dollars are filled in, if that is given, and the names.',
    ),
  ],
  inlets: { in: control('A symbol or a list sets the names, and a bang sends them.') },
  outlets: {
    out: control('What is received.'),
    learnt: control('`none`, after `forget`. Learning a name takes a mouse.'),
  },
  messages: { clear: 'Stops receiving.' },
  create(box) {
    const owner = ownerAbove(box, floatOf(box.args[0]));
    const listeners = times(2, () => subscription(box, forwardingTo(box.outlets[0])));
    let names: string[] = [];
    function list(atoms: Atoms): void {
      names = atoms
        .flatMap((atom) => (typeof atom === 'string' && atom !== '-local' ? expandedIn(owner, atom) : []))
        .slice(0, 2);
      listeners.forEach((listen, i) => listen(names[i] ?? ''));
    }
    list(box.args);
    const bang = () => names.length > 0 && box.outlets[0].list(names);
    return {
      inlets: [
        {
          bang,
          list,
          messages: {
            clear: () => list([]),
            forget: () => box.outlets[1].symbol('none'),
            ...ignoring('learn deactivate'),
          },
        },
      ],
    };
  },
});
