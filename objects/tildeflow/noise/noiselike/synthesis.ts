/**
 * Endless sound from a profile: frames with its magnitudes and fresh random phases, overlapped by half (Välimäki, Rämö
 * and Esqueda, 2018). Each bin's phases pass through the Cholesky factor of its cross-spectrum, which gives the channels
 * the correlation that they had.
 */
import { type Box, portable, Transform } from '../../../../runtime/authoring/index.ts';
import type { Random } from '../../../shared/random.ts';
import { hannWindow, transformOf } from '../../../shared/routines.ts';
import { type CrossSpectrum, emptySpectrum, frameSizeAt, partsOf, type Profile } from './profile.ts';

const PHASE_BITS = 10;

const phasors = () =>
  [portable.cos, portable.sin].map((part) =>
    Float32Array.from({ length: 1 << PHASE_BITS }, (_, step) => part((2 * Math.PI * step) / (1 << PHASE_BITS))),
  );

/** Shares each old bin's power among the new bins that it covers. What lies above the last is left out. */
function rebinned({ spectrum, binHz }: Profile, newBinHz: number, bins: number): CrossSpectrum {
  const result = emptySpectrum(spectrum.length, bins);
  const [sources, width] = [partsOf(spectrum), binHz / newBinHz];
  partsOf(result).forEach((part, index) =>
    sources[index].forEach((power, old) => {
      const low = (old - 0.5) * width + 0.5;
      for (let bin = Math.max(1, Math.floor(low)); bin < Math.min(low + width, bins); bin++)
        part[bin] += (power * (Math.min(bin + 1, low + width) - Math.max(bin, low))) / width;
    }),
  );
  return result;
}

/** Turns each bin's matrix S into the lower triangle L for which L·Lᴴ = S. */
function factor(matrix: CrossSpectrum): void {
  matrix.forEach((entries, row) =>
    entries.forEach(({ re, im }, column) => {
      const pivots = matrix[column][column].re;
      for (let bin = 0; bin < re.length; bin++) {
        let [a, b] = [re[bin], im[bin]];
        for (let k = 0; k < column; k++) {
          const [x, y] = [entries[k], matrix[column][k]];
          a -= x.re[bin] * y.re[bin] + x.im[bin] * y.im[bin];
          b -= x.im[bin] * y.re[bin] - x.re[bin] * y.im[bin];
        }
        // A channel that only repeats others has nothing of its own left, but for rounding.
        if (column === row) re[bin] = a > 1e-9 * re[bin] ? Math.sqrt(a) : 0;
        else re[bin] = pivots[bin] > 0 ? a / pivots[bin] : 0;
        im[bin] = column < row && pivots[bin] > 0 ? b / pivots[bin] : 0;
      }
    }),
  );
}

interface Oscillator {
  re: number;
  im: number;
  readonly cosine: number;
  readonly sine: number;
  readonly amplitudes: Float64Array;
}

export class Synthesis {
  private readonly factors: CrossSpectrum;
  private readonly oscillators: Oscillator[];
  private readonly transform: Transform;
  /** A sine window, with the factor between a bin's power and its amplitude. */
  private readonly window: Float32Array;
  private readonly phasors: Float32Array[];
  private readonly phases: Uint16Array[];
  /** The finished half of a frame, then the half that waits for the next. */
  private readonly planes: Float32Array[];
  private readonly work: Float32Array[];
  private readonly hop: number;
  private position: number;

  constructor(
    box: Box,
    profile: Profile,
    rate: number,
    private readonly random: Random,
  ) {
    const size = frameSizeAt(rate);
    this.position = this.hop = size / 2;
    this.factors = rebinned(profile, rate / size, this.hop);
    factor(this.factors);
    this.transform = transformOf(box, this.hop);
    this.window = hannWindow(size).map((power) => Math.sqrt(power / 2));
    this.phasors = box.shared(phasors);
    this.phases = this.factors.map(() => new Uint16Array(this.hop));
    this.planes = this.factors.map(() => new Float32Array(size));
    this.work = [0, 1, 2].map(() => new Float32Array(size));
    this.oscillators = profile.tones
      .filter(({ hz }) => hz < rate / 2)
      .map(({ hz, amplitudes }) => {
        const [start, step] = [Math.PI * random.bipolar(), (2 * Math.PI * hz) / rate];
        const [re, im, cosine, sine] = [start, step].flatMap((angle) => [portable.cos(angle), portable.sin(angle)]);
        return { re, im, cosine, sine, amplitudes: Float64Array.from(amplitudes.flat()) };
      });
    // With one frame behind it, the sound starts at its full level.
    this.addFrame();
  }

  get channels(): number {
    return this.planes.length;
  }

  render(outputs: readonly Float32Array[]): void {
    const { length } = outputs[0];
    for (let done = 0; done < length;) {
      if (this.position === this.hop) {
        this.addFrame();
        this.position = 0;
      }
      const [from, count] = [this.position, Math.min(length - done, this.hop - this.position)];
      for (let channel = 0; channel < outputs.length; channel++) {
        const [output, plane] = [outputs[channel], this.planes[channel]];
        for (let i = 0; i < count; i++) output[done + i] = plane[from + i];
      }
      this.position += count;
      done += count;
    }
    for (const oscillator of this.oscillators) addTone(oscillator, outputs);
  }

  private addFrame(): void {
    const { hop, window, phases } = this;
    const [[cosines, sines], [re, im, frame]] = [this.phasors, this.work];
    this.planes.forEach((plane, row) => {
      for (let bin = 0; bin < hop; bin++) phases[row][bin] = this.random.word() >>> (32 - PHASE_BITS);
      re.fill(0);
      im.fill(0);
      this.factors[row].forEach((gain, column) => {
        const drawn = phases[column];
        for (let bin = 1; bin < hop; bin++) {
          re[bin] += gain.re[bin] * cosines[drawn[bin]] - gain.im[bin] * sines[drawn[bin]];
          im[bin] += gain.re[bin] * sines[drawn[bin]] + gain.im[bin] * cosines[drawn[bin]];
        }
      });
      this.transform.realInverse(re, im, frame);
      plane.copyWithin(0, hop).fill(0, hop);
      for (let i = 0; i < plane.length; i++) plane[i] += frame[i] * window[i];
    });
  }
}

function addTone(oscillator: Oscillator, outputs: readonly Float32Array[]): void {
  const { cosine, sine, amplitudes } = oscillator;
  let { re, im } = oscillator;
  for (let i = 0; i < outputs[0].length; i++) {
    for (let channel = 0; channel < outputs.length; channel++)
      outputs[channel][i] += re * amplitudes[2 * channel] - im * amplitudes[2 * channel + 1];
    const turned = re * cosine - im * sine;
    im = re * sine + im * cosine;
    re = turned;
  }
  oscillator.re = re;
  oscillator.im = im;
}
