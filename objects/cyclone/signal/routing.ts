/** Objects that choose where signals go. */
import {
  type Atoms,
  control,
  defineSignal,
  eq,
  floatOf,
  type Mask,
  min,
  type Num,
  numbered,
  type Ports,
  type Real,
  type Routine,
  select,
  signal,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { argument, intOf, toInt } from '../../shared/messages.ts';
import { countOf, floatsOf, lineOf } from '../parts.ts';
import { signalOnly } from './parts.ts';

const waysOf = ([count]: Atoms) => countOf(count, 1, 500);
const isChosen = (choice: Real, way: number, count: number): Mask => eq(min(trunc(choice), count), way);

const gate = defineSignal({
  name: 'gate~',
  help: 'Passes a signal to one of its outlets, or to none.',
  example: 'door = [cyclone/gate~ 2 1] => [dac~]\n[osc~ 440] -> [*~ 0.1] -> door.in',
  args: [argument('outlets', 'float', 'How many. Default: 1.'), 'open'],
  inlets: { open: signal('The outlet, from 1; 0 closes all.'), in: signal('The signal.') },
  outlets: (args) => numbered('out', waysOf(args), signal('The signal, or silence.'), 1),
  variant: (box) => waysOf(box.args),
  kernel: ({ open, in: x }, { variant: count }) =>
    Array.from({ length: count }, (_, i) => select(isChosen(open, i + 1, count), x, 0)),
});

const selector = defineSignal<string, never, number>({
  name: 'selector~',
  help: 'Passes the signal of one of its inlets, or of none.',
  example: 'choice = [cyclone/selector~ 2 1] -> [*~ 0.1] => [dac~]\n[osc~ 440] -> choice.1\n[noise~] -> choice.2',
  args: [argument('inlets', 'float', 'How many to choose from. Default: 1.'), 'open'],
  inlets: (args): Ports => ({
    open: signal('The inlet, from 1; 0 closes all.'),
    ...numbered('in', waysOf(args), signal('A signal.'), 1),
  }),
  outlets: { out: signal('The chosen signal.') },
  create: (box) => ({ inlets: [undefined, ...Array.from({ length: waysOf(box.args) }, () => signalOnly(box))] }),
  variant: (box) => waysOf(box.args),
  kernel(inputs, { variant: count }) {
    let chosen: Num = 0;
    for (let way = 1; way <= count; way++)
      chosen = select(isChosen(inputs.open, way, count), inputs[`in${way}`], chosen);
    return chosen;
  },
});

/** A connection of a [matrix~] that is not silent, or not yet. */
interface Crossing {
  readonly inlet: number;
  readonly outlet: number;
  gain: number;
  target: number;
  samplesLeft: number;
}

function mix(crossing: Crossing, input: Float32Array, output: Float32Array): void {
  const { target, samplesLeft } = crossing;
  const ramping = Math.min(samplesLeft, output.length);
  const step = ramping > 0 ? (target - crossing.gain) / samplesLeft : 0;
  for (let i = 0; i < ramping; i++) output[i] += input[i] * (crossing.gain + i * step);
  for (let i = ramping; i < output.length; i++) output[i] += input[i] * target;
  crossing.samplesLeft -= ramping;
  crossing.gain = crossing.samplesLeft > 0 ? crossing.gain + ramping * step : target;
}

const sizeOf = ([inlets, outlets]: Atoms) => [countOf(inlets, 1, 250), countOf(outlets, 1, 499)];

// A routine, since a kernel would compute every crossing of a large matrix, and few are ever open.
const matrix = defineSignal({
  name: 'matrix~',
  help: 'Mixes any of its inlets into any of its outlets.',
  example: 'mixer = [cyclone/matrix~ 1 2 1] => [dac~]\n[osc~ 440] -> mixer\n[loadbang] -> (0 0 0.1, 0 1 0.05) -> mixer',
  args: [
    argument('inlets', 'float', 'How many. Default: 1.'),
    argument('outlets', 'float', 'How many. Default: 1.'),
    argument('gain', 'float', 'The gain of connect. Without it, connections are on or off, and have no ramps.'),
  ],
  inlets: (args) =>
    numbered('in', sizeOf(args)[0], (i) =>
      signal(i ? 'A signal.' : 'A signal. A list is INLET OUTLET GAIN [MS], from 0.'),
    ),
  outlets: (args) => ({ ...numbered('out', sizeOf(args)[1], signal('A mix.')), dump: control('INLET OUTLET GAIN') }),
  attributes: { ramp: { help: 'How long a change of gain takes.', unit: 'ms', default: 10 } },
  messages: {
    'connect INLET OUTLETS…, disconnect INLET OUTLETS…': 'Makes or breaks connections.',
    clear: 'Breaks them all.',
    'dump, dumptarget, print': 'Sends the gains, sends those that they are going to, or shows them on the console.',
  },
  create(box) {
    const [inlets, outlets] = sizeOf(box.args);
    const hasGains = box.args.length > 2;
    const crossings = new Map<number, Crossing>();
    /** A time that a list has given a crossing holds until the next `ramp`. */
    const ownTimes = new Map<number, number>();
    function set(inlet: number, outlet: number, gain: number, ownTime?: number): void {
      if (inlet < 0 || inlet >= inlets || outlet < 0 || outlet >= outlets)
        return box.warn(`there is no connection from ${inlet} to ${outlet}`);
      const key = inlet * outlets + outlet;
      if (ownTime !== undefined) ownTimes.set(key, ownTime);
      const time = ownTimes.get(key) ?? Math.max(1, box.parameter('ramp').get());
      const crossing = crossings.get(key) ?? { inlet, outlet, gain: 0, target: 0, samplesLeft: 0 };
      crossing.target = hasGains ? gain : Number(gain !== 0);
      crossing.samplesLeft =
        hasGains && time >= 1 ? Math.min(Math.round((time * box.blocking().rate) / 1000), 2 ** 31) : 0;
      if (crossing.samplesLeft === 0) crossing.gain = crossing.target;
      crossings.set(key, crossing);
    }
    function list(atoms: Atoms): void {
      const [inlet, outlet, gain, time] = floatsOf(atoms);
      if (gain === undefined) box.warn('a connection is an inlet, an outlet and a gain');
      else set(toInt(inlet), toInt(outlet), gain, time);
    }
    const joining = (gain: number) => (atoms: Atoms) =>
      atoms.slice(1).forEach((outlet) => set(intOf(atoms[0]), intOf(outlet), gain));
    const listing = (field: 'gain' | 'target', send: (line: Atoms) => void) => () => {
      box.spend(inlets * outlets);
      for (let key = 0; key < inlets * outlets; key++)
        send([Math.floor(key / outlets), key % outlets, Math.fround(crossings.get(key)?.[field] ?? 0)]);
    };
    const messages = {
      connect: joining(floatOf(box.args[2], 1)),
      disconnect: joining(0),
      ramp([time]: Atoms) {
        box.parameter('ramp').set(floatOf(time));
        ownTimes.clear();
      },
      clear: () => crossings.forEach(({ inlet, outlet }) => set(inlet, outlet, 0)),
      dump: listing('gain', (line) => box.outlets[outlets].list(line)),
      dumptarget: listing('target', (line) => box.outlets[outlets].list(line)),
      print: listing('gain', (line) => box.post(lineOf(line))),
    };
    const run: Routine = (inputs, outputs) => {
      for (const output of outputs) output.fill(0);
      for (const [key, crossing] of crossings) {
        if (crossing.gain === 0 && crossing.target === 0) crossings.delete(key);
        else mix(crossing, inputs[crossing.inlet], outputs[crossing.outlet]);
      }
    };
    return { inlets: [{ list, messages }], prepare: () => run };
  },
});

export const routing = [gate, selector, matrix];
