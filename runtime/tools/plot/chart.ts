/** Axes and labels, as SVG. */
import { formatHz, formatTime } from '../../sound/analysis/report.ts';
import { LOWEST_HZ } from './timeline.ts';

export const INK = {
  page: '#12141c',
  panel: '#1a1d29',
  grid: '#2b3042',
  text: '#e9ebf2',
  faint: '#939ab0',
  line: '#ff9d6c',
  wave: '#8a63d2',
  waveCore: '#c4a8ff',
};

export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** `at` runs from 0 to 1, rightwards or upwards. */
export interface Tick {
  readonly at: number;
  readonly label: string;
}

const escaped = (content: string): string =>
  content.replace(/[\p{Cc}\p{Cs}\p{Cn}]/gu, '').replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export const element = (name: string, attributes: object, content = ''): string =>
  `<${name} ${Object.entries(attributes)
    .map(([key, value]) => `${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : String(value)}"`)
    .join(' ')}>${content}</${name}>`;

export const text = (x: number, y: number, content: string, attributes: object = {}): string =>
  element('text', { x, y, fill: INK.faint, 'font-size': 12, ...attributes }, escaped(content));

export const withMinus = (figure: string | number): string => String(figure).replace(/^-/, '−');

/** Points from 0 to 1 within the area, clamped to it, for a polyline. */
export function pointsIn({ x, y, width, height }: Area, points: readonly (readonly [number, number])[]): string {
  const clamped = (share: number) => Math.min(Math.max(share || 0, 0), 1);
  return points
    .map(([across, up]) => `${(x + across * width).toFixed(1)},${(y + (1 - clamped(up)) * height).toFixed(1)}`)
    .join(' ');
}

export const heading = ({ x, y }: Area, title: string, note: string): string =>
  element(
    'text',
    { x, y: y - 10, fill: INK.faint, 'font-size': 12 },
    element('tspan', { fill: INK.text, 'font-size': 14, 'font-weight': 600 }, title) +
      element('tspan', { dx: 10 }, escaped(note)),
  );

/** The panel's ground, its grid and the labels of its axes. */
export function axes(area: Area, across: readonly Tick[], up: readonly Tick[]): string {
  const { x, y, width, height } = area;
  const gridLine = (...ends: [number, number][]) =>
    element('polyline', { points: pointsIn(area, ends), stroke: INK.grid });
  return [
    element('rect', { ...area, fill: INK.panel }),
    ...across.map(
      ({ at, label }) =>
        gridLine([at, 0], [at, 1]) + text(x + at * width, y + height + 17, label, { 'text-anchor': 'middle' }),
    ),
    ...up.map(
      ({ at, label }) =>
        gridLine([0, at], [1, at]) + text(x - 8, y + (1 - at) * height + 4, label, { 'text-anchor': 'end' }),
    ),
  ].join('');
}

export const frequencyShare = (hz: number, rate: number): number =>
  Math.log(hz / LOWEST_HZ) / Math.log(rate / 2 / LOWEST_HZ);

export const frequencyTicks = (rate: number): Tick[] =>
  [10, 100, 1000, 10_000, 100_000]
    .flatMap((decade) => [decade, 2 * decade, 5 * decade])
    .filter((hz) => hz >= LOWEST_HZ && hz < rate / 2)
    .map((hz) => ({ at: frequencyShare(hz, rate), label: formatHz(hz) }));

export function levelTicks(bottom: number, top: number): Tick[] {
  const step = top - bottom > 70 ? 20 : 10;
  const count = Math.floor((top - bottom) / step) + 1;
  return Array.from({ length: count }, (_, index) => ({
    at: 1 - (index * step) / (top - bottom),
    label: withMinus(top - index * step),
  }));
}

export function timeTicks(duration: number): Tick[] {
  const steps = [1e-5, 1e-4, 1e-3, 0.01, 0.1, 1].flatMap((decade) => [decade, 2 * decade, 5 * decade]);
  const clockSteps = [10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400];
  const step = [...steps, ...clockSteps].find((candidate) => duration / candidate <= 12) ?? duration / 12;
  return Array.from({ length: Math.floor(duration / step + 1e-9) + 1 }, (_, index) => ({
    at: (index * step) / (duration || 1),
    label: formatTime(index * step),
  }));
}
