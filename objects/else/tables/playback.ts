/** Playing tables at any speed: the messages, and the kernel. */
import {
  abs,
  add,
  and,
  type Atom,
  type Atoms,
  buffer,
  cell,
  type Cell,
  clamp,
  control,
  div,
  eq,
  feedback,
  floatOf,
  ge,
  gt,
  int,
  lt,
  max,
  min,
  mul,
  ne,
  not,
  or,
  previous,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  single,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { quarterSine } from '../panning/stereo.ts';
import type { Messages } from '../parts/declare.ts';
import { BANG, indicator, once, onset, wrapBetween } from '../parts/kernels.ts';
import { isSet, recompiling } from '../parts/modes.ts';
import { times, within } from '../parts/numbers.ts';
import { bangOnEvent, noteEvent } from '../parts/reports.ts';
import { interpolate, INTERPOLATION } from '../parts/tables.ts';

const [HEAD, PLAYING] = [cell('head', 'f64'), cell('playing', 'f32')];
const [FIRST_FRAME, END_FRAME, SOUND_RATE] = ['first frame', 'end frame', 'sound rate'].map((name) =>
  cell(name, 'f64'),
);
const RESTING = cell('resting', 'f32');

export const PLAYBACK = {
  attributes: {
    speed: { help: 'As a percentage. A negative one plays backwards.', default: 100 },
    loop: { help: 'Unless 0, it repeats.' },
    fade: { help: 'The time of the fades at both ends.', unit: 'ms' },
    xfade: { help: "Unless 0, a loop's fades overlap." },
    tr: { help: 'Unless 0, the end of a gate does not stop it.' },
  },
  messages: {
    'play [START END SPEED]': 'Plays, as a bang does.',
    'stop, pause, resume': 'Stops it, holds it, or lets it go on.',
    'start MS, end MS': 'Sets the part that it plays.',
    'range START END': 'The same as shares of the whole.',
    reset: 'Goes back to the whole.',
    'pos N': 'Plays from this share of the part.',
    'sr HZ': "The sound's own rate.",
    'spline, lagrange': 'Chooses the interpolation.',
  },
};
export const PLAYBACK_FLAGS = {
  '-loop': 'As `loop 1`.',
  '-speed N': 'As `speed`.',
  '-fade MS': 'As `fade`.',
  '-xfade': 'As `xfade 1`.',
  '-range START END': 'As `range`.',
  '-sr HZ': 'As `sr`.',
  '-tr': 'As `tr 1`.',
  '-lagrange': 'As `lagrange`.',
};
export const PLAY_INLET = { gate: signal('Leaving 0 plays, and returning stops. So does a float, and a bang plays.') };
export const DONE = { done: control('A bang when it stops or loops.') };

/** `length` gives the sound's frames. `rescale` must be called when that has changed. */
export function playback(box: SignalBox, length: () => number) {
  const [first, end, soundRate] = [FIRST_FRAME, END_FRAME, SOUND_RATE].map((key) => box.cell(key));
  const done = box.outlets.at(-1)!;
  let shares: number[] | undefined;
  const framesOf = (time: Atom | undefined) => Math.max((floatOf(time) * soundRate.get()) / 1000, 0);
  const rescale = () => shares?.forEach((share, i) => [first, end][i].set(share * length()));
  const setTime = (edge: Cell, time: Atom | undefined) => {
    shares = undefined;
    edge.set(framesOf(time));
  };
  function startAt(share: number): void {
    box.cell(BANG).set(1 + within(share, 0, 1));
    box.cell(RESTING).set(0);
  }
  function play([from, to, speed]: Atoms): void {
    if (from !== undefined) setTime(first, from);
    if (to !== undefined) setTime(end, to);
    if (speed !== undefined) box.parameter('speed').set(floatOf(speed));
    startAt(0);
  }
  function stop(): void {
    const wasPlaying = box.cell(PLAYING).get() + box.cell(BANG).get() > 0;
    for (const key of [PLAYING, BANG]) box.cell(key).set(0);
    if (wasPlaying) done.bang();
  }
  const reset = () => {
    shares = undefined;
    first.set(0);
    end.set(Infinity);
  };
  const messages: Messages = {
    ...INTERPOLATION.messages(box),
    ...recompiling(box, 'xfade'),
    play,
    stop,
    reset,
    pause: () => box.cell(RESTING).set(1),
    resume: () => box.cell(RESTING).set(0),
    start: ([time]) => setTime(first, time),
    end: ([time]) => setTime(end, time),
    range: (ends) => {
      shares = [0, 1].map((i) => within(floatOf(ends[i], i), 0, 1));
      rescale();
    },
    pos: ([share]) => startAt(floatOf(share)),
    sr: ([rate]) => soundRate.set(within(floatOf(rate), 1, 1e7)),
  };
  soundRate.set(box.rate);
  reset();
  const methods = { bang: () => play([]), float: (state: number) => (state ? play([]) : stop()), messages };
  return { methods, rescale, watch: bangOnEvent(box, done) };
}

export const playbackVariant = (box: SignalBox) => ({
  count: box.outlets.length - 1,
  kind: INTERPOLATION.of(box),
  overlaps: isSet(box, 'xfade'),
});

type PlaybackInputs = Readonly<Record<'gate' | keyof typeof PLAYBACK.attributes, Real>>;

/** The head counts frames from the start of the part, in the direction of play. */
export function playTables(
  { gate, speed, loop, fade, tr }: PlaybackInputs,
  { rate, variant }: { rate: number; variant: ReturnType<typeof playbackVariant> },
): Real[] {
  const tables = times(variant.count, (i) => buffer(`channel ${i}`));
  const [a, b] = [FIRST_FRAME, END_FRAME].map((key) => min(setting(key), int.toDouble(tables[0].length)));
  const [low, span, isBackwards] = [min(a, b), abs(sub(a, b)), lt(speed, 0)];
  const fadeFrames = clamp(mul(fade, setting(SOUND_RATE), 0.001), 0, mul(span, 0.5));
  const [head, playing, asked] = [state(HEAD), state(PLAYING), once(BANG)];
  const isStarting = or(onset(gate), ne(asked, 0));
  const isStopping = and(eq(gate, 0), ne(previous(gate), 0), eq(tr, 0));
  const isLooping = ne(loop, 0);
  const period = variant.overlaps ? select(isLooping, sub(span, fadeFrames), span) : span;
  // The head is kept as a position, so that a change of direction does not make it jump.
  const directed = (frames: Real) => select(isBackwards, sub(span, frames), frames);
  const raw = select(isStarting, mul(max(0, sub(asked, 1)), span), directed(head.value));
  const wasPlaying = or(isStarting, ne(playing.value, 0));
  const isAtEnd = and(wasPlaying, ge(raw, period));
  const along = select(isAtEnd, wrapBetween(raw, 0, period), raw);
  const isPlaying = and(wasPlaying, not(isStopping), or(not(isAtEnd), and(isLooping, gt(span, 0))));
  const isHeard = and(isPlaying, eq(setting(RESTING), 0));
  playing.set(indicator(isPlaying));
  head.set(directed(add(along, select(isHeard, mul(abs(speed), div(setting(SOUND_RATE), 100 * rate)), 0))));
  noteEvent(or(isAtEnd, and(wasPlaying, isStopping)));

  const hasLooped = feedback((before) => select(isStarting, 0, select(isAtEnd, 1, before)));
  const gainAt = (frames: Real) =>
    select(gt(fadeFrames, 0), quarterSine(single(clamp(div(min(frames, sub(span, frames)), fadeFrames), 0, 1))), 1);
  return tables.map((samples) => {
    const heardAt = (frames: Real) =>
      mul(gainAt(frames), interpolate(variant.kind, add(low, directed(frames)), samples.read));
    const tail = variant.overlaps ? select(lt(along, fadeFrames), mul(hasLooped, heardAt(add(along, period))), 0) : 0;
    return select(isHeard, add(heardAt(along), tail), 0);
  });
}
