import { defineSignal, floatOf, type Routine, signal } from '../../../runtime/authoring/index.ts';

const shifting =
  (shift: number): Routine =>
  (inputs, outputs) => {
    const [block, out] = [inputs[0], outputs[0].fill(0)];
    const end = Math.min(out.length, out.length - shift);
    for (let i = Math.max(0, -shift); i < end; i++) out[i] = block[i + shift];
  };

export const lrshift = defineSignal({
  name: 'lrshift~',
  help: 'Shifts the samples within each block, filling the gap with zeros.',
  example: 'back = [rifft~]\n[osc~ 750] -> [rfft~] -> [lrshift~ -1] -> back -> [/~ 640] => [dac~]',
  args: [
    { name: 'shift', type: 'float', help: 'Samples towards the start of the block, or towards its end if negative.' },
  ],
  inlets: { in: signal('The signal.') },
  outlets: { out: signal('The shifted signal.') },
  create: (box) => ({ prepare: () => shifting(Math.trunc(floatOf(box.args[0]))) }),
});
