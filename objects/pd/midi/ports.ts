/** MIDI in. As in Pd, it arrives as lists under names such as `#notein`. */
import { type Atoms, control, defineControl, floatOf, type Ports } from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';
import { outputs } from './outputs.ts';

interface Part {
  readonly name: string;
  readonly help: string;
  /** Its place in the incoming list. */
  readonly index: number;
  /** If an argument can pick one value, the least that does so. The part then has no outlet. */
  readonly picksFrom?: number;
}

const part = (name: string, help: string, index: number, picksFrom?: number): Part => ({
  name,
  help,
  index,
  picksFrom,
});

const channel = (index: number): Part => part('channel', 'The channel, from 1.', index, 1);
const portsOf = (parts: readonly Part[]): Ports =>
  Object.fromEntries(parts.map(({ name, help }) => [name, control(help)]));

function input(name: string, what: string, parts: readonly Part[]) {
  const filters = parts.filter(({ picksFrom }) => picksFrom !== undefined);
  const picked = (args: Atoms) => filters.filter(({ picksFrom = 0 }, i) => floatOf(args[i], -1) >= picksFrom);
  const shown = (args: Atoms) => parts.filter((one) => !picked(args).includes(one));
  return defineControl({
    name,
    help: `Gives ${what} of the MIDI input.`,
    example: `[${name}] -> [print]`,
    args: filters.map((filter) =>
      argument(filter.name, 'float', 'Only this one is passed, and its outlet is left out.'),
    ),
    inlets: {},
    outlets: (args) => portsOf(shown(args)),
    create(box) {
      const [tests, outputs] = [picked(box.args), shown(box.args)];
      const list = (atoms: Atoms) => {
        if (tests.some((test) => atoms[test.index] !== box.args[filters.indexOf(test)])) return;
        for (let i = outputs.length - 1; i >= 0; i--) box.outlets[i].float(floatOf(atoms[outputs[i].index]));
      };
      box.listen(`#${name}`, { list });
      return {};
    },
  });
}

const BYTES = [part('byte', 'Each byte.', 0), part('port', 'The port, from 1.', 1)];

const KINDS: readonly (readonly [stem: string, what: string, parts: readonly Part[]])[] = [
  [
    'note',
    'the notes',
    [part('pitch', 'The pitch.', 0), part('velocity', 'The velocity; 0 ends the note.', 1), channel(2)],
  ],
  [
    'ctl',
    'the control changes',
    [part('value', 'From 0 to 127.', 1), part('controller', "The controller's number.", 0, 0), channel(2)],
  ],
  ['pgm', 'the program changes', [part('program', 'From 1 to 128.', 0), channel(1)]],
  ['bend', 'the pitch bends', [part('bend', 'From 0 to 16383, with 8192 for none.', 0), channel(1)]],
  ['touch', 'the channel pressure', [part('pressure', 'From 0 to 127.', 0), channel(1)]],
  [
    'polytouch',
    'the pressure on single keys',
    [part('pressure', 'From 0 to 127.', 1), part('pitch', 'The key.', 0), channel(2)],
  ],
  ['midi', 'the bytes', BYTES],
];

export const ports = [
  ...KINDS.map(([stem, what, parts]) => input(`${stem}in`, what, parts)),
  input('sysexin', 'the system-exclusive bytes', BYTES),
  input('midirealtimein', 'the clock, start and stop bytes', BYTES),
  ...outputs,
];
