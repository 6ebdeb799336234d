/** Fourier transforms of whole blocks, none of them normalised. */
import FFT from 'fft.js';
import { portable } from '../../runtime/authoring/index.ts';

/** e^(−iπk/size) for k below `size`, as real and imaginary pairs. */
function halfCircle(size: number): Float64Array {
  const points = new Float64Array(2 * size);
  for (let k = 0; k < size; k++) {
    points[2 * k] = portable.cos((Math.PI * k) / size);
    points[2 * k + 1] = -portable.sin((Math.PI * k) / size);
  }
  return points;
}

/** A complex transform of `size` points, which also serves for a real one of twice as many. */
export class Transform {
  private readonly library: FFT;
  private readonly twiddles: Float64Array;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(private readonly size: number) {
    this.library = new FFT(size);
    this.twiddles = halfCircle(size);
    this.input = new Float64Array(2 * size);
    this.output = new Float64Array(2 * size);
    // The library's own table comes from Math.cos, which may differ between JavaScript engines.
    const table = new Float64Array(2 * size);
    for (let i = 0; i < size; i++) {
      table[i] = this.twiddles[2 * i - (i & 1)];
      table[size + i] = -table[i];
    }
    Object.assign(this.library, { table });
  }

  /** With the parts of both input and output swapped, it is the inverse. */
  complex(re: Float32Array, im: Float32Array, outRe: Float32Array, outIm: Float32Array): void {
    const { input, output, size } = this;
    for (let i = 0; i < size; i++) {
      input[2 * i] = re[i];
      input[2 * i + 1] = im[i];
    }
    this.library.transform(output, input);
    for (let i = 0; i < size; i++) {
      outRe[i] = output[2 * i];
      outIm[i] = output[2 * i + 1];
    }
  }

  /** Transforms even and odd samples as one complex signal, then parts their spectra. Bins above Nyquist are zero. */
  real(samples: Float32Array, re: Float32Array, im: Float32Array): void {
    const { input, output: z, twiddles: w, size } = this;
    input.set(samples);
    this.library.transform(z, input);
    for (let k = 1; k < size; k++) {
      const at = 2 * k;
      const mirror = 2 * (size - k);
      const oddRe = z[at + 1] + z[mirror + 1];
      const oddIm = z[mirror] - z[at];
      re[k] = 0.5 * (z[at] + z[mirror] + w[at] * oddRe - w[at + 1] * oddIm);
      im[k] = 0.5 * (z[at + 1] - z[mirror + 1] + w[at] * oddIm + w[at + 1] * oddRe);
    }
    re.fill(0, size);
    im.fill(0, size);
    re[0] = z[0] + z[1];
    re[size] = z[0] - z[1];
    im[0] = 0;
  }

  /** The steps of `real`, backwards. */
  realInverse(re: Float32Array, im: Float32Array, samples: Float32Array): void {
    const { input: swapped, output, twiddles: w, size } = this;
    swapped[0] = re[0] - re[size];
    swapped[1] = re[0] + re[size];
    for (let k = 1; k < size; k++) {
      const at = 2 * k;
      const gapRe = re[k] - re[size - k];
      const gapIm = im[k] + im[size - k];
      swapped[at] = im[k] - im[size - k] + w[at] * gapRe + w[at + 1] * gapIm;
      swapped[at + 1] = re[k] + re[size - k] - w[at] * gapIm + w[at + 1] * gapRe;
    }
    this.library.transform(output, swapped);
    for (let i = 0; i < 2 * size; i++) samples[i] = output[i ^ 1];
  }
}
