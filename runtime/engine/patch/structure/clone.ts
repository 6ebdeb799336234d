import type { Instance } from '../../../authoring/box.ts';
import { control, defineControl } from '../../../authoring/declaration.ts';
import { type Atoms, floatOf, type Methods, type Receiver, sendAtoms } from '../../../authoring/messages.ts';
import { receiverOf } from '../../messages/dispatch.ts';
import { FanOut } from '../../messages/fan-out.ts';
import { hintToRaise } from '../../messages/limits.ts';
import { openAbstraction } from '../abstraction.ts';
import { BoxFault } from '../arguments.ts';
import { inletsOfCanvas, portsOfCanvas } from '../holder.ts';
import type { LiveBox, NamedPort } from '../live-box.ts';
import type { LiveCanvas } from '../live-canvas.ts';
import { lookUpAbstraction } from '../lookup.ts';
import { placesPassedOver } from '../unknown-object.ts';
import { portalOf } from './portals.ts';

/** As in Pd, a clone of an abstraction with no inlets has one of its own. */
const SPARE_INLET: NamedPort = ['in', control('Takes `resize`.')];

const NO_FLAGS = { dealsInputs: false, packsOutputs: false };

/** How a clone treats channels. Any other box has neither flag. */
export const cloneFlagsOf = ({ instance }: LiveBox): typeof NO_FLAGS =>
  instance instanceof Clone ? instance.settings.flags : NO_FLAGS;

function parseArguments(args: Atoms) {
  let [index, first, passesNumber] = [0, 0, true];
  const flags = { ...NO_FLAGS };
  for (; typeof args[index] === 'string' && (args[index] as string).startsWith('-'); index++) {
    const flag = args[index] as string;
    if (flag === '-s') first = Math.trunc(floatOf(args[++index]));
    else if (flag === '-x') passesNumber = false;
    else if (['-d', '-di', '-do'].includes(flag)) {
      flags.dealsInputs ||= flag !== '-do';
      flags.packsOutputs ||= flag !== '-di';
    } else throw new BoxFault(`no flag ${flag}`, 'The flags are -s FIRST, -x, -d, -di and -do.');
  }
  const pair = args.slice(index, index + 2);
  const [name, count] = typeof pair[0] === 'number' ? pair.toReversed() : pair;
  if (typeof name !== 'string' || typeof count !== 'number' || !(count >= 0)) {
    throw new BoxFault('it needs the name of an abstraction and a number of copies', 'For example: [clone voice 8].');
  }
  return { name, count, first, passesNumber, flags, rest: index + 2 };
}

/** Passes a copy's messages out of the clone with its number in front. */
function numbering(outlet: Receiver, number: number): Methods {
  return {
    list: (atoms) => outlet.list([number, ...atoms]),
    anything: (selector, atoms) => outlet.list([number, selector, ...atoms]),
  };
}

class Clone implements Instance {
  readonly inlets: Methods[];
  private readonly copies: LiveCanvas[] = [];
  private readonly entrances = new Map<LiveCanvas, Receiver[]>();
  readonly settings;
  private readonly abstraction;
  private current: number;

  constructor(private readonly box: LiveBox) {
    this.settings = parseArguments(box.args);
    const { name, count } = this.settings;
    const abstraction = lookUpAbstraction(box.canvas, name);
    if (!abstraction)
      throw new BoxFault(
        `no abstraction "${name}"`,
        placesPassedOver(box.canvas, name)[0] ?? `Define it with: patch ${name} { … }`,
      );
    this.abstraction = abstraction;
    box.children = this.copies;
    this.resize(count);
    this.current = this.copies.length - 1;
    this.inlets = box.inletPorts.map(([, { kind }], index) => this.methodsFor(index, kind === 'signal'));
  }

  private resize(wanted: number): void {
    const { box, copies } = this;
    const count = Math.max(1, Math.trunc(wanted) || 0);
    const { boxes } = box.context.limits;
    if (count * Math.max(1, this.abstraction.tree.boxes.length) > boxes) {
      box.refuse(`${count} copies would pass the limit of ${boxes} boxes`, hintToRaise('boxes'));
    }
    for (const copy of copies.splice(count)) copy.dispose();
    while (copies.length < count) this.addCopy();
  }

  private addCopy(): void {
    const { box, copies } = this;
    const { first, passesNumber, rest } = this.settings;
    const number = first + copies.length;
    const argsFrom = (args: Atoms) => [...(passesNumber ? [number] : []), ...args.slice(rest)];
    const copy = openAbstraction(box, this.abstraction, argsFrom, number);
    if (copies.push(copy) === 1) {
      const { inlets, outlets } = portsOfCanvas(copy);
      [box.inletPorts, box.outletPorts] = [inlets.length > 0 ? inlets : [SPARE_INLET], outlets];
      box.outlets = box.outletPorts.map(() => new FanOut(box.context.budget));
    }
    copy.portals.outlets.forEach((portal, index) => {
      portalOf(portal)!.exit!.attach(receiverOf(numbering(box.outlets[index], number), box), box, 'last');
    });
  }

  private send(copy: LiveCanvas, inlet: number, atoms: Atoms): void {
    const { box, entrances } = this;
    if (!entrances.has(copy)) {
      entrances.set(
        copy,
        inletsOfCanvas(box, copy).map((methods) => receiverOf(methods, box)),
      );
    }
    const entrance = entrances.get(copy)![inlet];
    if (entrance) sendAtoms(entrance, atoms);
  }

  private methodsFor(inlet: number, isSignal: boolean): Methods {
    const { box, copies } = this;
    const { first } = this.settings;
    const indexOf = (atoms: Atoms) => Math.trunc(floatOf(atoms[0], NaN)) - first;
    const all = (atoms: Atoms) => copies.forEach((copy) => this.send(copy, inlet, atoms));
    const toCurrent = (step: number) => (atoms: Atoms) => {
      this.current = this.current + step < copies.length ? this.current + step : 0;
      this.send(copies[this.current], inlet, atoms);
    };
    const isParam = inlet >= copies[0].portals.inlets.length;
    return {
      float: isSignal || isParam ? (value) => all([value]) : undefined,
      list: (atoms) => {
        const copy = copies[indexOf(atoms)];
        if (copy) this.send(copy, inlet, atoms.length > 1 ? atoms.slice(1) : ['list']);
        else box.warn(`a list must start with a copy's number, from ${first} to ${first + copies.length - 1}`);
      },
      messages: {
        all,
        this: toCurrent(0),
        next: toCurrent(1),
        set: ([index]) => (this.current = copies[floatOf(index) | 0] ? floatOf(index) | 0 : 0),
        vis: () => {},
        resize: ([count]) => {
          const before = copies.length;
          this.resize(floatOf(count));
          for (const copy of copies.slice(before)) copy.loadbang();
        },
      },
    };
  }
}

export const clone = defineControl({
  name: 'clone',
  help: 'Many copies of an abstraction, with its ports. Signals go to every copy, and their outputs add.',
  example: `patch partial {
  [loadbang] -> [f $1] -> [* 110] -> [osc~] -> [*~ 0.02] -> [outlet~]
}
[clone -s 1 partial 8] => [dac~]`,
  args: [
    {
      name: 'flags',
      type: 'any',
      help: '`-s N` numbers the copies from N; `-x` leaves the number out of `$1`; `-di` gives each copy one channel of the input; `-do` gives each its own channels of the output; `-d` does both.',
    },
    { name: 'name', type: 'any', help: 'The abstraction.' },
    { name: 'copies', type: 'any', help: 'How many.' },
    { name: 'arguments', type: 'rest', help: "Each copy's `$2`, `$3`…; its `$1` is its number." },
  ],
  messages: {
    'N …': 'Sends the rest to copy N.',
    'all …': 'Sends the rest to every copy.',
    'next …': 'Sends the rest to each copy in turn.',
    'this …': 'Sends the rest to the copy that `next` or `set` chose.',
    'set N': 'Chooses a copy, counting from 0 even with `-s`, as Pd does.',
    'resize N': 'Changes the number of copies.',
  },
  inlets: {},
  outlets: {},
  // Pd makes a bare [clone] too, which does nothing.
  create: (box) =>
    box.args.length === 0 && (box as LiveBox).canvas.tree.format === 'pd' ? {} : new Clone(box as LiveBox),
});
