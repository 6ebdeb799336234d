/**
 * A phase vocoder that moves each spectral peak, with the bins around it, to its new frequency (Laroche and Dolson,
 * 1999). All channels share the peaks and their rotations, so the image holds.
 */
import {
  type Box,
  defineMultichannel,
  dual,
  floatOf,
  portable,
  signal,
  Transform,
} from '../../../runtime/authoring/index.ts';
import {
  firstChannels,
  followingInput,
  hannWindow,
  powerOfTwoFrom,
  transformOf,
  within,
} from '../../shared/routines.ts';

const SHIFTS = [-36, 36] as const;
const WINDOWS = [5, 500] as const;
const DEFAULT_WINDOW = 64;
const OVERLAP = 4;

interface Bins {
  readonly re: Float32Array;
  readonly im: Float32Array;
}

interface Channel {
  readonly input: Float32Array;
  readonly output: Float32Array;
  spectrum: Bins;
  before: Bins;
  readonly shifted: Bins;
}

const wrappedAngle = (angle: number): number => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

class Vocoder {
  private readonly channels: Channel[];
  private readonly hop: number;
  /** Of the transform. Padding makes its bins finer, so that a move by whole bins is close to the one that is wanted. */
  private readonly size: number;
  private readonly transform: Transform;
  private readonly window: Float32Array;
  private readonly frame: Float32Array;
  private readonly power: Float64Array;
  /** How far each bin's region has been turned so far, in this frame and the last. */
  private angles: Float64Array;
  private anglesBefore: Float64Array;
  private filled = 0;

  constructor(box: Box, channels: number, windowSamples: number) {
    this.hop = Math.max(4, Math.round(windowSamples / OVERLAP));
    const length = OVERLAP * this.hop;
    const size = (this.size = powerOfTwoFrom(1.8 * length));
    const bins = (): Bins => ({ re: new Float32Array(size), im: new Float32Array(size) });
    this.channels = Array.from({ length: channels }, () => ({
      ...{ input: new Float32Array(length), output: new Float32Array(length) },
      ...{ spectrum: bins(), before: bins(), shifted: bins() },
    }));
    this.transform = transformOf(box, size / 2);
    this.window = hannWindow(length);
    this.frame = new Float32Array(size);
    [this.power, this.angles, this.anglesBefore] = [0, 1, 2].map(() => new Float64Array(size / 2 + 1));
  }

  process(inputs: readonly Float32Array[], shifts: Float32Array, outputs: readonly Float32Array[]): void {
    const { hop, channels } = this;
    for (let done = 0; done < shifts.length;) {
      const [filled, count] = [this.filled, Math.min(shifts.length - done, hop - this.filled)];
      for (let index = 0; index < channels.length; index++) {
        const { input, output } = channels[index];
        for (let i = 0; i < count; i++) {
          input[input.length - hop + filled + i] = inputs[index][done + i];
          outputs[index][done + i] = output[filled + i];
        }
      }
      done += count;
      this.filled = (filled + count) % hop;
      if (this.filled > 0) continue;
      this.analyse();
      this.movePeaks(portable.exp2(within(shifts[done - 1], SHIFTS) / 12));
      this.synthesise();
    }
  }

  /** The middle of the window is the frame's time 0, so that moving a peak leaves its phase alone there. */
  private analyse(): void {
    const { window, frame, power, size } = this;
    power.fill(0);
    for (const channel of this.channels) {
      [channel.before, channel.spectrum] = [channel.spectrum, channel.before];
      const { input, spectrum: { re, im } } = channel; // prettier-ignore
      frame.fill(0);
      for (let i = 0; i < input.length; i++) frame[(i - input.length / 2) & (size - 1)] = input[i] * window[i];
      input.copyWithin(0, this.hop);
      this.transform.real(frame, re, im);
      for (let bin = 0; bin < power.length; bin++) power[bin] += re[bin] * re[bin] + im[bin] * im[bin];
      channel.shifted.re.fill(0);
      channel.shifted.im.fill(0);
    }
  }

  /** The next bin from `from` on that tops the side lobes around it, or else the count of bins. */
  private nextPeak(from: number): number {
    const { power } = this;
    const reach = Math.round((1.5 * this.size) / this.window.length);
    for (let bin = from; bin < power.length; bin++) {
      let isPeak = power[bin] > 0;
      for (let step = 1; isPeak && step <= reach; step++) {
        if (bin >= step && power[bin - step] >= power[bin]) isPeak = false;
        if (bin + step < power.length && power[bin + step] > power[bin]) isPeak = false;
      }
      if (isPeak) return bin;
    }
    return power.length;
  }

  /** A peak's region reaches to the lowest bins between it and its neighbours. */
  private movePeaks(ratio: number): void {
    const { power } = this;
    [this.anglesBefore, this.angles] = [this.angles, this.anglesBefore.fill(0)];
    for (let start = 0, peak = this.nextPeak(0); peak < power.length;) {
      const next = this.nextPeak(peak + 1);
      let end = next;
      if (next < power.length) for (let bin = peak + 1; bin < next; bin++) if (power[bin] < power[end]) end = bin;
      this.moveRegion(start, end, peak, ratio);
      start = end;
      peak = next;
    }
  }

  /** In radians a sample, from how far the peak's phase has moved since the last frame. */
  private frequencyAt(peak: number): number {
    let [re, im] = [0, 0];
    for (const { spectrum: x, before: y } of this.channels) {
      re += x.re[peak] * y.re[peak] + x.im[peak] * y.im[peak];
      im += x.im[peak] * y.re[peak] - x.re[peak] * y.im[peak];
    }
    const centre = (2 * Math.PI * peak) / this.size;
    return re === 0 && im === 0 ? centre : centre + wrappedAngle(portable.atan2(im, re) - centre * this.hop) / this.hop;
  }

  private moveRegion(start: number, end: number, peak: number, ratio: number): void {
    const change = (ratio - 1) * this.frequencyAt(peak);
    const angle = wrappedAngle(this.anglesBefore[peak] + change * this.hop) || 0;
    this.angles.fill(angle, start, end);
    const [cosine, sine] = [portable.cos(angle), portable.sin(angle)];
    const offset = Math.round((change * this.size) / (2 * Math.PI));
    const [first, last] = [Math.max(start, -offset), Math.min(end, this.power.length - offset)];
    for (const { spectrum, shifted } of this.channels) {
      for (let bin = first; bin < last; bin++) {
        shifted.re[bin + offset] += spectrum.re[bin] * cosine - spectrum.im[bin] * sine;
        shifted.im[bin + offset] += spectrum.re[bin] * sine + spectrum.im[bin] * cosine;
      }
    }
  }

  private synthesise(): void {
    const { window, frame, size, hop } = this;
    // The squares of Hann windows a quarter apart add up to 1.5.
    const scale = 1 / (1.5 * size);
    for (const { output, shifted } of this.channels) {
      this.transform.realInverse(shifted.re, shifted.im, frame);
      output.copyWithin(0, hop).fill(0, output.length - hop);
      for (let i = 0; i < output.length; i++)
        output[i] += frame[(i - output.length / 2) & (size - 1)] * window[i] * scale;
    }
  }
}

export const pitchshift = defineMultichannel({
  name: 'pitchshift~',
  help: `Transposes a sound, chords too, and keeps its speed. It delays it by its window, ${DEFAULT_WINDOW} ms.`,
  example: '[tri~ 220] -> [*~ 0.2] -> [pitchshift~ 7] => [dac~]',
  args: ['semitones'],
  inlets: {
    in: signal('Any number of channels.'),
    semitones: dual({ help: 'Up, or down if it is negative.', default: 12, range: SHIFTS }),
  },
  outlets: { out: signal('The transposed signal.') },
  attributes: {
    window: {
      help: 'Shorter keeps attacks sharper, and longer suits low chords.',
      unit: 'ms',
      default: DEFAULT_WINDOW,
      range: WINDOWS,
      fixed: true,
    },
  },
  create(box) {
    const milliseconds = within(floatOf(box.attribute('window'), DEFAULT_WINDOW), WINDOWS);
    let [vocoder, shape]: [Vocoder?, string?] = [];
    return {
      ...followingInput(),
      prepare(setup) {
        const [{ rate, channels }, at] = [setup, firstChannels(setup)];
        if (shape !== `${rate} ${channels.in}`) vocoder = new Vocoder(box, channels.in, (milliseconds * rate) / 1000);
        shape = `${rate} ${channels.in}`;
        return (inputs, outputs) => vocoder!.process(inputs, inputs[at.semitones], outputs);
      },
    };
  },
});
