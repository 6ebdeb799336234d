/**
 * Recognises a feedback loop of the form y = x + c₁·y₁ + c₂·y₂, whose coefficients hold for a whole block. Four samples
 * of it follow from the two before them by its impulse response h, so none has to wait for its neighbour:
 *
 *     yₙ = Σ hₖ·xₙ₋ₖ + hₙ₊₁·y₋₁ + c₂·hₙ·y₋₂,  with h₀ = 1 and hₖ = c₁·hₖ₋₁ + c₂·hₖ₋₂
 *
 * This is the look-ahead of Parhi and Messerschmitt (1989). It rounds otherwise than the loop does.
 */
import type { Value } from '../kernel/ir.ts';
import {
  abs,
  add,
  and,
  double,
  gt,
  lanes,
  lt,
  type Mask,
  mul,
  neg,
  type Num,
  type Real,
  single,
  sub,
} from '../kernel/real.ts';

export interface Recurrence {
  readonly input: Value;
  /** h₁ to h₃. */
  readonly response: readonly Value[];
  /** For y₁ and, if there is one, y₂: its state, and its weight in each of the four samples. */
  readonly memories: readonly (readonly [cell: number, weights: Value])[];
  /** Whether the poles are far enough inside the circle for the other rounding to stay under −80 dB. */
  readonly isSafe: Mask;
}

/** A sum of an input and of the two states, each times its factor. A part that is missing is 0. */
type Terms = readonly [input?: Real, first?: Num, second?: Num];
type Term = Num | undefined;

const plus = (a: Term, b: Term): Term => (a === undefined || b === undefined ? (a ?? b) : add(a, b));
const eachOf = (make: (part: number) => Term) => [make(0), make(1), make(2)] as Terms;
const mapped = (terms: Terms, change: (term: Num) => Num) =>
  eachOf((part) => (terms[part] === undefined ? undefined : change(terms[part])));

/** Undefined if the value is not linear in the states. */
function termsOf(
  root: Value,
  states: readonly Value[],
  loop: readonly Value[],
  isSteady: (value: Value) => boolean,
): Terms | undefined {
  if (!loop.includes(root)) return [root as Real];
  if (root.type !== 'f32') return undefined;
  const { op, args } = root;
  if (op === 'state') return root === states[0] ? [undefined, 1] : [undefined, undefined, 1];
  if (op !== 'add' && op !== 'sub' && op !== 'neg' && op !== 'mul') return undefined;
  const [a, b] = args.map((arg) => termsOf(arg, states, loop, isSteady));
  if (op === 'neg') return a && mapped(a, neg);
  if (!a || !b) return undefined;
  if (op !== 'mul') return eachOf((part) => plus(a[part], (op === 'sub' ? mapped(b, neg) : b)[part]));
  const factor = args.find(isSteady) as Real | undefined;
  return factor && mapped(factor === args[0] ? b : a, (term) => mul(term, factor));
}

/** A filter's larger loops are left alone, and looking into them could take long. */
const LARGEST_LOOP = 10;

/**
 * Rounding a weight by ε moves the response by about ε/d for a real pole, and by ε/((1 + c₂)·√d) for a complex pair,
 * where d = (1 − c₂)² − c₁². These keep both near 1e-4.
 */
const [LEAST_DISTANCE, LEAST_DAMPING] = [6e-4, 4e-6];

/** `loop` is a strongly connected component. Gives the value that the recurrence replaces, which is y. */
export function recurrenceOf(
  loop: readonly Value[],
  nextOf: ReadonlyMap<number, Value>,
  isSteady: (value: Value) => boolean,
): [Value, Recurrence] | undefined {
  const states = loop.filter(({ op }) => op === 'state');
  if (states.length > 2 || loop.length > LARGEST_LOOP) return undefined;
  if (nextOf.get(states[0].data) === states[1]) states.reverse();
  if (states.length === 2 && nextOf.get(states[1].data) !== states[0]) return undefined;
  const output = nextOf.get(states[0].data)!;
  if (output.op === 'state') return undefined;
  const [input, first, second] = termsOf(output, states, loop, isSteady) ?? [];
  if (!input) return undefined;

  const [c1, c2] = [double(first ?? 0), double(second ?? 0)];
  const h = [double(1), c1];
  while (h.length < 5) h.push(add(mul(c1, h.at(-1)!), mul(c2, h.at(-2)!)));
  const weights = [lanes(h[1], h[2], h[3], h[4]), lanes(c2, mul(c2, h[1]), mul(c2, h[2]), mul(c2, h[3]))];
  const distance = sub(mul(sub(1, c2), sub(1, c2)), mul(c1, c1));
  const damping = mul(add(1, c2), add(1, c2), distance);
  return [
    output,
    {
      input,
      response: h.slice(1, 4).map(single),
      memories: states.map(({ data }, age) => [data, weights[age]]),
      isSafe: and(gt(distance, LEAST_DISTANCE), gt(damping, LEAST_DAMPING), lt(abs(c2), 1)),
    },
  ];
}
