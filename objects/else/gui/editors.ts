/** Controls that hold notes or a curve. */
import { asControl, type Atom, type Atoms, control, floatOf } from '../../../runtime/authoring/index.ts';
import { Wiring } from '../../pd/gui/names.ts';
import { ignoring, intOf } from '../../shared/messages.ts';
import { controlObject, type Messages } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { isOn, numbersOf, sendNumbers, total, wholeWithin } from '../parts/numbers.ts';
import { PROPERTIES } from './displays.ts';
import { flagValues, NAME_MESSAGES, propertiesOf, shownName } from './properties.ts';

const LOUDEST = 127;

const keyboard = controlObject({
  name: 'keyboard',
  help: 'A piano keyboard: passes notes on, and remembers which are down.',
  example: printed('60 100', 'keyboard'),
  args: PROPERTIES,
  inlets: {
    pitch: control('A pitch, or a list of that and a velocity.'),
    velocity: control('The velocity for the next pitch.'),
  },
  outlets: { out: control('A pitch and a velocity.') },
  messages: {
    'on, off PITCH…': 'Presses or releases these keys.',
    'play PITCH…': 'Releases all keys, and presses these.',
    'show PITCH…': 'The same without sending.',
    'set PITCH VELOCITY': 'Presses or releases a key without sending.',
    flush: 'Releases all keys.',
    'norm N': 'Unless 0, the velocity of a key that a hand presses.',
    ...NAME_MESSAGES,
  },
  create(box) {
    const [property, wiring, down] = [propertiesOf(box), new Wiring(box), new Set<number>()];
    let [velocity, usual] = [0, floatOf(property(5, 'norm'))];
    const mark = (pitch: number, force: number) =>
      force > 0 && pitch >= 0 && pitch < 256 ? down.add(pitch) : down.delete(pitch);
    function note(given: Atom | undefined, force: number): void {
      const values = [intOf(given), wholeWithin(force, 0, LOUDEST)];
      mark(values[0], values[1]);
      wiring.emit((to) => to.list(values));
    }
    const held = () => [...down].sort((a, b) => a - b);
    const flush = () => held().forEach((pitch) => note(pitch, 0));
    const on = (pitches: Atoms) => pitches.forEach((pitch) => note(pitch, LOUDEST));
    const messages: Messages = {
      ...ignoring('width height oct 8ves lowc toggle'),
      flush,
      on,
      off: (pitches) => pitches.forEach((pitch) => note(pitch, 0)),
      play: (pitches) => {
        flush();
        on(pitches);
      },
      show: (pitches) => {
        down.clear();
        pitches.forEach((pitch) => mark(intOf(pitch), 1));
      },
      set: ([pitch, force]) => void mark(intOf(pitch), floatOf(force)),
      norm: ([force]) => void (usual = floatOf(force)),
    };
    const list = ([pitch, force]: Atoms) => pitch !== undefined && note(pitch, (velocity = floatOf(force, velocity)));
    function work([pitch, force]: Atoms): void {
      if (typeof pitch !== 'number') throw new Error('it takes a pitch, and a velocity if wanted');
      note(pitch, floatOf(force, down.has(pitch) ? 0 : usual || LOUDEST));
    }
    const [send, receive] = [property(6, 'send'), property(7, 'receive')];
    const inlets = [
      wiring.connect(send, receive, { list, messages }),
      { float: (force: number) => void (velocity = force) },
    ];
    return asControl({ inlets }, () => ({
      kind: 'keyboard',
      send: shownName(send),
      receive: shownName(receive),
      value: held(),
      work,
    }));
  },
});

/** Among the saved properties: whether the points count, and where they start. */
const [SAVES_POINTS, FIRST_POINT] = [12, 16];

const lengthsOf = (points: readonly number[]) => points.filter((_, i) => i % 2 === 1);

function levelAt(points: readonly number[], place: number): number {
  let left = Math.max(place, 0);
  for (let i = 1; i < points.length; i += 2) {
    if (left < points[i]) return points[i - 1] + ((points[i + 1] - points[i - 1]) * left) / points[i];
    left -= points[i];
  }
  return points.at(-1)!;
}

const breakpoints = controlObject({
  name: 'function',
  help: 'An editor of breakpoints, for [envgen~] and [function~].',
  example: printed('0 100 1 400 0', 'function'),
  args: PROPERTIES,
  inlets: {
    in: control(
      'A list of level, length, level… is stored and sent; a bang sends. A float from 0 to 1 reads the level there.',
    ),
  },
  outlets: { out: control('The list, or a level.') },
  messages: {
    'set N…': 'Stores a list without sending it. As with a list, two numbers are the index and the level of one point.',
    'i N': 'Reads the level at this distance from the start.',
    'duration N': 'Scales the lengths to this sum.',
    ...NAME_MESSAGES,
  },
  create(box) {
    const [property, wiring] = [propertiesOf(box), new Wiring(box)];
    let points = [0, 1000, 0];
    function set(atoms: Atoms): boolean {
      const values = numbersOf(atoms);
      if (values.length === 2) points[2 * wholeWithin(values[0], 0, points.length >> 1)] = values[1];
      else if (values.length > 2 && values.length % 2 === 1) points = values;
      else box.warn('it takes a level, then pairs of a length and a level');
      return values.length === 2 || points === values;
    }
    const send = (values: readonly number[]) => wiring.emit((to) => sendNumbers(to, values));
    const bang = () => send(points);
    const list = (atoms: Atoms) => set(atoms) && bang();
    function stretch([wanted]: Atoms): void {
      const scale = floatOf(wanted) / total(lengthsOf(points));
      if (floatOf(wanted) >= 1 && Number.isFinite(scale))
        points = points.map((value, i) => (i % 2 ? value * scale : value));
    }
    const messages: Messages = {
      ...ignoring('min max resize height width fgcolor bgcolor savestate'),
      set,
      duration: stretch,
      i: ([place]) => send([levelAt(points, floatOf(place))]),
    };
    const first = flagValues(box, 'set') ?? (isOn(box.args[SAVES_POINTS]) ? box.args.slice(FIRST_POINT) : []);
    if (first.length > 2) set(first);
    const float = (share: number) => send([levelAt(points, share * total(lengthsOf(points)))]);
    const inlets = [wiring.connect(property(2, 'send'), property(3, 'receive'), { bang, float, list, messages })];
    const work = (values: Atoms) => (values.length > 0 ? list(values) : bang());
    return asControl({ inlets }, () => ({ kind: 'function', value: points.map(Math.fround), work }));
  },
});

export const editors = [keyboard, breakpoints];
