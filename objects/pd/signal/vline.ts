import { type Atoms, control, defineSignal, signal } from '../../../runtime/authoring/index.ts';
import { spread } from '../../shared/messages.ts';
import { drawEnvelope, Envelope } from './envelope.ts';

/** Zero for what Pd would not let into a ramp: the tiny, the huge and NaN. */
const tamed = (x: number): number => (Math.abs(x) >= 1e-19 && Math.abs(x) < 3.6e19 ? x : 0);

export const vline = defineSignal({
  name: 'vline~',
  help: 'Plays a series of ramps, each timed to a fraction of a sample.',
  example: '[loadbang] -> (0.2 5, 0 400 5) -> [vline~] -> tone.1\ntone = [*~]\n[osc~ 440] -> tone => [dac~]',
  inlets: {
    target: control('A float to go to, or a list of that, a time and a delay.'),
    time: control('How long the next ramp takes, in milliseconds.'),
    delay: control('How long the next ramp waits before it starts, in milliseconds.'),
  },
  outlets: { out: signal('The envelope.') },
  messages: { stop: 'Holds the value where it is, and forgets the ramps to come.' },
  create(box) {
    const envelope = new Envelope(box);
    let [nextTime, nextDelay] = [0, 0];

    function go(target: number, time: number, delay: number): void {
      if (delay < 0) envelope.hold(tamed(target));
      else envelope.add(tamed(target), time > 0 ? time : 0, delay > 0 ? delay : 0);
      nextTime = nextDelay = 0;
    }
    function list(atoms: Atoms): void {
      if (atoms.length < 2) return spread(box, atoms, 1);
      const target = atoms[0];
      const time = atoms[1];
      const delay = atoms.length > 2 ? atoms[2] : nextDelay;
      if (typeof target === 'number' && typeof time === 'number' && typeof delay === 'number') go(target, time, delay);
      else spread(box, atoms, 3);
    }
    return {
      inlets: [
        {
          float: (target) => go(target, nextTime, nextDelay),
          list,
          messages: { stop: () => go(envelope.upcoming, 0, -1) },
        },
        { float: (time) => void (nextTime = time) },
        { float: (delay) => void (nextDelay = delay) },
      ],
      prepare: ({ rate }) => envelope.setRate(rate),
    };
  },
  variant: ({ rate, isSteering }) => ({ engineRate: rate, isSteering }),
  kernel: (_, { rate, blockSize, variant }) => drawEnvelope(blockSize, rate / variant.engineRate, variant.isSteering),
});
