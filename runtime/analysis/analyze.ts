import type { SoundSource } from '../authoring/environment.ts';
import { peakOf, piecesOf } from '../sound/samples.ts';
import { type Colour, nearestColour } from './colour.ts';
import { LoudnessMeter } from './loudness.ts';
import { type Band, bandLevels, powerToDb, slopeOf, type Spectrum, SpectrumMeter } from './spectrum.ts';
import { TruePeakMeter } from './true-peak.ts';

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

/** Measures the rest of a source in one pass and constant memory. `watch` is shown the samples too. */
export function analyze(source: SoundSource, watch?: (interleaved: Float32Array) => void): Analysis {
  const { rate, channels } = source;
  const totals = new Totals(channels);
  const loudness = new LoudnessMeter(rate, channels);
  const truePeak = new TruePeakMeter(channels);
  const spectrumMeter = new SpectrumMeter(rate, channels);
  for (const piece of piecesOf(source)) {
    for (const meter of [totals, loudness, truePeak, spectrumMeter]) meter.add(piece);
    watch?.(piece);
  }

  const frames = totals.samples / channels;
  const peakDb = powerToDb(totals.peak ** 2);
  const rmsDb = powerToDb(totals.squares / (totals.samples || 1));
  const spectrum = spectrumMeter.result();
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
