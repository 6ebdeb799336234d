import { peakOf, piecesOf } from '../formats/samples.ts';
import { type Colour, nearestColour } from './colour.ts';
import { LoudnessMeter } from './loudness.ts';
import {
  type Band,
  bandLevels,
  bandPower,
  powerToDb,
  slopeOf,
  type Spectrum,
  SpectrumMeter,
  WINDOW,
} from './spectrum.ts';
import { TruePeakMeter } from './true-peak.ts';
import type { SoundSource } from '../formats/types.ts';

/** Levels are in dBFS, over all channels. In silence they are −Infinity, and what has no meaning is NaN. */
export interface Analysis {
  /** In seconds. */
  readonly duration: number;
  readonly frames: number;
  readonly rate: number;
  readonly channels: number;
  readonly peakDb: number;
  readonly truePeakDb: number;
  readonly rmsDb: number;
  /** The peak over the RMS. */
  readonly crestDb: number;
  readonly lufs: number;
  /** The mean of the channel in which it is largest. */
  readonly dc: number;
  readonly slopeDbPerOctave: number;
  readonly colour: Colour | null;
  readonly colourDeviationDb: number;
  readonly octaveBands: readonly Band[];
  readonly spectrum: Spectrum;
}

const SHORT_SECONDS = 10;

class Totals {
  samples = 0;
  peak = 0;
  squares = 0;
  zeros = 0;
  readonly sums: number[];

  constructor(channels: number) {
    this.sums = new Array<number>(channels).fill(0);
  }

  add(interleaved: Float32Array): void {
    this.samples += interleaved.length;
    this.peak = Math.max(this.peak, peakOf(interleaved));
    for (let channel = 0, step = this.sums.length; channel < step; channel++) {
      let sum = 0;
      let squares = 0;
      let zeros = 0;
      for (let at = channel; at < interleaved.length; at += step) {
        sum += interleaved[at];
        squares += interleaved[at] * interleaved[at];
        if (interleaved[at] === 0) zeros++;
      }
      this.sums[channel] += sum;
      this.squares += squares;
      this.zeros += zeros;
    }
  }
}

/**
 * Welch's windows give little weight to a sound's ends, where a click or a drum has its energy. This meter starts
 * and ends in silence, so every sample weighs the same. The cost is leakage from the edges of a steady sound.
 */
class ShortSoundMeter {
  private readonly meter: SpectrumMeter;
  private readonly silence: Float32Array;
  private readonly room: number;
  private samples = 0;

  constructor(rate: number, channels: number) {
    this.meter = new SpectrumMeter(rate, channels, WINDOW, WINDOW / 4);
    this.silence = new Float32Array(WINDOW * channels);
    this.room = SHORT_SECONDS * rate * channels;
    this.meter.add(this.silence);
  }

  add(interleaved: Float32Array): void {
    this.samples += interleaved.length;
    if (this.samples <= this.room) this.meter.add(interleaved);
  }

  /** The `usual` spectrum, unless that does not add up to the sound's mean square. */
  correct(usual: Spectrum, meanSquare: number): Spectrum {
    const total = (spectrum: Spectrum) => bandPower(spectrum, -spectrum.binHz / 2, Infinity);
    if (this.samples > this.room || meanSquare === 0 || Math.abs(powerToDb(total(usual) / meanSquare)) < 0.5)
      return usual;
    this.meter.add(this.silence);
    const whole = this.meter.result();
    const scale = meanSquare / total(whole);
    return { ...whole, power: whole.power.map((power) => power * scale) };
  }
}

/** Measures the rest of a source in one pass and constant memory. `watch` is shown the samples too. */
export function analyze(source: SoundSource, watch?: (interleaved: Float32Array) => void): Analysis {
  const { rate, channels } = source;
  const totals = new Totals(channels);
  const loudness = new LoudnessMeter(rate, channels, source.speakers);
  const truePeak = new TruePeakMeter(channels);
  const spectrumMeter = new SpectrumMeter(rate, channels);
  const shortSound = new ShortSoundMeter(rate, channels);
  for (const piece of piecesOf(source)) {
    for (const meter of [totals, loudness, truePeak, spectrumMeter, shortSound]) meter.add(piece);
    watch?.(piece);
  }

  const frames = totals.samples / channels;
  const peakDb = powerToDb(totals.peak ** 2);
  const meanSquare = totals.squares / (totals.samples || 1);
  const rmsDb = powerToDb(meanSquare);
  const spectrum = shortSound.correct(spectrumMeter.result(), meanSquare);
  const colour = nearestColour(spectrum, totals.zeros / totals.samples);
  return {
    duration: frames / rate,
    frames,
    rate,
    channels,
    peakDb,
    truePeakDb: powerToDb(truePeak.finish() ** 2),
    rmsDb,
    crestDb: peakDb - rmsDb,
    lufs: loudness.integrated(),
    dc: totals.sums.reduce((largest, sum) => (Math.abs(sum) > Math.abs(largest) ? sum : largest)) / (frames || 1),
    slopeDbPerOctave: slopeOf(spectrum),
    colour: colour?.name ?? null,
    colourDeviationDb: colour?.deviationDb ?? NaN,
    octaveBands: bandLevels(spectrum),
    spectrum,
  };
}
