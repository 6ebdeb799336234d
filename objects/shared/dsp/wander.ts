/** Smooth random motion: Perlin's value noise, in which each random value is a hash of its number. */
import {
  add,
  double,
  floor,
  int,
  type Int,
  type IntLike,
  mul,
  type Num,
  type Real,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { blend, smoothStep } from './smoothing.ts';

/** The last bit of a double near this is worth 1. */
const WHOLE_IN_LOW_WORD = 3 * 2 ** 51;
/** 2³² over the golden ratio. */
const STRIDE = 0x9e3779b9;

/** MurmurHash3's finaliser, as a number from −1 to 1. */
function hashed(word: Int): Real {
  word = int.mul(int.xor(word, int.shrUnsigned(word, 16)), 0x85ebca6b);
  word = int.mul(int.xor(word, int.shrUnsigned(word, 13)), 0xc2b2ae35);
  return mul(int.toSingle(int.xor(word, int.shrUnsigned(word, 16))), 1 / 0x80000000);
}

/** Passes through `perSecond` values a second, between −1 and 1, with no slope at each. `key` picks the values. */
export function wander(perSecond: Num, rate: number, key: IntLike): Real {
  const position = state('f64');
  position.set(add(position.value, mul(double(perSecond), 1 / rate)));
  const knot = floor(position.value);
  const word = int.add(int.mul(int.lowWordOf(add(knot, WHOLE_IN_LOW_WORD)), STRIDE), key);
  return blend(hashed(word), hashed(int.add(word, STRIDE)), smoothStep(single(sub(position.value, knot))));
}
