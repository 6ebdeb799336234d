import { bandLevels, type Spectrum } from './spectrum.ts';

/** The gain in dB of a cookbook low shelf with Q 0.707, at `ratio` times its frequency. */
function shelf(ratio: number, db: number): number {
  const a = 10 ** (db / 20);
  return 10 * Math.log10((a * (a + ratio ** 4)) / (1 + a * ratio ** 4));
}

const sloping = (order: number) => (hz: number) => 10 * order * Math.log10(hz);

/** Each colour's density in dB, give or take a constant. */
const COLOURS = {
  white: sloping(0),
  pink: sloping(-1),
  brown: sloping(-2),
  blue: sloping(1),
  violet: sloping(2),
  grey: (hz: number) => shelf(hz / 200, 15) + shelf(6000 / hz, 4),
};

export type Colour = keyof typeof COLOURS | 'velvet';

export interface ColourMatch {
  readonly name: Colour;
  /** The RMS distance of the third-octave bands from 100 Hz to 10 kHz from that colour's. */
  readonly deviationDb: number;
}

/** Velvet noise has the spectrum of white, so it is told by the share of its samples that are 0. */
export function nearestColour(spectrum: Spectrum, shareOfZeros: number): ColourMatch | undefined {
  const bands = bandLevels(spectrum, 3).filter(({ hz, db }) => hz > 95 && hz < 10_500 && Number.isFinite(db));
  if (bands.length < 3) return undefined;
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  const [best] = Object.entries(COLOURS)
    .map(([name, density]) => {
      // A band's width grows with its frequency.
      const gaps = bands.map(({ hz, db }) => db - 10 * Math.log10(hz) - density(hz));
      const offset = mean(gaps);
      return { name: name as Colour, deviationDb: Math.sqrt(mean(gaps.map((gap) => (gap - offset) ** 2))) };
    })
    .sort((one, other) => one.deviationDb - other.deviationDb);
  return best.name === 'white' && shareOfZeros > 0.8 ? { ...best, name: 'velvet' } : best;
}
