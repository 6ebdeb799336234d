/**
 * Pd's cosine: 2,048 points joined by straight lines, or 512 before Pd 0.55. The smaller table is up to 2e-5 short,
 * which sets the loudness of a sharp resonator, so those that must sound like Pd's read it in place of the true cosine.
 */
import {
  add,
  buffer,
  floor,
  int,
  mul,
  portable,
  type Real,
  type SampleBuffer,
  type SignalBox,
  single,
  sub,
} from '../../../runtime/authoring/index.ts';

const [OLD_POINTS, NEW_POINTS] = [512, 2048];

export const cosinePointsOf = (box: SignalBox): number => (box.compatibility < 55 ? OLD_POINTS : NEW_POINTS);

/** The points at which GNU's single-precision cosine is off by a bit, and which way. */
const ROUNDED_OTHERWISE = new Map<number, number>().set(89, -1).set(97, 1).set(155, 1).set(427, -1).set(428, -1);

/** Its angles were added up in single precision, with a short π. */
function oldTable(): Float32Array {
  const step = Math.fround((2 * 3.14159) / OLD_POINTS);
  const points = new Float32Array(OLD_POINTS + 1);
  for (let i = 0, angle = 0; i < points.length; i++, angle = Math.fround(angle + step)) points[i] = portable.cos(angle);
  for (const [i, bits] of ROUNDED_OTHERWISE) new Int32Array(points.buffer)[i] += bits;
  return points;
}

const newTable = (): Float32Array =>
  Float32Array.from({ length: NEW_POINTS + 1 }, (_, i) =>
    i % (NEW_POINTS / 2) === NEW_POINTS / 4 ? 0 : portable.cos((2 * Math.PI * i) / NEW_POINTS),
  );

/** Gives a box's `prepare`, which binds the table that `tableCosine` reads. */
export function usingCosineTable(box: SignalBox): () => void {
  let table: SampleBuffer | undefined;
  return () => {
    const points = cosinePointsOf(box);
    if (table?.length === points + 3) return;
    (table ??= box.allocate(0)).resize(points + 3);
    table.samples.set(box.shared(points === OLD_POINTS ? oldTable : newTable));
    box.bind('cosine', table);
  };
}

/** The cosine at a position in a table of so many points, less a whole number of them. */
export function tableCosine(position: Real, points: number, lag = 0): Real {
  const index = int.and(int.sub(int.truncate(floor(position)), lag), points - 1);
  const [left, right] = buffer('cosine').readFour(index);
  return add(left, mul(single(sub(position, floor(position))), sub(right, left)));
}

/** A table's error in its first two Fourier terms, which are all that adds up over time. `lead` is in turns. */
const OLD_ERROR = { offset: 2.6531e-6, gain: 1 - 1.1361e-5, lead: 6.977e-7 };
/** Straight lines between exact points lose (2π/N)²/12 of the amplitude. */
const NEW_GAIN = 1 - 7.844e-7;

/** A cosine that steers a frequency or an index as Pd's would, without the cost of reading the table. */
export const withTableError = (points: number, cosine: (lead: number) => Real): Real =>
  points === OLD_POINTS ? add(mul(cosine(OLD_ERROR.lead), OLD_ERROR.gain), OLD_ERROR.offset) : mul(cosine(0), NEW_GAIN);
