import {
  defineSignal,
  type Routine,
  signal,
  type SignalBox,
  type SignalInstance,
} from '../../../runtime/authoring/index.ts';
import { transformOf } from '../../shared/routines.ts';

const SMALLEST_BLOCK = 4;

/** For a routine that has no meaning on tiny blocks. */
const onBlocks =
  (routineFor: (box: SignalBox, blockSize: number) => Routine) =>
  (box: SignalBox): SignalInstance => ({
    prepare({ blockSize }) {
      if (blockSize >= SMALLEST_BLOCK) return routineFor(box, blockSize);
      box.warn(`it needs blocks of at least ${SMALLEST_BLOCK} samples`);
      return (_, outputs) => outputs.forEach((output) => output.fill(0));
    },
  });

const parts = (of: string) => ({ real: signal(`The real part of ${of}.`), imaginary: signal('Its imaginary part.') });

const COMPLEX_EXAMPLE = '[osc~ 440] -> [*~ 0.002] -> [fft~] => [ifft~] -> [dac~]';
const REAL_EXAMPLE = '[osc~ 440] -> [rfft~] => [rifft~] -> [/~ 640] => [dac~]';

const fft = defineSignal({
  name: 'fft~',
  help: 'The Fourier transform of each block of a complex signal.',
  example: COMPLEX_EXAMPLE,
  inlets: parts('the signal'),
  outlets: parts('the spectrum'),
  create: onBlocks((box, size) => {
    const transform = transformOf(box, size);
    return (inputs, outputs) => transform.complex(inputs[0], inputs[1], outputs[0], outputs[1]);
  }),
});

const ifft = defineSignal({
  name: 'ifft~',
  help: 'The inverse of [fft~], times the block size.',
  example: COMPLEX_EXAMPLE,
  inlets: parts('the spectrum'),
  outlets: parts('the signal'),
  create: onBlocks((box, size) => {
    const transform = transformOf(box, size);
    return (inputs, outputs) => transform.complex(inputs[1], inputs[0], outputs[1], outputs[0]);
  }),
});

const rfft = defineSignal({
  name: 'rfft~',
  help: 'The Fourier transform of each block of a real signal, with zeros above half the sample rate.',
  example: REAL_EXAMPLE,
  inlets: { in: signal('The signal.') },
  outlets: parts('the spectrum'),
  create: onBlocks((box, size) => {
    const transform = transformOf(box, size / 2);
    return (inputs, outputs) => transform.real(inputs[0], outputs[0], outputs[1]);
  }),
});

const rifft = defineSignal({
  name: 'rifft~',
  help: 'The inverse of [rfft~], times the block size.',
  example: REAL_EXAMPLE,
  inlets: parts('the spectrum'),
  outlets: { out: signal('The signal.') },
  create: onBlocks((box, size) => {
    const transform = transformOf(box, size / 2);
    return (inputs, outputs) => transform.realInverse(inputs[0], inputs[1], outputs[0]);
  }),
});

/** A Hann window is applied in the spectrum; the window's derivative tells how far a bin is from its sinusoid. */
const estimatePartials: Routine = ([re, im], [frequencies, amplitudes]) => {
  const bins = re.length / 2;
  frequencies.fill(0);
  amplitudes.fill(0);
  for (let k = 1; k < bins - 1; k++) {
    const imBelow = k > 1 ? im[k - 1] : 0;
    const windowedRe = re[k] - 0.5 * (re[k - 1] + re[k + 1]);
    const windowedIm = im[k] - 0.5 * (imBelow + im[k + 1]);
    const power = windowedRe * windowedRe + windowedIm * windowedIm;
    const offset = ((re[k - 1] - re[k + 1]) * windowedRe + (imBelow - im[k + 1]) * windowedIm) / (2 * power);
    if (!(power > 1e-19 && Math.abs(offset) <= 2)) continue;
    frequencies[k] = k + offset;
    amplitudes[k] = Math.sqrt(power) / bins;
  }
};

const framp = defineSignal({
  name: 'framp~',
  help: 'Estimates the frequency and amplitude of the sinusoid in each bin of an unwindowed [rfft~].',
  example: '[osc~ 2000] -> [rfft~] => [framp~] -> show\nshow = [print~ bins]\n[loadbang] -> show',
  inlets: parts('the spectrum'),
  outlets: { frequency: signal('The frequencies, in bins.'), amplitude: signal('The amplitudes.') },
  create: onBlocks(() => estimatePartials),
});

export const fourier = [fft, ifft, rfft, rifft, framp];
