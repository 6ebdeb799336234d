/** The colours of `noises~ @classic 1`, all drawn in every sample from one xorshift32. */
import {
  add,
  double,
  int,
  type Int,
  type Mask,
  mul,
  ne,
  type Real,
  select,
  single,
  state,
  sub,
  or,
} from '../../../../runtime/authoring/index.ts';
import { pole } from '../../../shared/dsp/index.ts';
import { VELVET_PER_SECOND } from '../parts/colours.ts';
import { GENTLE_Q, peak } from '../../../shared/dsp/cookbook.ts';
import { dcBlocker, difference } from '../parts/filters.ts';
import { centred, isOdd, poisson, white, xorshift32 } from '../parts/generators.ts';
import { GENERATOR } from '../parts/seeding.ts';

/** The next draw. With a condition, it is used up only where that holds. */
type Draw = (condition?: Mask) => Int;

const ROWS = 5;

function vossMcCartney(draw: Draw): Real {
  const counter = state('i32');
  const count = counter.set(int.and(int.add(counter.value, 1), (1 << ROWS) - 1));
  const isFull = int.eq(count, 0);
  const first = draw();
  const rows = Array.from({ length: ROWS }, (_, i) => {
    const row = state();
    const fresh = i === 0 ? first : int.select(isFull, draw(isFull), first);
    const hasTrailingZeros = int.eq(int.and(count, (2 << i) - 1), 1 << i);
    return row.set(select(or(isFull, hasTrailingZeros), white(fresh), row.value));
  });
  return mul(add(white(draw()), ...rows), 0.578);
}

function brown(w: Real, dcBlocking: Real): Real {
  const b = pole(mul(double(w), 0.1), 0.9999);
  return single(mul(select(ne(dcBlocking, 0), dcBlocker(b), b), 2.25));
}

function blueAndViolet(first: Real, second: Real): Real[] {
  const p = state();
  p.set(second);
  return [mul(sub(first, p.value), 0.6), mul(difference(mul(sub(second, first), 0.6)), 0.6)];
}

function velvet(draw: Draw, rate: number): Real {
  // Here a draw is divided by 2³² − 1.
  const fires = poisson(centred(draw()), VELVET_PER_SECOND * (1 - 1 / 0x100000000), rate);
  return select(fires, select(isOdd(draw(fires)), 0.648, -0.648), 0);
}

export function classicColours(rate: number, dcBlocking: Real): Real[] {
  const generator = state(GENERATOR);
  let s = generator.value;
  const draw: Draw = (condition) => {
    const next = xorshift32(s);
    s = condition ? int.select(condition, next, s) : next;
    return next;
  };
  const colours = [
    white(draw()),
    vossMcCartney(draw),
    brown(white(draw()), dcBlocking),
    ...blueAndViolet(white(draw()), white(draw())),
    mul(peak(white(draw()), { freq: 1000, gain: -12, q: GENTLE_Q }, rate), 0.72),
    velvet(draw, rate),
  ];
  generator.set(s);
  return colours;
}
