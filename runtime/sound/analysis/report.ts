import type { Analysis } from './analyze.ts';

/** Beyond this distance a sound is not noise of any colour. */
const MOST_DEVIATION_DB = 3;
const BAR_WIDTH = 40;
const BAR_RANGE_DB = 60;

/** With a unit, or a dash if there is no such figure. */
function figure(value: number, unit: string, digits = 1): string {
  if (Number.isNaN(value)) return '-';
  return `${value === -Infinity ? '-inf' : Number(value.toFixed(digits)).toFixed(digits)} ${unit}`;
}

export const isNoise = ({ colourDeviationDb }: Analysis): boolean => colourDeviationDb <= MOST_DEVIATION_DB;

export const formatHz = (hz: number): string => (hz < 1000 ? String(Math.floor(hz)) : `${hz / 1000}k`);

/** `2.5 s`, `1:30` or `8:00:00`. */
export function formatTime(seconds: number): string {
  if (seconds < 60) return `${Number(seconds.toPrecision(4))} s`;
  const whole = Math.round(seconds);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60].slice(whole < 3600 ? 1 : 0);
  return parts.map((part, index) => String(part).padStart(index === 0 ? 1 : 2, '0')).join(':');
}

export function describeShape({ duration, rate, channels }: Analysis): string {
  return `${formatTime(duration)}, ${rate} Hz, ${['mono', 'stereo'][channels - 1] ?? `${channels} channels`}`;
}

/** The main figures, each with its label. */
export function figuresOf(analysis: Analysis) {
  return {
    Loudness: figure(analysis.lufs, 'LUFS'),
    'True peak': figure(analysis.truePeakDb, 'dBTP'),
    Peak: figure(analysis.peakDb, 'dBFS'),
    RMS: figure(analysis.rmsDb, 'dBFS'),
    Crest: figure(analysis.crestDb, 'dB'),
    DC: figure(analysis.dc, '', 5).trim(),
    Slope: figure(analysis.slopeDbPerOctave, 'dB/oct', 2),
  };
}

function describeColour(analysis: Analysis): string {
  if (analysis.colour === null) return '-';
  const distance = figure(analysis.colourDeviationDb, 'dB');
  return isNoise(analysis)
    ? `${analysis.colour}, within ${distance}`
    : `none (${analysis.colour} is nearest, ${distance} off)`;
}

function bar(share: number): string {
  const eighths = Math.round(Math.max(share || 0, 0) * BAR_WIDTH * 8);
  return '█'.repeat(eighths >> 3) + ' ▏▎▍▌▋▊▉'[eighths & 7];
}

/** The figures and a bar for each octave, as text. */
export function formatReport(name: string, analysis: Analysis): string {
  const figures = Object.entries({ ...figuresOf(analysis), Colour: describeColour(analysis) });
  const top = Math.ceil(Math.max(...analysis.octaveBands.map(({ db }) => db)) / 10) * 10;
  const bands = analysis.octaveBands.map(
    ({ hz, db }) =>
      `  ${formatHz(hz).padStart(4)} Hz ${figure(db, 'dB').padStart(9)}  ${bar(1 + (db - top) / BAR_RANGE_DB)}`,
  );
  return [
    `${name}: ${describeShape(analysis)}`,
    '',
    ...figures.map(([label, text]) => `  ${label.padEnd(11)}${text}`),
    '',
    ...bands,
  ]
    .map((line) => `${line.trimEnd()}\n`)
    .join('');
}

/** Figures that are infinite or have no meaning become null. */
export const formatJson = (analysis: Analysis): string =>
  JSON.stringify(
    { ...analysis, spectrum: undefined },
    (key, value: unknown) =>
      typeof value === 'number' && key !== 'duration' ? Number(value.toFixed(key === 'dc' ? 8 : 4)) : value,
    2,
  );
