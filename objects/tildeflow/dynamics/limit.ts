/**
 * A look-ahead limiter after Hämäläinen (2002). The reduction that each peak needs is held for the whole look-ahead and
 * then averaged over it, so the gain moves smoothly and still arrives in time. Peaks are found at four times the rate.
 */
import {
  add,
  clamp,
  defineMultichannel,
  div,
  double,
  dual,
  feedback,
  max,
  mul,
  neg,
  type Real,
  round,
  signal,
  single,
  sound,
  sub,
} from '../../../runtime/authoring/index.ts';
import { delayed } from '../../shared/dsp/delays.ts';
import { decayOver, peakOfChannels, recentMaximum } from '../../shared/dsp/envelopes.ts';
import { fir, historyOf } from '../../shared/dsp/fir.ts';
import { decibelsToGain } from '../../shared/dsp/index.ts';
import { smoothed } from '../../shared/dsp/smoothing.ts';
import { followingInput } from '../../shared/routines.ts';

const DELAY_MILLISECONDS = 5;
const [PEAK_TAPS, PEAK_BETA] = [32, 6];
/** Reductions are whole multiples of one over this, so that a running sum of them is exact. */
const GRID = 2 ** 24;

/** A sample and the three points after it, half the taps late. */
function finePoints(x: Real): Real[] {
  const history = historyOf([x]);
  const between = [0.25, 0.5, 0.75].map((fraction) =>
    fir(history, sound.sincKernel(PEAK_TAPS, fraction, 1, PEAK_BETA)),
  );
  return [history(PEAK_TAPS / 2), ...between];
}

function movingAverage(x: Real, length: number): Real {
  const whole = single(round(mul(x, GRID)));
  const change = sub(whole, delayed(whole, length));
  return mul(
    feedback((sum) => add(sum, change), 'f64'),
    1 / (GRID * length),
  );
}

export const limit = defineMultichannel({
  name: 'limit~',
  help: `Keeps the peaks of all channels under a ceiling, between the samples too. It delays the sound by ${DELAY_MILLISECONDS} ms.`,
  example: '[crackle~ 30 12] -> [limit~ -12] => [dac~]',
  args: ['ceiling'],
  inlets: {
    in: signal('Any number of channels.'),
    ceiling: dual({ help: 'The highest peak.', unit: 'dB', default: -1, range: [-60, 24] }),
  },
  outlets: { out: signal('The limited signal. What stays under the ceiling is only delayed.') },
  attributes: {
    gain: { help: 'A gain before the limiting.', unit: 'dB', default: 0, range: [-60, 60] },
    release: { help: 'The time constant of turning up again.', unit: 'ms', default: 80, range: [1, 10000] },
  },
  create: followingInput,
  kernel({ in: given, ceiling: [decibels], gain: boost, release }, setup) {
    const { rate } = setup;
    const delay = Math.max(PEAK_TAPS, Math.round((DELAY_MILLISECONDS * rate) / 1000));
    const lookAhead = delay - PEAK_TAPS / 2;
    const drive = smoothed(decibelsToGain(boost), setup);
    const channels = given.map((x) => mul(x, drive));
    // A hair under, since the nearest single may lie above the level that was asked for.
    const ceiling = single(mul(decibelsToGain(double(decibels)), 1 - 1e-7));

    const needed = sub(1, div(ceiling, max(ceiling, peakOfChannels(channels.flatMap(finePoints)))));
    const held = recentMaximum(needed, delay);
    const released = feedback((last) => max(held, mul(last, decayOver(double(release), rate))), 'f64');
    const first = lookAhead >> 1;
    const gain = single(sub(1, movingAverage(movingAverage(released, first), lookAhead + 1 - first)));

    // The clamp takes only what rounding has left. The ceiling is as late as the sound that it was applied to.
    const bound = max(ceiling, delayed(ceiling, delay));
    return [channels.map((x) => clamp(mul(delayed(x, delay), gain), neg(bound), bound))];
  },
});
