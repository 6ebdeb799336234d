import { encode as encodePng } from 'fast-png';
import type { Analysis } from '../../sound/analysis/analyze.ts';
import { isNoise } from '../../sound/analysis/report.ts';
import { powerToDb, trendOf } from '../../sound/analysis/spectrum.ts';
import {
  type Area,
  axes,
  element,
  frequencyShare,
  frequencyTicks,
  heading,
  INK,
  levelTicks,
  pointsIn,
  text,
  timeTicks,
  withMinus,
} from './chart.ts';
import { density, LOWEST_HZ, ROWS, type Timeline } from './timeline.ts';

const SPECTRUM_POINTS = 560;
const SPECTROGRAM_RANGE_DB = 70;
/** From silent to loud, evenly rising in lightness. */
const HEAT = ['#0b0c14', '#27175a', '#68228a', '#b0357f', '#ea5c5e', '#ffa06b', '#fff3c4'];

/** The next multiple of 10 dB above all the levels. */
const ceilingOf = (levels: Iterable<number>): number => {
  let highest = -200;
  for (const level of levels) highest = Math.max(highest, level);
  return highest === -200 ? 0 : Math.ceil(highest / 10) * 10;
};

export function spectrumPanel(area: Area, analysis: Analysis): string {
  const { spectrum, rate } = analysis;
  const hzAt = (point: number) => LOWEST_HZ * (rate / 2 / LOWEST_HZ) ** (point / SPECTRUM_POINTS);
  const levels = Array.from({ length: SPECTRUM_POINTS }, (_, point) =>
    powerToDb(density(spectrum, hzAt(point), hzAt(point + 1))),
  );
  const top = ceilingOf(levels);
  const lowest = [...levels].sort((one, other) => one - other)[SPECTRUM_POINTS / 40];
  const bottom = Math.max(Math.min(Math.floor(lowest / 10 - 0.5) * 10, top - 40), top - 120);
  const share = (db: number) => (db - bottom) / (top - bottom);
  const curve = levels.map((db, point) => [point / (SPECTRUM_POINTS - 1), share(db)] as const);

  const { slope, intercept } = trendOf(spectrum);
  const trend = [100, Math.min(10_000, rate / 2)].map(
    (hz) => [frequencyShare(hz, rate), share(intercept + slope * Math.log2(hz) - powerToDb(spectrum.binHz))] as const,
  );
  const dashed = { stroke: INK.text, 'stroke-width': 1.2, 'stroke-dasharray': '6 5' };
  const fitted = isNoise(analysis);
  return [
    heading(area, 'Spectrum', `dBFS per Hz, against Hz${fitted ? '; the dashed line is the fitted slope' : ''}`),
    axes(area, frequencyTicks(rate), levelTicks(bottom, top)),
    element('polygon', { points: pointsIn(area, [[0, 0], ...curve, [1, 0]]), fill: 'url(#glow)' }),
    element('polyline', {
      points: pointsIn(area, curve),
      fill: 'none',
      stroke: INK.line,
      'stroke-width': 1.6,
      'stroke-linejoin': 'round',
    }),
    fitted ? element('polyline', { points: pointsIn(area, trend), ...dashed }) : '',
  ].join('');
}

/** A picture whose pixels have the heat, from 0 to 1, that `heatAt` gives for their column and their row from below. */
function heatMap(area: Area, width: number, height: number, heatAt: (column: number, row: number) => number): string {
  const stops = HEAT.map((colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
  const data = new Uint8Array(3 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const heat = heatAt(pixel % width, height - 1 - Math.floor(pixel / width));
    const place = Math.min(Math.max(heat, 0), 0.9999) * (stops.length - 1);
    const [lower, upper] = [stops[Math.floor(place)], stops[Math.floor(place) + 1]];
    for (let part = 0; part < 3; part++)
      data[3 * pixel + part] = lower[part] + (place % 1) * (upper[part] - lower[part]);
  }
  const png = Buffer.from(encodePng({ width, height, data, channels: 3 }, { zlib: { level: 1 } })).toString('base64');
  return element('image', { ...area, preserveAspectRatio: 'none', href: `data:image/png;base64,${png}` });
}

export function spectrogramPanel(area: Area, { rate, duration }: Analysis, timeline: Timeline): string {
  const levels = timeline.spectrogram();
  const top = ceilingOf(levels);
  const bottom = top - SPECTROGRAM_RANGE_DB;
  const key = { ...area, x: area.x + area.width + 12, width: 10 };
  return [
    heading(area, 'Spectrogram', 'Hz against time; colour is dBFS per Hz'),
    axes(area, timeTicks(duration), frequencyTicks(rate)),
    heatMap(area, timeline.columns, ROWS, (column, row) => (levels[column * ROWS + row] - bottom) / (top - bottom)),
    heatMap(key, 1, ROWS, (_, row) => row / ROWS),
    ...levelTicks(bottom, top).map(({ at, label }) => text(key.x + 16, key.y + (1 - at) * key.height + 4, label)),
  ].join('');
}

export function waveformPanel(
  area: Area,
  { peakDb, duration, channels }: Analysis,
  { lanes, columns, frames }: Timeline,
): string {
  const peak = 10 ** (peakDb / 20) || 1;
  const decade = 10 ** Math.floor(Math.log10(peak));
  const full = Number((decade * ([1, 2, 5].find((step) => step * decade >= peak * 0.999) ?? 10)).toPrecision(1));
  const height = area.height / lanes.length;
  const drawn = lanes.map(({ low, high, squares }, channel) => {
    const lane = { ...area, y: area.y + channel * height + 1, height: height - 2 };
    const edge = (sampleAt: (column: number) => number) =>
      Array.from(
        { length: columns },
        (_, column) => [column / (columns - 1 || 1), 0.5 + sampleAt(column) / full / 2] as const,
      );
    const outline = (lower: (column: number) => number, upper: (column: number) => number) =>
      pointsIn(lane, [...edge(upper), ...edge(lower).reverse()]);
    const rms = (column: number) => Math.sqrt((squares[column] * columns) / frames);
    const within = (column: number, sample: number) => Math.min(Math.max(sample, low[column]), high[column]);
    const name = channels === 2 ? 'LR'[channel] : channels === 1 ? '' : String(channel + 1);
    return [
      element('polygon', {
        points: outline(
          (at) => low[at],
          (at) => high[at],
        ),
        fill: INK.wave,
        stroke: INK.wave,
        'stroke-width': 0.7,
      }),
      element('polygon', {
        points: outline(
          (at) => within(at, -rms(at)),
          (at) => within(at, rms(at)),
        ),
        fill: INK.waveCore,
      }),
      text(lane.x + lane.width + 12, lane.y + lane.height / 2 + 4, name),
    ].join('');
  });
  const marks = lanes.length > 2 ? [0] : [-full / 2, 0, full / 2];
  const ticks = lanes.flatMap((_, index) =>
    marks.map((mark) => ({ at: (index + 0.5 + mark / full / 2) / lanes.length, label: withMinus(mark) })),
  );
  const shown = channels > lanes.length ? `; the first ${lanes.length} channels` : '';
  return [
    heading(area, 'Waveform', `peaks and RMS, ±${full} full height${shown}`),
    axes(area, timeTicks(duration), ticks),
    ...(frames > 0 ? drawn : []),
  ].join('');
}
