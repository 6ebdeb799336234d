/** Runs a nonlinearity at 160 kHz or more, between linear-phase filters: Kaiser-windowed sincs, 70 dB down. */
import { type Real, sound } from '../../../runtime/authoring/index.ts';
import { fir, historyOf } from './fir.ts';

const LOWEST_INNER_RATE = 160000;
const BETA = 6.8;

/** The stage next to the box's own rate must be sharp. One further in has a wide, empty band in which to fall. */
const STAGES = [
  { upTaps: 24, downTaps: 64, cutoff: 0.455 },
  { upTaps: 8, downTaps: 16, cutoff: 0.5 },
];

function doubled(frame: readonly Real[], taps: number): Real[] {
  const [x, halfway] = [historyOf(frame), sound.sincKernel(taps, 0.5, 1, BETA)];
  return frame.flatMap((_, index) => {
    const age = frame.length - 1 - index;
    return [x(age + taps / 2), fir(x, halfway, age)];
  });
}

function halved(frame: readonly Real[], taps: number, cutoff: number): Real[] {
  const [x, lowPass] = [historyOf(frame), sound.sincKernel(taps, 0.5, cutoff, BETA)];
  return Array.from({ length: frame.length / 2 }, (_, index) => fir(x, lowPass, frame.length - 2 - 2 * index));
}

/** `process` maps the 1, 2 or 4 inner samples of one step, oldest first. At 44.1 kHz the result is 31 samples late. */
export function oversampled(x: Real, rate: number, process: (frame: readonly Real[]) => Real[]): Real {
  const stages = STAGES.filter((_, index) => rate * 2 ** index < LOWEST_INNER_RATE);
  const inner = stages.reduce((frame, { upTaps }) => doubled(frame, upTaps), [x]);
  return stages.reduceRight((frame, { downTaps, cutoff }) => halved(frame, downTaps, cutoff), process(inner))[0];
}
