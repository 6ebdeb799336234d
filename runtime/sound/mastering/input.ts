import { resample } from '../formats/resample.ts';
import { piecesOf, readAll, sourceOf, stage } from '../formats/samples.ts';
import { smoothStep } from './fades.ts';
import { turnsOf } from './loop.ts';
import { introFrames, type MasterHost, type MasterOptions } from './options.ts';
import { playback, record, type Recording } from './spool.ts';
import { SoundError, type SoundSource } from '../formats/types.ts';

const SPLICE_SECONDS = 0.005;

export interface InputOptions {
  readonly rate: number;
  /** The length of the render without any intro or tail. Default: the input's. */
  readonly frames?: number | undefined;
  readonly mastering?: MasterOptions | undefined;
}

function doubled(mono: Float32Array, pairs: Float32Array): Float32Array {
  for (let frame = 0; frame < mono.length; frame++) pairs[2 * frame] = pairs[2 * frame + 1] = mono[frame];
  return pairs.subarray(0, 2 * mono.length);
}

function* onBothSides(mono: SoundSource): Generator<Float32Array> {
  let pairs: Float32Array | undefined;
  // No piece is longer than the first.
  for (const piece of piecesOf(mono)) yield doubled(piece, (pairs ??= new Float32Array(2 * piece.length)));
}

/** Takes out the step from `last` to the start of `head`, unless the sound has steps as large of its own. */
function removeStep(head: Float32Array, last: Float32Array, channels: number): void {
  const frames = head.length / channels;
  for (let channel = 0; channel < channels && frames > 2; channel++) {
    const sample = (frame: number) => head[frame * channels + channel];
    let usual = 0;
    for (let frame = 1; frame < frames; frame++) usual = Math.max(usual, Math.abs(sample(frame) - sample(frame - 1)));
    const step = last[channel] - sample(0);
    if (Math.abs(step) <= 2 * usual) continue;
    for (let frame = 0; frame < frames; frame++)
      head[frame * channels + channel] += step * smoothStep(1 - frame / frames);
  }
}

/** The recording's intro once, and then the rest in every turn of a loop. What it is too short for is silent. */
function* repeated(recording: Recording, intro: number, period: number): Generator<Float32Array> {
  const { rate, channels } = recording;
  const silence = new Float32Array(1024 * channels);
  let last: Float32Array = new Float32Array(channels);
  for (const { from, to } of turnsOf(intro, period, rate)) {
    const sound = sourceOf(recording, recording.pieces(from, to));
    const head = readAll(sound, Math.ceil(SPLICE_SECONDS * rate));
    if (recording.frames >= to && to > intro) removeStep(head, last, channels);
    yield head;
    for (const piece of piecesOf(sound)) {
      last = piece.slice(-channels);
      yield piece;
    }
    for (let left = to - Math.max(recording.frames, from); left > 0; left -= 1024)
      yield silence.subarray(0, left * channels);
  }
}

/**
 * A sound as `[adc~]` should hear it: at the render's rate, on both sides if it is mono, silent in the tail, and once
 * in every turn of a loop. Its `frames` is the render's length, to find which it may have to be spooled first.
 */
export async function prepareInput(source: SoundSource, options: InputOptions, host: MasterHost) {
  let input = resample(source, options.rate);
  const intro = introFrames(options.mastering ?? {}, options.rate);
  let frames = options.frames ?? (input.frames === undefined ? undefined : input.frames - intro);
  if (options.mastering?.loop) {
    const recording = await record(input, host, intro + (frames ?? Infinity));
    frames ??= recording.frames - intro;
    if (intro > 0 && frames <= 0 && options.frames === undefined) {
      recording.close();
      throw new SoundError('the intro takes all of the input, and leaves no loop');
    }
    input = stage(playback(recording), repeated(recording, intro, frames));
  } else if (frames === undefined) {
    const recording = await record(input, host);
    frames = recording.frames;
    input = playback(recording);
  } else {
    input = stage(input, piecesOf(input, frames));
  }
  const { rate, channels } = input;
  const pieces = channels === 1 ? onBothSides(input) : piecesOf(input);
  return { ...sourceOf({ rate, channels: Math.max(channels, 2), frames }, pieces, () => input.close()), frames };
}
