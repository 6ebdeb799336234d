/** Scales, as lists of cents from 0 to the interval at which they repeat. */
import { type Atoms, control, floatOf, portable } from '../../../runtime/authoring/index.ts';
import { controlObject, listArgument, numberArgument } from '../parts/declare.ts';
import { printed } from '../parts/examples.ts';
import { numbersOf, sendNumbers, times, wholeWithin } from '../parts/numbers.ts';
import { numberInlets } from './math.ts';
import { numberSetters } from './notes.ts';

const eqdiv = controlObject({
  name: 'eqdiv',
  help: 'Gives the scale that divides an interval into equal steps.',
  example: printed('bang', 'eqdiv 7 2'),
  flags: { '-ratio': 'Gives ratios in place of cents.' },
  args: [numberArgument('steps', 'Default: 12.'), numberArgument('interval', 'As a ratio. Default: 2.')],
  inlets: { steps: control('The number of steps. A bang sends the scale again.'), interval: control('The interval.') },
  outlets: { out: control('The scale.') },
  create(box, { rest, flags }) {
    const values = [floatOf(rest[0], 12), floatOf(rest[1], 2)];
    function bang(): void {
      const steps = wholeWithin(values[0], 0, Infinity);
      box.checkAtomCount(steps);
      const octaves = times(steps + 1, (i) => (portable.log2(values[1]) * i) / (steps || 1));
      sendNumbers(
        box.outlets[0],
        octaves.map((share) => (flags.has('ratio') ? portable.exp2(share) : 1200 * share)),
      );
    }
    return {
      inlets: [
        {
          bang,
          float: (steps) => {
            values[0] = steps;
            bang();
          },
        },
        numberInlets(values)[1],
      ],
    };
  },
});

const retune = controlObject({
  name: 'retune',
  help: 'Maps the keys of a keyboard to the steps of a scale.',
  example: printed('62', 'retune 0 240 480 720 960 1200'),
  flags: { '-base N': 'As `base`.' },
  args: [listArgument('scale', 'In cents. Default: equal temperament.')],
  inlets: { in: control('Keys.'), scale: control('The scale.') },
  outlets: { out: control('Their pitches.') },
  messages: { 'base N': "The pitch of the scale's first step. Default: 60." },
  create(box, { rest }) {
    const settings = { base: 60 };
    let scale = [0, 100];
    const set = (atoms: Atoms) => void (atoms.length > 1 && (scale = numbersOf(atoms)));
    function pitchOf(key: number): number {
      const [steps, away] = [scale.length - 1, Math.trunc(key) - Math.trunc(settings.base)];
      const rounds = Math.floor(away / steps);
      return settings.base + (rounds * scale[steps] + scale[away - rounds * steps]) / 100;
    }
    set(rest);
    return {
      inlets: [
        {
          list: (keys) => sendNumbers(box.outlets[0], numbersOf(keys).map(pitchOf)),
          messages: numberSetters(settings),
        },
        { list: set },
      ],
    };
  },
});

export const tunings = [eqdiv, retune];
