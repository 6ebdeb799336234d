/** `@seed N` and `seed N`, which every noise object takes. */
import {
  type Atoms,
  type Attribute,
  cell,
  type Int,
  type SignalBox,
  type SignalInstance,
  state,
} from '../../../../runtime/authoring/index.ts';
import { xorshiftStart } from '../../../shared/seeding.ts';
import { xorshift32 } from './generators.ts';

export const SEED_ATTRIBUTE: Record<'seed', Attribute> = {
  seed: { help: "Starts the generator here, whatever --seed and the box's place are." },
};

export const SEED_MESSAGE = { 'seed N': 'Starts the generator again from N.' };

/** The state of a box's 32-bit generator. */
export const GENERATOR = cell('generator', 'i32');

type Messages = Record<string, (atoms: Atoms) => void>;

/** A box that calls `restart` with each seed that it is given. */
export function seeded(box: SignalBox, restart: (seed: number) => void, messages: Messages = {}): SignalInstance {
  const seed = ([given]: Atoms) => {
    if (typeof given === 'number') restart(Math.trunc(given));
    else box.warn('seed needs a number', 'such as (seed 7)');
  };
  return { inlets: [{ messages: { seed, ...messages } }] };
}

/** xorshift32 would never leave 0. */
export const xorshiftState = (seed: number): number => seed | 0 || 1;

/** `create` for an object that draws from xorshift32. */
export function seededXorshift(box: SignalBox): SignalInstance {
  const generator = box.cell(GENERATOR);
  generator.set(xorshiftState(xorshiftStart(box)));
  return seeded(box, (seed) => generator.set(xorshiftState(seed)));
}

/** One sample's draws from the box's xorshift32, in order. */
export function draws(count: number): Int[] {
  const generator = state(GENERATOR);
  let s = generator.value;
  const drawn = Array.from({ length: count }, () => (s = xorshift32(s)));
  generator.set(s);
  return drawn;
}
