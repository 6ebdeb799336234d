/** Objects that work on whole blocks, such as spectra. */
import { type Atoms, control, type Routine, signal } from '../../../runtime/authoring/index.ts';
import { intOf, toInt } from '../../shared/messages.ts';
import { numberArgument, signalObject } from '../parts/declare.ts';
import { onNoise, onTone } from '../parts/examples.ts';
import { isOn, wholeWithin, within } from '../parts/numbers.ts';

const median = signalObject({
  name: 'median~',
  help: 'Replaces each run of samples in a block by its median.',
  example: onNoise('median~ 8'),
  args: [numberArgument('n', 'The length of a run. Default: 1.')],
  inlets: { in: signal('The signal.'), n: control('The length of a run.') },
  outlets: { out: signal('The medians.') },
  create(box) {
    let length = wholeWithin(box.args[0], 1, Infinity);
    const routine: Routine = ([input], [output]) => {
      output.set(input);
      for (let start = 0; start < output.length; start += length) {
        const run = output.subarray(start, start + length).sort();
        run.fill((run[(run.length - 1) >> 1] + run[run.length >> 1]) / 2);
      }
    };
    return {
      inlets: [undefined, { float: (n) => void (length = wholeWithin(n, 1, Infinity)) }],
      prepare: () => routine,
    };
  },
});

const binShift = signalObject({
  name: 'bin.shift~',
  help: 'Moves the samples of each block up or down.',
  example: onTone('bin.shift~ 4'),
  args: [numberArgument('shift', 'As the second inlet.'), numberArgument('wrap', 'As `wrap`.')],
  inlets: { in: signal('The signal.'), shift: control('By how many samples.') },
  outlets: { out: signal('The moved block.') },
  messages: { 'wrap N': 'Unless 0, what leaves one end comes in at the other.' },
  create(box) {
    let [shift, isWrapping] = [intOf(box.args[0]), isOn(box.args[1])];
    const routine: Routine = ([input], [output]) => {
      const { length } = output;
      for (let i = 0; i < length; i++) {
        const from = i - within(shift, -length, length);
        output[i] = from >= 0 && from < length ? input[from] : isWrapping ? input[from & (length - 1)] : 0;
      }
    };
    const wrap = ([flag]: Atoms) => void (isWrapping = isOn(flag));
    return { inlets: [{ messages: { wrap } }, { float: (by) => void (shift = toInt(by)) }], prepare: () => routine };
  },
});

export const blockObjects = [median, binShift];
