/**
 * Makes the two ends of a lossy loop meet. Each is encoded with the sound that lies beyond it, but their errors still
 * differ, which in a pure low tone is a click at -60 dB. So the end is encoded many times, and the best fit is kept.
 */
import { joinSamples } from '../../../sound/formats/samples.ts';
import { smoothStep } from '../../../sound/mastering/fades.ts';

/** No codec's last packet reaches further past the end. */
export const REACH = 4096;
/** Each round aims its trials by the mean misfit of the one before. */
const [ROUNDS, TRIALS_PER_ROUND] = [4, 32];
/** The sound is changed this far on either side of the end. */
export const BEND_FRAMES = 512;
const MOST_SWELL = 0.1;
/** A misfit of -86 dB makes a click no louder than the encoder's noise. */
const GOOD_FIT = 0.00005;
/** The ends are compared at the join, and this much later for their slopes. */
export const SLOPE_FRAMES = 4;

/** The decoded frames from the loop's start on, and from its end on: `SLOPE_FRAMES` + 1 of each. */
export type Ends = readonly [start: Float32Array, end: Float32Array];

/** An encoder that has had all of a loop but its last frames, and can end it again and again. */
export interface Trials<Ending> {
  encode(samples: Float32Array): Ending;
  decode(endings: readonly Ending[]): Ends[] | Promise<Ends[]>;
}

/** Returns a function that puts a WebAssembly memory back as it is now, and with it all of a library's state. */
export function snapshotOf(memory: { readonly buffer: ArrayBufferLike }): () => void {
  const words = new Int32Array(memory.buffer);
  // The zeros at the top are unused, apart from a block that has just been allocated.
  const saved = words.slice(0, words.findLastIndex(Boolean) + (1 << 16));
  return () => new Int32Array(memory.buffer).set(saved);
}

/** Whether a sound has treble of its own that hides a click, by its fourth difference against its level. */
export function hidesClicks(samples: Float32Array, channels: number): boolean {
  let [level, treble] = [0, 0];
  for (let at = 0; at < BEND_FRAMES * channels; at++) {
    const tap = (frames: number) => samples[at + frames * channels];
    level += tap(0) ** 2;
    treble += ((tap(0) - 4 * tap(1) + 6 * tap(2) - 4 * tap(3) + tap(4)) / 16) ** 2;
  }
  return treble >= 0.002 ** 2 * level;
}

/** How a channel's end is changed for one trial. */
interface Bend {
  /** Of the unheard sound after the end. It makes the encoder round differently. */
  readonly swell: number;
  /** Added at the join, and faded out on both sides. They are about as large as the encoder's own error. */
  readonly offset: number;
  readonly slope: number;
}

/** By how much the end misses the start, in one channel. */
type Misfit = Omit<Bend, 'swell'>;

const sizeOf = ({ offset, slope }: Misfit): number => Math.hypot(offset, slope * SLOPE_FRAMES);

/** The loop's last frames and what follows them, with a bend for each channel. */
function bent(tail: Float32Array, after: Float32Array, bends: readonly Bend[]): Float32Array {
  const channels = bends.length;
  return joinSamples([tail, after.subarray(0, REACH * channels)]).map((sample, at) => {
    const { swell, offset, slope } = bends[at % channels];
    const frame = Math.floor((at - tail.length) / channels);
    const near = (frames: number) => smoothStep(1 - Math.abs(frame) / frames);
    return (
      sample * (1 + swell * smoothStep(frame / BEND_FRAMES)) +
      offset * near(BEND_FRAMES) +
      slope * frame * near(BEND_FRAMES / 4)
    );
  });
}

function misfitsOf([start, end]: Ends, channels: number): Misfit[] {
  return Array.from({ length: channels }, (_, channel) => {
    const gap = (frame: number) => end[frame * channels + channel] - start[frame * channels + channel];
    return { offset: gap(0), slope: (gap(SLOPE_FRAMES) - gap(0)) / SLOPE_FRAMES };
  });
}

/** `tail` is the loop's last frames, `BEND_FRAMES` or more, and `after` what follows them. */
export async function bestEnding<Ending>(
  trials: Trials<Ending>,
  tail: Float32Array,
  after: Float32Array,
  channels: number,
): Promise<Ending> {
  const tried: { bends: readonly Bend[]; ending: Ending; misfits: Misfit[] }[] = [];
  async function attempt(all: readonly (readonly Bend[])[]): Promise<Misfit[][]> {
    const endings = all.map((bends) => trials.encode(bent(tail, after, bends)));
    const misfits = (await trials.decode(endings)).map((ends) => misfitsOf(ends, channels));
    tried.push(...all.map((bends, index) => ({ bends, ending: endings[index], misfits: misfits[index] })));
    return misfits;
  }
  const worst = (misfits: readonly Misfit[]) => Math.max(...misfits.map(sizeOf));
  const bestBy = (size: typeof worst) =>
    tried.reduce((best, one) => (size(one.misfits) < size(best.misfits) ? one : best));

  let aims = Array.from({ length: channels }, (): Misfit => ({ offset: 0, slope: 0 }));
  for (let round = 0; round < ROUNDS && (round === 0 || worst(bestBy(worst).misfits) > GOOD_FIT); round++) {
    const swells = Array.from(
      { length: TRIALS_PER_ROUND },
      (_, trial) => MOST_SWELL * ((2 * (trial + round / ROUNDS)) / TRIALS_PER_ROUND - 1),
    );
    const misfits = await attempt(swells.map((swell) => aims.map((aim) => ({ ...aim, swell }))));
    aims = aims.map((aim, channel) => {
      const mean = (part: keyof Misfit) => misfits.reduce((sum, each) => sum + each[channel][part], 0) / misfits.length;
      return { offset: aim.offset - mean('offset'), slope: aim.slope - mean('slope') };
    });
    // Where a codec rounds the channels apart, each can have the bend that suits it.
    if (channels > 1) await attempt([aims.map((_, channel) => bestBy((each) => sizeOf(each[channel])).bends[channel])]);
  }
  return bestBy(worst).ending;
}
