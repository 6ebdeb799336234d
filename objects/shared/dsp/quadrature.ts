/**
 * A Hilbert pair: two chains of all-pass filters whose outputs lie 90° apart. They are the two branches of an elliptic
 * half-band filter (Valenzuela and Constantinides, 1983), moved up by a quarter of the rate.
 */
import { add, mul, portable, previous, type Real, state, sub } from '../../../runtime/authoring/index.ts';

const { cos, exp, log, pow, sin, tan } = portable;

/** The pair holds from here up to as far below half the rate. */
const LOWEST_HZ = 18;
const REJECTION_DB = 60;

function arithmeticGeometricMean(a: number, b: number): number {
  for (let step = 0; step < 12; step++) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  return a;
}

/** √k·sn(2K·angle/π, k), by the theta series in the nome q. */
function scaledSn(angle: number, q: number): number {
  let [above, below] = [0, 1];
  for (let m = 0, sign = 1; m < 12; m++, sign = -sign) {
    above += sign * pow(q, m * (m + 1)) * sin((2 * m + 1) * angle);
    if (m > 0) below += 2 * sign * pow(q, m * m) * cos(2 * m * angle);
  }
  return (2 * pow(q, 0.25) * above) / below;
}

/** In rising order. They go to the two chains in turn. */
function coefficientsFor(rate: number): number[] {
  const k = pow(tan(Math.PI * (0.25 - LOWEST_HZ / rate)), 2);
  const q = exp((-Math.PI * arithmeticGeometricMean(1, Math.sqrt(1 - k * k))) / arithmeticGeometricMean(1, k));
  // The stop band's power gain is 4·q^(order/2).
  const leastOrder = (2 * log(pow(10, -REJECTION_DB / 10) / 4)) / log(q);
  const count = Math.ceil((leastOrder - 1) / 2);
  return Array.from({ length: count }, (_, index) => {
    const square = pow(scaledSn((Math.PI * (index + 1)) / (2 * count + 1), q), 2);
    const damping = Math.sqrt((1 - k * square) * (1 - square / k)) / (1 + square);
    return (1 - damping) / (1 + damping);
  });
}

/** y = a·(x + y₂) − x₂ */
function allPass(x: Real, a: number): Real {
  const y1 = state();
  return y1.set(add(sub(mul(a, x), previous(previous(x))), mul(a, previous(y1.value))));
}

/** Where `inPhase` is a cosine, `lagging` is the sine. */
export function quadrature(x: Real, rate: number): { inPhase: Real; lagging: Real } {
  const coefficients = coefficientsFor(rate);
  const chain = (parity: number) => coefficients.filter((_, index) => index % 2 === parity).reduce(allPass, x);
  return { inPhase: chain(0), lagging: previous(chain(1)) };
}
