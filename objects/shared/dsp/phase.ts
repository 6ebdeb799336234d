/** Phases are 32-bit integers, where 2³² is one turn, so they wrap around for free. */
import {
  abs,
  add,
  double,
  int,
  type Int,
  mul,
  type Num,
  type Real,
  round,
  single,
  sub,
} from '../../../runtime/authoring/index.ts';

export const TURN = 0x100000000;

/** The last bit of a double near this is worth 2⁻³² turn. */
const PHASE_IN_LOW_WORD = 3 * 0x80000;

/** The phase, or the step of a phase, nearest to a number of turns under 2¹⁹. */
export const phaseOf = (turns: Num): Int => int.lowWordOf(add(double(turns), PHASE_IN_LOW_WORD));

/** From 0 up to 1. */
export const turnsOf = (phase: Int): Real => mul(int.toSingle(int.shrUnsigned(phase, 1)), 2 / TURN);

/**
 * cos(2π·x / turn) for |x| ≤ turn / 2, within 1e-6. It is a minimax sine of degree 7, scaled so that its last
 * coefficient is −1, and rounded so that it reaches 1 and never passes it.
 */
function cosine(x: Real, turn: number): Real {
  const v = mul(sub(turn / 4, abs(x)), (0.45946154 * 4) / turn);
  const z = mul(v, v);
  return mul(v, add(mul(z, sub(mul(z, sub(3.87860346, z)), 6.65899324)), 3.41876364));
}

export const cosOfPhase = (phase: Int): Real => cosine(int.toSingle(phase), TURN);
export const sinOfPhase = (phase: Int): Real => cosOfPhase(int.sub(phase, TURN / 4));

/** cos(2π·turns), within 1e-6 and in single precision. */
export const cosOfTurns = (turns: Num): Real => cosine(single(sub(turns, round(turns))), 1);
export const sinOfTurns = (turns: Num): Real => cosOfTurns(sub(turns, 0.25));
