import { bandPower, powerToDb, type Spectrum, SpectrumMeter } from '../../sound/analysis/spectrum.ts';

export const LOWEST_HZ = 20;
export const ROWS = 400;
const MOST_COLUMNS = 1400;
const MOST_LANES = 8;

/** One channel's extremes and energy in each column. */
export interface Lane {
  readonly low: Float32Array;
  readonly high: Float32Array;
  readonly squares: Float64Array;
}

/** The mean power per hertz between two frequencies. Between the centres of bins it is interpolated. */
export function density(spectrum: Spectrum, lowHz: number, highHz: number): number {
  const width = Math.max(highHz - lowHz, spectrum.binHz);
  const middle = (lowHz + highHz) / 2;
  return bandPower(spectrum, Math.max(middle - width / 2, 0), middle + width / 2) / width;
}

/** Reduces a sound of known length to the columns of a waveform and a spectrogram. */
export class Timeline {
  readonly columns: number;
  readonly lanes: readonly Lane[];
  private readonly meter: SpectrumMeter;
  private readonly edges: Float64Array;
  private readonly cells: Float64Array;
  private readonly windows: Uint32Array;
  /** Silence before and after the sound centres a window on each of its ends. */
  private readonly margin: Float32Array;
  private position = 0;

  constructor(
    rate: number,
    private readonly channels: number,
    readonly frames: number,
  ) {
    const columns = (this.columns = Math.min(Math.max(frames, 1), MOST_COLUMNS));
    this.lanes = Array.from({ length: Math.min(channels, MOST_LANES) }, () => ({
      low: new Float32Array(columns).fill(Infinity),
      high: new Float32Array(columns).fill(-Infinity),
      squares: new Float64Array(columns),
    }));
    this.edges = Float64Array.from(
      { length: ROWS + 1 },
      (_, row) => LOWEST_HZ * (rate / 2 / LOWEST_HZ) ** (row / ROWS),
    );
    this.cells = new Float64Array(columns * ROWS);
    this.windows = new Uint32Array(columns);

    const size = 2 ** Math.round(Math.log2(Math.max(Math.min(frames / 50, rate / 10), 256)));
    const hop = Math.max(Math.min(size / 2, Math.floor(frames / columns)), 1);
    let centre = 0;
    this.meter = new SpectrumMeter(rate, channels, size, hop, (spectrum) => {
      this.addWindow(this.columnOf(centre), spectrum);
      centre += hop;
    });
    this.margin = new Float32Array((size / 2) * channels);
    this.meter.add(this.margin);
  }

  add(interleaved: Float32Array): void {
    this.meter.add(interleaved);
    const frames = interleaved.length / this.channels;
    this.lanes.forEach(({ low, high, squares }, channel) => {
      for (let frame = 0; frame < frames; frame++) {
        const column = this.columnOf(this.position + frame);
        const sample = interleaved[frame * this.channels + channel];
        if (sample < low[column]) low[column] = sample;
        if (sample > high[column]) high[column] = sample;
        squares[column] += sample * sample;
      }
    });
    this.position += frames;
  }

  /** In dB per hertz, column after column, from the lowest row up. Nothing more can be added. */
  spectrogram(): Float64Array {
    this.meter.add(this.margin);
    return this.cells.map((power, cell) => powerToDb(power / (this.windows[Math.floor(cell / ROWS)] || 1)));
  }

  private columnOf(frame: number): number {
    return Math.min(Math.floor((frame * this.columns) / (this.frames || 1)), this.columns - 1);
  }

  private addWindow(column: number, spectrum: Spectrum): void {
    const { cells, edges } = this;
    for (let row = 0; row < ROWS; row++) cells[column * ROWS + row] += density(spectrum, edges[row], edges[row + 1]);
    this.windows[column]++;
  }
}
