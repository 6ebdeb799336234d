import type { LiveMeter } from '../../api/types.ts';

export type Paint = (style: 'dim' | 'green' | 'yellow' | 'red', text: string) => string;

const FLOOR_DB = -60;
const MOST_ROWS = 8;
const WIDEST_BAR = 60;
/** How far a peak's mark falls from one reading to the next. */
const FALL_DB = 0.75;

const decibels = (level: number) => 20 * Math.log10(level);

function clock(seconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, Math.floor(seconds) % 60];
  return parts
    .slice(parts[0] > 0 ? 0 : 1)
    .map((part, index) => String(part).padStart(index > 0 ? 2 : 1, '0'))
    .join(':');
}

/** Draws readings as rows of text: a bar of RMS and a mark of the recent peak for each channel, then the figures. */
export class MeterRows {
  private marks: number[] = [];

  constructor(private readonly paint: Paint) {}

  draw({ time, peak, rms, load, dropouts }: LiveMeter, columns: number): string[] {
    const { paint } = this;
    const width = Math.max(1, Math.min(WIDEST_BAR, columns - 14));
    const cells = (db: number) => Math.max(0, Math.min(width, Math.round(width * (1 - db / FLOOR_DB))));
    this.marks = peak.map((level, index) => Math.max(decibels(level), (this.marks[index] ?? -Infinity) - FALL_DB));
    const bars = this.marks.slice(0, MOST_ROWS).map((mark, index) => {
      const filled = cells(decibels(rms[index]));
      const gap = cells(mark) - filled - 1;
      const colour = mark > -1 ? 'red' : mark > -6 ? 'yellow' : 'green';
      const lit = paint(colour, '█'.repeat(filled) + (gap < 0 ? '' : `${'░'.repeat(gap)}▌`));
      const rest = paint('dim', '·'.repeat(width - filled - Math.max(0, gap + 1)));
      const name = peak.length === 2 ? 'LR'[index] : String(index + 1);
      return `${name} ${lit}${rest} ${(mark > -100 ? mark.toFixed(1) : '-inf').padStart(5)} dB`;
    });
    const figures = `${clock(time)}   DSP ${(100 * load).toFixed(0).padStart(2)}%   dropouts ${dropouts}`;
    return [...bars, paint(load > 0.8 || dropouts > 0 ? 'yellow' : 'dim', figures.slice(0, columns - 1))];
  }
}
