/** The shapes that a segment of an envelope can have. */
import {
  abs,
  and,
  type Atom,
  type Atoms,
  cell,
  clamp,
  div,
  eq,
  ge,
  gt,
  lt,
  type Mask,
  mul,
  not,
  type Num,
  or,
  type Real,
  select,
  type SignalBox,
  sub,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { cosOfTurns, exp, exp2, expm1, log2, sinOfTurns } from '../../shared/dsp/index.ts';
import { formatAtom } from '../../shared/messages.ts';
import { between } from '../parts/kernels.ts';
import { setAndRecompile } from '../parts/modes.ts';

export const CURVE_KINDS = ['lin', 'exp', 'lag', 'pow', 'sin', 'hann'] as const;
export type CurveKind = (typeof CURVE_KINDS)[number];

export interface Curve {
  readonly kind: CurveKind;
  readonly amount: number;
}

export const STRAIGHT: Curve = { kind: 'lin', amount: 0 };

export const CURVE_HELP = 'A number bends it, `^N` is a power, and `lin`, `lag`, `sin` and `hann` are shapes.';

export function curveOf(atom: Atom | undefined): Curve | undefined {
  if (typeof atom === 'number') return atom === 0 ? STRAIGHT : { kind: 'exp', amount: atom };
  const word = symbolOf(atom);
  if (['lin', 'lag', 'sin', 'hann'].includes(word)) return { kind: word as CurveKind, amount: 0 };
  const amount = word.startsWith('^') ? Number(word.slice(1)) : NaN;
  return Number.isNaN(amount) ? undefined : { kind: 'pow', amount: amount || 1 };
}

/** (1 − e^(−4·bend·t)) / (1 − e^(−4·bend)), which is t for a bend of 0. */
export function bent(t: Real, bend: Num): Real {
  const steepness = mul(-4, clamp(bend, -20, 1e6));
  return select(lt(abs(steepness), 1e-3), t, div(expm1(mul(steepness, t)), expm1(steepness)));
}

/** A one-pole filter's approach, which is within 60 dB of its goal at the end: 1 − 0.001^t. */
export const lagging = (t: Real): Real => sub(1, exp(mul(t, -3 * Math.LN10)));

/** t^power on the way up, and its mirror image on the way down. A negative power swaps the two. */
export function powered(t: Real, power: Real, isRising: Mask): Real {
  const isSlow = or(and(isRising, ge(power, 0)), and(not(isRising), lt(power, 0)));
  const base = select(isSlow, t, sub(1, t));
  const raised = select(gt(base, 0), exp2(mul(abs(power), log2(base))), 0);
  return select(isSlow, raised, sub(1, raised));
}

const SHARES: Record<CurveKind, (t: Real, amount: Real, isRising: Mask) => Real> = {
  lin: (t) => t,
  exp: bent,
  lag: lagging,
  pow: powered,
  sin: (t, _, isRising) => select(isRising, sinOfTurns(mul(t, 0.25)), sub(1, cosOfTurns(mul(t, 0.25)))),
  hann: (t) => sub(0.5, mul(0.5, cosOfTurns(mul(t, 0.5)))),
};

/** The level at `t` on a segment. `kind` is an index in `CURVE_KINDS`, and only the kinds in use are computed. */
export function alongCurve(from: Real, to: Real, t: Real, kind: Real, amount: Real, kinds: readonly CurveKind[]): Real {
  const share = kinds.reduce(
    (other, one) => select(eq(kind, CURVE_KINDS.indexOf(one)), SHARES[one](t, amount, gt(to, from)), other),
    t,
  );
  return between(from, to, share);
}

const KINDS_USED = cell('curves used', 'i32');

/** For `variant`. */
export const curveKindsOf = (box: SignalBox): CurveKind[] =>
  CURVE_KINDS.filter((_, i) => box.cell(KINDS_USED).get() & (1 << i));

/** Reads a `curve` message: one curve for all segments, or one for each. */
export function readCurves(box: SignalBox, atoms: Atoms): (segment: number) => Curve {
  const curves = atoms.map(
    (atom) => curveOf(atom) ?? (box.warn(`"${formatAtom(atom)}" is no curve`, CURVE_HELP), STRAIGHT),
  );
  const used = box.cell(KINDS_USED);
  setAndRecompile(
    box,
    used,
    curves.reduce((mask, { kind }) => mask | (1 << CURVE_KINDS.indexOf(kind)), used.get()),
  );
  return (segment) => curves[curves.length === 1 ? 0 : segment] ?? STRAIGHT;
}
