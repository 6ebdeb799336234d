/**
 * Pd's cosine: 512 points joined by straight lines. It is up to 2e-5 short, which sets the loudness of a sharp
 * resonator, so those that must sound like Pd's read it in place of the true cosine.
 */
import {
  add,
  buffer,
  floor,
  int,
  mul,
  portable,
  type Real,
  type SignalBox,
  sub,
} from '../../../runtime/authoring/index.ts';

export const COSINE_POINTS = 512;

function cosinePoints(): Float32Array {
  const step = Math.fround((2 * 3.14159) / COSINE_POINTS);
  const points = new Float32Array(COSINE_POINTS + 1);
  for (let i = 0, angle = 0; i < points.length; i++, angle = Math.fround(angle + step)) points[i] = portable.cos(angle);
  return points;
}

export function bindCosineTable(box: SignalBox): void {
  const table = box.allocate(COSINE_POINTS + 3);
  table.samples.set(box.shared(cosinePoints));
  box.bind('cosine', table);
}

/** The cosine at a position in points, less a whole number of them. */
export function tableCosine(position: Real, lag = 0): Real {
  const table = buffer('cosine');
  const index = int.and(int.sub(int.truncate(floor(position)), lag), COSINE_POINTS - 1);
  const [left, right] = table.readFour(index);
  return add(left, mul(sub(position, floor(position)), sub(right, left)));
}

/** The table's error in its first two Fourier terms, which are all that adds up over time. `lead` is in turns. */
const TABLE_ERROR = { offset: 2.6531e-6, gain: 1 - 1.1361e-5, lead: 6.977e-7 };

/** A cosine that steers a frequency or an index as Pd's would, without the cost of reading the table. */
export const withTableError = (cosine: (lead: number) => Real): Real =>
  add(mul(cosine(TABLE_ERROR.lead), TABLE_ERROR.gain), TABLE_ERROR.offset);
