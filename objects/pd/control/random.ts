import { type Box, control, defineControl, floatOf, type Methods } from '../../../runtime/authoring/index.ts';
import { congruentialStart } from '../../shared/seeding.ts';
import { toInt, withFloat } from '../../shared/messages.ts';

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
  private state: number;

  constructor(box: Box, seeds: () => () => number) {
    this.state = box.seed === undefined ? box.shared(seeds)() : congruentialStart(box, CONGRUENCE) | 0;
  }

  seed(value: number): void {
    this.state = value | 0;
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    this.state = (Math.imul(this.state, CONGRUENCE.multiplier) + CONGRUENCE.increment) | 0;
    return (this.state >>> 0) / 0x100000000;
  }
}

const seeds = seedSequence(1489853723, 0x7fffffff);

export const random = defineControl({
  name: 'random',
  help: 'Picks an integer from 0 up to, but not including, a limit.',
  example: '[loadbang] -> [metro 20] -> [random 12] -> [print]',
  args: ['limit'],
  inlets: {
    in: control('A bang picks.'),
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
    let limit = 1;
    const setLimit = (value: number) => void (limit = Math.max(1, toInt(value)));
    setLimit(floatOf(box.args[0]));
    const bang = () => out.float(Math.fround(Math.floor(limit * stream.next())));
    const hot: Methods = {
      bang,

      messages: { seed: withFloat(box, (value) => stream.seed(value)) },
    };
    return { inlets: [hot, { float: setLimit }] };
  },
});
