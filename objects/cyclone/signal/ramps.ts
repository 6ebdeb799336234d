/** Envelopes of several segments. */
import {
  type Atom,
  type Atoms,
  control,
  defineSignal,
  floatOf,
  type Methods,
  portable,
  signal,
  type SignalBox,
} from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';
import { byFloat, onFloat } from '../parts.ts';
import { drawSegments, type Segment, Segments } from './segments.ts';

const MOST_SEGMENTS = 128;
const START = argument('start', 'float', 'The value to start from.');
const TIME = control('How long the next float takes to reach, in milliseconds.');
const OUTLETS = { out: signal('The envelope.'), done: control('A bang when it has reached its last target.') };
const MESSAGES = { stop: 'Holds the value, and forgets the rest.', 'pause, resume': 'Holds the value for a while.' };

/** The first two inlets. A segment is `width` numbers of a list, and `bendOf` gets the third. */
function rampInlets(box: SignalBox, width: number, bendOf: (factor: Atom | undefined) => number): [Methods, Methods] {
  const segments = new Segments(box, floatOf(box.args[0]), () => box.outlets[1].bang());
  let nextTime = 0;
  function list(atoms: Atoms): void {
    if (atoms.length < 2) return atoms.forEach((atom) => float(floatOf(atom)));
    if (atoms.length > width * MOST_SEGMENTS) box.warn(`only the first ${MOST_SEGMENTS} segments are played`);
    const length = Math.min(Math.ceil(atoms.length / width), MOST_SEGMENTS);
    const segmentAt = (at: number): Segment => ({
      target: floatOf(atoms[at]),
      milliseconds: floatOf(atoms[at + 1]),
      bend: bendOf(atoms[at + 2]),
    });
    nextTime = 0;
    segments.play(Array.from({ length }, (_, i) => segmentAt(i * width)));
  }
  const float = (target: number): void => (nextTime > 0 ? list([target, nextTime]) : segments.hold(target));
  const messages = {
    stop: () => segments.hold(segments.value),
    pause: () => segments.pause(),
    resume: () => segments.resume(),
  };
  return [{ float, list, messages }, onFloat((time) => (nextTime = time))];
}

const line = defineSignal({
  name: 'line~',
  aliases: ['Line~'],
  help: 'Plays a series of straight ramps.',
  example:
    'tone = [*~] => [dac~]\n[osc~ 440] -> tone\n[loadbang] -> (0.2 5 0.05 50 0 400) -> [cyclone/line~] -> tone.1',
  args: [START],
  inlets: { target: control('A float to go to, or a list of targets, each with its time.'), time: TIME },
  outlets: OUTLETS,
  messages: MESSAGES,
  create: (box) => ({ inlets: rampInlets(box, 2, () => 0) }),
  kernel: (_, { blockSize }) => drawSegments(blockSize, false),
});

/** h / (1 − h), where h = 0.91 · (1.2·|factor|)^0.41. It gives the curves that were measured from cyclone 0.6.1. */
function bendFor(factor: number): number {
  const h = 0.91 * portable.pow(1.2 * Math.min(1, Math.abs(factor) || 0), 0.41);
  return h > 1e-6 ? (Math.sign(factor) * h) / (1 - h) : 0;
}

const curve = defineSignal({
  name: 'curve~',
  help: 'Plays a series of curved ramps.',
  example:
    'tone = [*~] => [dac~]\n[osc~ 440] -> tone\n[loadbang] -> (0.2 5 0 0 400 -0.7) -> [cyclone/curve~] -> tone.1',
  args: [START, 'factor'],
  inlets: {
    target: control('A float to go to, or a list of targets, each with its time and its factor.'),
    time: TIME,
    factor: control('From −1 to 1: a negative one starts fast, and a positive one slowly.'),
  },
  outlets: OUTLETS,
  messages: { ...MESSAGES, 'factor N': 'Sets the factor.' },
  create(box) {
    let factor = floatOf(box.args[1]);
    const [hot, time] = rampInlets(box, 3, (own) => bendFor(floatOf(own, factor)));
    const setFactor = (value: number) => (factor = value);
    return {
      inlets: [{ ...hot, messages: { ...hot.messages, factor: byFloat(setFactor) } }, time, onFloat(setFactor)],
    };
  },
  kernel: (_, { blockSize }) => drawSegments(blockSize, true),
});

export const ramps = [line, curve];
