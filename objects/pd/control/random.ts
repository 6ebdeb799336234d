import {
  type Box,
  control,
  declared,
  defineControl,
  floatOf,
  flow,
  type Value,
} from '../../../runtime/authoring/index.ts';
import { congruentialStart } from '../../shared/seeding.ts';
import { withFloat } from '../../shared/messages.ts';

const { floor, intAdd, intMul, max, mul, toInt, unsigned } = flow;

/** The constants in this file are Pd's (Miller Puckette), so that a patch draws the same numbers here. */
const CONGRUENCE = { multiplier: 472940017, increment: 832416023 };

/** Pd gives each new generator of a class the next state of another generator, which starts at `first`. */
export function seedSequence(first: number, mask: number): () => () => number {
  return () => {
    let state = first;
    return () => (state = Math.imul(state, 435898247) + 938284287) & mask;
  };
}

/** The generator of `[random]` and `[array random]`. */
export class RandomStream {
  private readonly state: flow.Stored;

  constructor(box: Box, seeds: () => () => number) {
    this.state = flow.stored(box.seed === undefined ? box.shared(seeds)() : congruentialStart(box, CONGRUENCE) | 0);
  }

  seed(value: number): void {
    this.state.set(value | 0);
  }

  /** From 0 up to, but not including, 1. */
  draw(): Value {
    const next = intAdd(intMul(this.state.get(), CONGRUENCE.multiplier), CONGRUENCE.increment);
    this.state.set(next);
    return mul(unsigned(next), 2 ** -32);
  }

  /** The same, for a handler that is not declared. */
  next(): number {
    return flow.known(this.draw());
  }
}

const seeds = seedSequence(1489853723, 0x7fffffff);

export const random = defineControl({
  name: 'random',
  help: 'Picks an integer from 0 up to, but not including, a limit.',
  example: '[loadbang] -> [metro 20] -> [random 12] -> [print]',
  args: ['limit'],
  inlets: {
    in: control('A bang picks; a float sets the limit first.'),
    limit: control('How many numbers there are to pick from.'),
  },
  outlets: { out: control('The number.') },
  attributes: { seed: { help: "Sets this box's generator, whatever --seed is.", fixed: true } },
  messages: { 'seed N': 'Restarts the generator.' },
  create(box) {
    const [out] = box.outlets;
    const stream = new RandomStream(box, seeds);
    const ownSeed = box.attribute('seed');
    if (ownSeed !== undefined) stream.seed(floatOf(ownSeed));
    const limit = flow.stored();
    const setLimit = (value: Value) => limit.set(max(toInt(value), 1));
    setLimit(floatOf(box.args[0]));
    const bang = declared(() => out.float(floor(mul(limit.get(), stream.draw()))));
    const float = declared((value: Value) => {
      setLimit(value);
      bang();
    });
    const seed = withFloat(box, (value) => stream.seed(value));
    return {
      inlets: [
        { bang, float: box.pdVersion >= 56 ? float : undefined, messages: { seed } },
        declared({ float: setLimit }),
      ],
    };
  },
});
