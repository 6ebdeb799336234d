import {
  type Atoms,
  control,
  declared,
  defineSignal,
  flow,
  isFloat,
  signal,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { spread, storing } from '../../shared/messages.ts';
import { drawEnvelope } from './draw-envelope.ts';
import { Envelope } from './envelope.ts';

const { abs, and, ge, lt, max, select, when } = flow;

/** Zero for what Pd would not let into a ramp: the tiny, the huge and NaN. */
const tamed = (x: Value): Value => select(and(ge(abs(x), 1e-19), lt(abs(x), 3.6e19)), x, 0);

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
    const [nextTime, nextDelay] = [flow.stored(), flow.stored()];

    const go = flow.subroutine((target: Value, time: Value, delay: Value) => {
      const level = tamed(target);
      when(
        lt(delay, 0),
        () => envelope.hold(level),
        () => envelope.add(level, max(time, 0), max(delay, 0)),
      );
      nextTime.set(0);
      nextDelay.set(0);
    });
    function list(atoms: Atoms<Value>): void {
      if (atoms.length < 2) return spread(box, atoms, 1);
      const target = atoms[0];
      const time = atoms[1];
      const delay = atoms.length > 2 ? atoms[2] : nextDelay.get();
      if (isFloat(target) && isFloat(time) && isFloat(delay)) go(target, time, delay);
      else spread(box, atoms, 3);
    }
    const hot = declared({
      float: (target) => go(target, nextTime.get(), nextDelay.get()),
      list,
      messages: { stop: () => go(envelope.upcoming(), 0, -1) },
    });
    return {
      inlets: [hot, storing(nextTime), storing(nextDelay)],
      prepare: ({ rate }) => envelope.setRate(rate),
    };
  },
  variant: ({ rate, isSteering, isExact }) => ({ engineRate: rate, isSteering, isExact }),
  kernel: (_, { rate, blockSize, variant }) =>
    drawEnvelope(blockSize, rate / variant.engineRate, variant.isSteering, variant.isExact),
});
