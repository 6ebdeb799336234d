/** Objects that hold messages until something else comes. */
import {
  type Atoms,
  control,
  defineControl,
  floatOf,
  type Methods,
  numbered,
  sendAtoms,
} from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';
import { countOf, flatten, type Message } from '../parts.ts';

const pairsOf = ([count]: Atoms) => countOf(count, 2, 512);
const PAIRS = argument('inlets', 'float', 'How many, each with its outlet. Default: 2.');

const bondo = defineControl({
  name: 'bondo',
  help: 'Sends what every inlet last had, whenever one of them gets something.',
  example: 'both = [cyclone/bondo 2] -> [print]\n[loadbang] -> (5) -> both.1',
  args: [
    PAIRS,
    argument('wait', 'any', 'Milliseconds to wait for more.'),
    argument('whole', 'any', 'n keeps a list at its inlet, where it would be spread over those after it.'),
  ],
  inlets: (args) => numbered('in', pairsOf(args), control('Anything; a bang only sends.')),
  outlets: (args) => numbered('out', pairsOf(args), control('What its inlet last had.')),
  messages: { 'set ATOMS…': 'Stores in silence.' },
  create(box) {
    const { outlets } = box;
    const [wait, keepsLists] = [floatOf(box.args[1]), box.args.includes('n')];
    const held = outlets.map((): Atoms => [0]);
    function send(): void {
      for (let i = outlets.length - 1; i >= 0; i--) sendAtoms(outlets[i], held[i]);
    }
    const clock = box.clock(send);
    const bang = () => (wait > 0 ? clock.delay(wait) : send());
    function store(index: number, atoms: Atoms): void {
      if (keepsLists) held[index] = atoms;
      else atoms.slice(0, held.length - index).forEach((atom, i) => (held[index + i] = [atom]));
    }
    const inlet = (_: unknown, index: number): Methods => ({
      bang,
      anything(selector, atoms) {
        if (selector === 'symbol') held[index] = [selector, ...atoms];
        else store(index, keepsLists ? [selector, ...atoms] : flatten(selector, atoms));
        bang();
      },
      messages: { set: (atoms) => store(index, atoms) },
    });
    return { inlets: outlets.map(inlet) };
  },
});

const buddy = defineControl({
  name: 'buddy',
  help: 'Waits until every inlet has had a message, and then sends them all.',
  example: 'both = [cyclone/buddy] -> [print]\n[loadbang] -> (5) -> both\nat 10ms: (6) -> both.1',
  args: [PAIRS],
  inlets: (args) => numbered('in', pairsOf(args), control('Anything; a bang counts as 0.')),
  outlets: (args) => numbered('out', pairsOf(args), control('What its inlet had.')),
  messages: { clear: 'Forgets what has come.' },
  create({ outlets }) {
    const held = outlets.map((): Message | undefined => undefined);
    const clear = () => void held.fill(undefined);
    function take(index: number, message: Message): void {
      held[index] = message;
      if (held.includes(undefined)) return;
      const ready = held.slice() as Message[];
      for (let i = outlets.length - 1; i >= 0; i--) outlets[i].message(ready[i].selector, ready[i].atoms);
      clear();
    }
    const inlet = (_: unknown, index: number): Methods => ({
      bang: () => take(index, { selector: 'float', atoms: [0] }),
      anything: (selector, atoms) => take(index, { selector, atoms }),
      messages: index === 0 ? { clear } : {},
    });
    return { inlets: outlets.map(inlet) };
  },
});

const bucket = defineControl({
  name: 'bucket',
  aliases: ['Bucket'],
  help: 'Shifts numbers along its outlets, one place for each new number.',
  example: '[loadbang] -> (1, 2, 3) -> [cyclone/bucket 3] -> [print]',
  args: [
    argument('outlets', 'float', 'How many. Default: 1.'),
    argument('early', 'float', '1 sends again after each shift, so a number comes out as it goes in.'),
  ],
  inlets: { in: control('A float; a bang sends without shifting.') },
  outlets: ([count]) => numbered('out', countOf(count, 1, 512), control('A number.')),
  messages: {
    'set N': 'Fills every place and sends.',
    clear: 'Fills every place with 0.',
    roll: 'Shifts the last number round to the first place.',
    'freeze, thaw': 'Stops sending, and starts again.',
    'l2r, r2l': 'Sets the direction. Also L2R, ltor, R2L and rtol.',
  },
  create({ args, outlets }) {
    const places = outlets.map(() => 0);
    const isEarly = floatOf(args[1]) !== 0;
    let [isFrozen, goesRight] = [false, true];
    function bang(): void {
      for (let i = outlets.length - 1; i >= 0; i--) outlets[i].float(places[i]);
    }
    function float(value: number): void {
      if (!isFrozen) bang();
      places.copyWithin(goesRight ? 1 : 0, goesRight ? 0 : 1);
      places[goesRight ? 0 : places.length - 1] = value;
      if (isEarly && !isFrozen) bang();
    }
    const [l2r, r2l] = [true, false].map((value) => () => void (goesRight = value));
    const messages: Methods['messages'] = {
      ...{ l2r, L2R: l2r, ltor: l2r, r2l, R2L: r2l, rtol: r2l },
      set([value]) {
        places.fill(floatOf(value));
        if (!isFrozen) bang();
      },
      clear: () => places.fill(0),
      roll: () => float(places.at(goesRight ? -1 : 0)!),
      freeze: () => (isFrozen = true),
      thaw: () => (isFrozen = false),
    };
    return { inlets: [{ bang, float, messages }] };
  },
});

const onebang = defineControl({
  name: 'onebang',
  help: 'Lets one bang through each time that it is armed.',
  example: '[loadbang] -> [metro 20] -> [cyclone/onebang 1] -> [print once]',
  args: [argument('armed', 'float', '1 starts it armed.')],
  inlets: { in: control('Anything counts as a bang.'), arm: control('Anything arms it.') },
  outlets: { out: control('The first bang.'), rest: control('The others.') },
  messages: { stop: 'Disarms it.' },
  create({ args, outlets }) {
    let isArmed = floatOf(args[0]) !== 0;
    function anything(): void {
      const outlet = outlets[isArmed ? 0 : 1];
      isArmed = false;
      outlet.bang();
    }
    return {
      inlets: [{ anything, messages: { stop: () => (isArmed = false) } }, { anything: () => (isArmed = true) }],
    };
  },
});

const togedge = defineControl({
  name: 'togedge',
  aliases: ['TogEdge'],
  help: 'Bangs when a whole number leaves 0, and when it comes back.',
  example: '[loadbang] -> (1, 2, 0) -> [cyclone/togedge] -> [print on]',
  inlets: { in: control('A whole number; a bang flips the state.') },
  outlets: { on: control('A bang on leaving 0.'), off: control('A bang on reaching 0.') },
  create(box) {
    let isOn = false;
    function bang(): void {
      isOn = !isOn;
      box.outlets[isOn ? 0 : 1].bang();
    }
    function float(value: number): void {
      if (!Number.isInteger(value)) box.warn('it takes only whole numbers');
      else if ((value !== 0) !== isOn) bang();
    }
    return { inlets: [{ bang, float }] };
  },
});

export const latches = [bondo, buddy, bucket, onebang, togedge];
