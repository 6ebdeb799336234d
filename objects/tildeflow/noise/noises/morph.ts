/** How `noises~` follows its two parameters and mixes its colours. */
import {
  abs,
  add,
  and,
  cell,
  double,
  feedback,
  floor,
  gt,
  int,
  lastOf,
  lt,
  type Mask,
  max,
  min,
  mul,
  ne,
  not,
  pass,
  type Real,
  round,
  sampleIndex,
  select,
  single,
  state,
  sub,
  type ScratchBlock,
  scratchBlock,
  type Num,
} from '../../../../runtime/authoring/index.ts';
import { sinOfTurns } from '../../../shared/dsp/index.ts';
import { ARRIVED } from '../../../shared/dsp/smoothing.ts';

export const sumOf = ([first, ...rest]: readonly Real[]): Real => add(first, ...rest);

export interface Parameter {
  readonly name: string;
  readonly target: Real;
  readonly isSignal: boolean;
  /** Of its one-pole. */
  readonly coefficient: Num;
}

/** Calls `use` with the smoothed value, in a pass that is skipped once a float has arrived. Returns when it runs. */
function glide({ name, target, isSignal, coefficient }: Parameter, use: (smoothed: Real) => void): Mask | true {
  // Named, so that a new seed, which clears the private states, leaves it alone.
  const held = state(cell(`smoothed ${name}`, 'f64'), { startsAt: name });
  const hasArrived = (y: Real) => lt(abs(sub(y, target)), ARRIVED);
  const isMoving = isSignal || not(hasArrived(held.atBlockStart));
  pass(isMoving, () => {
    const y = held.set(add(mul(double(target), coefficient), mul(held.value, sub(1, coefficient))));
    use(select(hasArrived(y), target, single(y)));
  });
  return isMoving;
}

export function glided(parameter: Parameter): Real {
  const values = scratchBlock();
  const isMoving = glide(parameter, (smoothed) => values.write(smoothed));
  return isMoving === true ? values.read() : select(isMoving, values.read(), parameter.target);
}

/** The least or greatest value of a whole block, for later passes. */
const overBlock = (x: Real, choose: typeof min): Real =>
  lastOf(feedback((soFar) => choose(x, select(int.eq(sampleIndex, 0), x, soFar))));

/** The weights of the even and the odd colour on either side of a position. */
function weightsAt(position: Real): Real[] {
  const fromEven = abs(sub(position, mul(round(mul(position, 0.5)), 2)));
  const t = mul(fromEven, fromEven, sub(3, mul(fromEven, 2)));
  return [sub(1, t), t].map((share) => sinOfTurns(mul(share, 0.25)));
}

/** Of all seven. A colour that did not run may hold NaN, so it is selected out and not multiplied by 0. */
function mix(colours: readonly Real[], position: Real): Real {
  const heard = colours.map((colour, number) => select(lt(abs(sub(position, number)), 1), colour, 0));
  return sumOf(
    weightsAt(position).map((weight, parity) => mul(sumOf(heard.filter((_, number) => number % 2 === parity)), weight)),
  );
}

/** The mix for a `type` that cannot change, from the one or two colours with these numbers. */
export function fixedMix(colours: readonly Real[], numbers: readonly number[], type: Real): Real {
  if (colours.length === 1) return colours[0];
  const weights = weightsAt(type);
  return sumOf(colours.map((colour, i) => mul(colour, weights[numbers[i] % 2])));
}

/** Samples that are computed in a pass of their own. */
export function inPass(condition: Mask | true, compute: () => readonly Real[]): Real[] {
  const blocks: ScratchBlock[] = [];
  pass(condition, () => {
    for (const sample of compute()) {
      const kept = scratchBlock();
      kept.write(sample);
      blocks.push(kept);
    }
  });
  // A read inside the pass would give the written value itself, which a later pass would compute again.
  return blocks.map((kept) => kept.read());
}

/** An equal-power mix of the colours on either side of `type`. `make` is told which of them this block needs. */
export function morph(type: Parameter, morphing: Real, make: (isHeard: (colour: number) => Mask) => Real[]): Real {
  const placed = (x: Real) => select(ne(morphing, 0), x, floor(add(x, 0.5)));
  const [positions, resting] = [scratchBlock(), placed(type.target)];
  let ends: Real[] = [];
  const isMoving = glide(type, (smoothed) => {
    const position = placed(smoothed);
    positions.write(position);
    ends = [overBlock(position, min), overBlock(position, max)];
  });
  const [lowest, highest] = isMoving === true ? ends : ends.map((end) => select(isMoving, end, resting));
  const colours = make((colour) => and(lt(lowest, colour + 1), gt(highest, colour - 1)));
  if (isMoving === true) return mix(colours, positions.read());
  const mixed = scratchBlock();
  pass(isMoving, () => mixed.write(mix(colours, positions.read())));
  pass(not(isMoving), () => mixed.write(mix(colours, resting)));
  return mixed.read();
}
