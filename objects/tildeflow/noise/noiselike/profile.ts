/**
 * What a steady sound is made of: the cross-spectrum of its channels, by Welch's method, and its hum. Tones are taken
 * out of the spectrum and kept apart, as in Serra and Smith's sines plus noise (1990), since as noise they would flutter.
 */
import { type Box, portable } from '../../../../runtime/authoring/index.ts';
import { hannWindow, powerOfTwoFrom, transformOf } from '../../../shared/routines.ts';

/** Long enough to part the harmonics of mains hum, and to put several bins in a third-octave band at 50 Hz. */
export const frameSizeAt = (rate: number): number => powerOfTwoFrom(Math.max(64, 0.6 * rate));

/** Entry `[row][column]`, for each column up to the row, holds the mean of Xrow·conj(Xcolumn) in each bin. */
export type CrossSpectrum = { re: Float64Array; im: Float64Array }[][];

export interface Tone {
  readonly hz: number;
  /** Its complex amplitude in each channel. */
  readonly amplitudes: readonly (readonly [re: number, im: number])[];
}

export interface Profile {
  readonly spectrum: CrossSpectrum;
  readonly binHz: number;
  readonly tones: readonly Tone[];
}

export const emptySpectrum = (channels: number, bins: number): CrossSpectrum =>
  Array.from({ length: channels }, (_, row) =>
    Array.from({ length: row + 1 }, () => ({ re: new Float64Array(bins), im: new Float64Array(bins) })),
  );

export const partsOf = (spectrum: CrossSpectrum): Float64Array[] => spectrum.flat().flatMap(({ re, im }) => [re, im]);

/** Removes the mean and fades both ends, whose steps would leak into every bin. Returns the length left, in power. */
function taper(plane: Float32Array, rate: number): number {
  const { length } = plane;
  const mean = plane.reduce((sum, x) => sum + x, 0) / length;
  const fade = Math.floor(Math.min(0.2 * rate, length / 20));
  const edges = hannWindow(2 * fade);
  for (let i = 0; i < length; i++) {
    const fromEnd = Math.min(i, length - 1 - i);
    plane[i] = (plane[i] - mean) * (fromEnd < fade ? edges[fromEnd] : 1);
  }
  return length - 2 * fade * (5 / 8);
}

/** The bins of a diagonal entry add up to that channel's mean square. Frames overhang the ends, so all samples count alike. */
function crossSpectrumOf(box: Box, planes: readonly Float32Array[], rate: number): CrossSpectrum {
  const size = frameSizeAt(rate);
  const [transform, window, frame] = [transformOf(box, size / 2), hannWindow(size), new Float32Array(size)];
  const spectrum = emptySpectrum(planes.length, size / 2);
  const spectra = planes.map(() => ({ re: new Float32Array(size), im: new Float32Array(size) }));
  const [length] = planes.map((plane) => taper(plane, rate));
  // The squares of Hann windows a quarter apart add up to 1.5.
  const scale = 2 / (1.5 * size * length);
  for (let start = (-3 * size) / 4; start < planes[0].length; start += size / 4) {
    planes.forEach((plane, row) => {
      const [from, to] = [Math.max(0, -start), Math.min(size, plane.length - start)];
      frame.fill(0);
      for (let i = from; i < to; i++) frame[i] = plane[start + i] * window[i];
      const x = spectra[row];
      transform.real(frame, x.re, x.im);
      spectrum[row].forEach(({ re, im }, column) => {
        const y = spectra[column];
        for (let bin = 1; bin < re.length; bin++) {
          re[bin] += scale * (x.re[bin] * y.re[bin] + x.im[bin] * y.im[bin]);
          im[bin] += scale * (x.im[bin] * y.re[bin] - x.re[bin] * y.im[bin]);
        }
      });
    });
  }
  return spectrum;
}

/** A tone fills this many bins on each side of its own. */
const LOBE = 3;
/** It stands this many times above the bins around it, which chance never does. */
const PROMINENCE = 20;
const MOST_TONES = 48;
const LOBE_OFFSETS = Array.from({ length: 2 * LOBE + 1 }, (_, index) => index - LOBE);
const BESIDE_LOBE = [4, 5, 6, 7].flatMap((distance) => [-distance, distance]);

const floorAround = (part: Float64Array, bin: number): number =>
  BESIDE_LOBE.reduce((sum, offset) => sum + part[bin + offset], 0) / BESIDE_LOBE.length;

function tonalBins(power: Float64Array): number[] {
  const found: number[] = [];
  const margin = BESIDE_LOBE.at(-1)!;
  for (let bin = margin; bin < power.length - margin; bin++) {
    if (!(power[bin] > power[bin - 1] && power[bin] >= power[bin + 1])) continue;
    const isHighest = LOBE_OFFSETS.every((offset) => power[bin + offset] <= power[bin]);
    if (isHighest && power[bin] > PROMINENCE * floorAround(power, bin)) found.push(bin);
  }
  return found.sort((a, b) => power[b] - power[a]).slice(0, MOST_TONES);
}

/** Levels a lobe with the bins beside it, and returns what that took away. */
function flatten(part: Float64Array, bin: number): number {
  const floor = floorAround(part, bin);
  const excess = LOBE_OFFSETS.reduce((sum, offset) => sum + part[bin + offset] - floor, 0);
  part.fill(floor, bin - LOBE, bin + LOBE + 1);
  return excess;
}

function takeTone(spectrum: CrossSpectrum, power: Float64Array, bin: number, binHz: number): Tone {
  const weights = LOBE_OFFSETS.map((offset) => Math.max(0, power[bin + offset] - floorAround(power, bin)));
  const centre =
    weights.reduce((sum, weight, i) => sum + weight * LOBE_OFFSETS[i], 0) / weights.reduce((a, b) => a + b);
  const taken = spectrum.map((row) => row.map(({ re, im }) => [flatten(re, bin), flatten(im, bin)] as const));
  // Phases are measured against the channel in which the tone is loudest.
  const powers = taken.map((row) => row.at(-1)![0]);
  const loudest = powers.indexOf(Math.max(...powers));
  const scale = Math.sqrt(2 / powers[loudest]) || 0;
  const amplitudes = taken.map((row, channel) => {
    const [re, im] = channel >= loudest ? row[loudest] : taken[loudest][channel];
    return [re * scale, im * (channel >= loudest ? scale : -scale)] as const;
  });
  return { hz: (bin + centre) * binHz, amplitudes };
}

/** The planes are changed. */
export function profileOf(box: Box, planes: readonly Float32Array[], rate: number): Profile {
  const spectrum = crossSpectrumOf(box, planes, rate);
  const binHz = rate / frameSizeAt(rate);
  const power = spectrum[0][0].re.map((_, bin) =>
    spectrum.reduce((sum, row, channel) => sum + row[channel].re[bin], 0),
  );
  return { spectrum, binHz, tones: tonalBins(power).map((bin) => takeTone(spectrum, power, bin, binHz)) };
}

const QUIET_ROOM = { db: -36, binHz: 2, bins: 10000 };

/** Rumble from 30 to 150 Hz, which both channels partly share, and a little pink air. */
export function quietRoom(): Profile {
  const { db, binHz, bins } = QUIET_ROOM;
  const spectrum = emptySpectrum(2, bins);
  const [[left], [shared, right]] = spectrum;
  for (let bin = 1; bin < bins; bin++) {
    const hz = bin * binHz;
    const [low, high] = [(hz / 30) * (hz / 30), (hz / 150) * (hz / 150)];
    const rumble = (low * low) / (1 + low * low) / (1 + high);
    left.re[bin] = right.re[bin] = rumble + 3 / (hz + 300);
    shared.re[bin] = (0.8 * rumble) / (1 + high);
  }
  const scale = portable.pow(10, db / 10) / left.re.reduce((a, b) => a + b);
  for (const part of partsOf(spectrum)) part.set(part.map((x) => x * scale));
  return { spectrum, binHz, tones: [] };
}
