/**
 * Waves without aliasing. Each step or corner of the naive wave is replaced by that of a low-pass filter (Brandt's BLEP,
 * 2001; the BLAMP of Esqueda, Välimäki and Bilbao, 2016). The filter is symmetric and the correction depends only on the
 * phase and the speed, so it adds no delay and works in both directions.
 */
import {
  abs,
  add,
  clamp,
  div,
  floor,
  int,
  type Int,
  max,
  min,
  mul,
  neg,
  type Num,
  type Real,
  select,
  sound,
  sub,
  table,
} from '../../../runtime/authoring/index.ts';
import { cosOfPhase, phaseOf, sinOfPhase, TURN } from './phase.ts';
import { blend } from './smoothing.ts';

/** Time is counted in samples of this rate at all higher ones, so that the wave is the same at each. */
const DESIGN_RATE = 44100;
/** The filter reaches this many samples to each side. It is 0.8 dB down at 15 kHz, and 70 dB down from 24.1 kHz. */
const [REACH, CUTOFF, BETA] = [8, 0.41, 7];
const POINTS_PER_SAMPLE = 128;

let residuals: Record<'step' | 'corner', Float32Array> | undefined;

/** What the filter takes from a unit step, and adds to a unit bend, at each distance from it. */
function residualsOf(): Record<'step' | 'corner', Float32Array> {
  const points = REACH * POINTS_PER_SAMPLE;
  const impulse = sound.sincKernel(2 * points, 0.5, (2 * CUTOFF) / POINTS_PER_SAMPLE, BETA).subarray(points);
  const [step, corner] = [new Float32Array(points + 4), new Float32Array(points + 4)];
  for (let point = points - 1; point >= 0; point--) {
    step[point] = step[point + 1] + impulse[point];
    corner[point] = corner[point + 1] + (step[point] + step[point + 1]) / (2 * POINTS_PER_SAMPLE);
  }
  return { step, corner };
}

/** Reads a residual at a distance in turns, for a wave that moves `speed` turns a sample. */
function residual(kind: 'step' | 'corner', speed: Real): (turns: Real) => Real {
  const values = table((residuals ??= residualsOf())[kind]);
  const scale = div(POINTS_PER_SAMPLE, max(speed, 1e-12));
  return (turns) => {
    const point = min(mul(turns, scale), REACH * POINTS_PER_SAMPLE);
    const [near, far] = values.four(int.truncate(point));
    return blend(near, far, sub(point, floor(point)));
  };
}

const speedOf = (hz: Real, rate: number): Real => clamp(mul(abs(hz), 1 / Math.min(rate, DESIGN_RATE)), 0, 1);

/** A straight line through the filter's response, which is 0 before half the rate. */
const gainAt = (speed: Real): Real => clamp(mul(sub(0.48, speed), 1 / (2 * (0.48 - CUTOFF))), 0, 1);

/**
 * Only the nearest edge on each side is corrected. Once edges come closer than the filter's reach, so few harmonics are
 * left that the wave is made of sines instead: Σ amplitudes[k − 1]·sin(k·phase).
 */
function orOfSines(corrected: Real, edgeSpeed: Real, phase: Int, speed: Real, amplitudes: readonly number[]): Real {
  const twiceCosine = mul(cosOfPhase(phase), 2);
  let [before, sine, sum]: Num[] = [0, sinOfPhase(phase), 0];
  amplitudes.forEach((amplitude, index) => {
    if (amplitude !== 0) sum = add(sum, mul(sine, mul(gainAt(mul(speed, index + 1)), amplitude)));
    [before, sine] = [sine, sub(mul(twiceCosine, sine), before)];
  });
  return blend(corrected, sum, clamp(mul(sub(edgeSpeed, 0.12), 1 / (1 / REACH - 0.12)), 0, 1));
}

/** The distance in turns to phase 0, whichever way is shorter. */
const distanceOf = (phase: Int): Real => abs(mul(int.toSingle(phase), 1 / TURN));

const SAW_HARMONICS = [1, 2, 3].map((k) => -2 / (Math.PI * k));
const TRIANGLE_HARMONICS = [1, 2, 3, 4, 5, 6, 7].map((k) => ([0, 1, 0, -1][k % 4] * 8) / (Math.PI * Math.PI * k * k));

/** Rises from −1 to 1, and falls at phase 0. */
export function sawWave(phase: Int, hz: Real, rate: number): Real {
  const speed = speedOf(hz, rate);
  const [step, distance] = [residual('step', speed), distanceOf(phase)];
  const afterFall = mul(add(sub(distance, 0.5), sub(step(distance), step(sub(1, distance)))), 2);
  return orOfSines(select(int.lt(phase, 0), neg(afterFall), afterFall), speed, phase, speed, SAW_HARMONICS);
}

/** Starts at 0 and rises, as a sine does. */
export function triangleWave(phase: Int, hz: Real, rate: number): Real {
  const speed = speedOf(hz, rate);
  const [corner, fromTop] = [residual('corner', speed), distanceOf(int.sub(phase, TURN / 4))];
  const rounding = mul(sub(corner(sub(0.5, fromTop)), corner(fromTop)), mul(speed, 8));
  return orOfSines(add(sub(1, mul(fromTop, 4)), rounding), mul(speed, 2), phase, speed, TRIANGLE_HARMONICS);
}

/** 1 for the first `width` of each turn and −1 for the rest: the difference of two saws. */
export function pulseWave(phase: Int, width: Real, hz: Real, rate: number): Real {
  const later = int.sub(phase, phaseOf(width));
  return add(sub(sawWave(later, hz, rate), sawWave(phase, hz, rate)), sub(mul(width, 2), 1));
}
