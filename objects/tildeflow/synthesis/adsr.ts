import {
  abs,
  and,
  defineSignal,
  dual,
  eq,
  feedback,
  gt,
  max,
  not,
  or,
  previous,
  type Real,
  select,
  signal,
  sub,
} from '../../../runtime/authoring/index.ts';
import { type AdsrInputs, adsr as envelope } from '../../shared/dsp/envelopes.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { isEventDue, postEvent } from '../../shared/event-timing.ts';

type Gate = Pick<AdsrInputs, 'begins' | 'ends' | 'peak'>;

/** A steady gate signal that moves by more than this in one sample is a new gate. */
const SMALLEST_JUMP = 0.01;

function gateOfFloats(gate: Real, blockSize: number): Gate {
  const isDue = isEventDue(blockSize);
  const begins = and(isDue, gt(gate, 0));
  return { begins, ends: and(isDue, not(gt(gate, 0))), peak: feedback((peak) => select(begins, gate, peak)) };
}

/** A gate may take some samples to rise, as that of `pulse~` does, so the peak is its highest value so far. */
function gateOfSignal(gate: Real): Gate {
  const before = previous(gate);
  const jumps = and(eq(before, previous(before)), gt(abs(sub(gate, before)), SMALLEST_JUMP));
  const begins = and(gt(gate, 0), or(not(gt(before, 0)), jumps));
  return { begins, ends: not(gt(gate, 0)), peak: feedback((peak) => select(begins, gate, max(peak, gate))) };
}

const time = (help: string, initial: number) => dual({ help, unit: 'ms', default: initial, range: [0, 3600000] });

export const adsr = defineSignal({
  name: 'adsr~',
  help: 'An envelope of attack, decay, sustain and release. A new gate starts from the present level.',
  example: `note = [*~] => [dac~]
[saw~ 220] -> note
level = [adsr~ 5 80 0.4 300]
level -> note.1
at 0s: (0.3) -> level
at 500ms: (0) -> level`,
  args: ['attack', 'decay', 'sustain', 'release'],
  inlets: {
    gate: signal(
      'Above 0 it starts the attack, and is the peak. 0 starts the release. Floats act on their very sample.',
    ),
    attack: time('The time to the peak.', 10),
    decay: time('The time from the peak to the sustain.', 100),
    sustain: dual({ help: 'The level that is held, as a share of the peak.', default: 0.7, range: [0, 1] }),
    release: time('The time to silence.', 300),
  },
  outlets: { out: signal('The envelope.') },
  attributes: {
    curve: {
      help: 'Decay and release are straight at 0, and fall ever faster at first towards 1.',
      default: 0.9,
      range: [0, 1],
    },
  },
  messages: { bang: 'A new gate with the last peak, or 1. With a sustain of 0, that is one hit.' },
  create(box) {
    const gate = box.parameter('gate');
    let peak = 1;
    function float(value: number): void {
      if (value > 0) peak = value;
      gate.set(value);
      postEvent(box);
    }
    return { inlets: [{ float, bang: () => float(peak) }] };
  },
  kernel({ gate, attack, decay, sustain, release, curve }, setup) {
    const edges = setup.connected.gate ? gateOfSignal(gate) : gateOfFloats(gate, setup.blockSize);
    const levels = { sustain: smoothed(sustain, setup, 'sustain'), curve: smoothed(curve, setup) };
    return envelope({ ...edges, ...levels, attack, decay, release }, setup.rate);
  },
});
