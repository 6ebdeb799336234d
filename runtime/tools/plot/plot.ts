import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import type { Analysis } from '../../sound/analysis/analyze.ts';
import { describeShape, figuresOf, isNoise } from '../../sound/analysis/report.ts';
import { element, INK, text, withMinus } from './chart.ts';
import { spectrogramPanel, spectrumPanel, waveformPanel } from './panels.ts';
import type { Timeline } from './timeline.ts';
import { title } from './title.ts';

export { otherLetters } from './title.ts';

const PAGE = { width: 1100, height: 900 };
const COLUMN = { x: 66, width: 960 };
const ZOOM = 1.5;
/** scripts/build-vendor.mjs copies these. */
const FONTS = [
  'latin-400',
  'latin-600',
  'latin-ext-600',
  'vietnamese-600',
  'cyrillic-600',
  'cyrillic-ext-600',
  'greek-600',
];

function header(analysis: Analysis): string {
  const { Loudness, RMS, Crest, Slope, 'True peak': truePeak } = figuresOf(analysis);
  const Colour = (isNoise(analysis) && analysis.colour) || 'none';
  const figures = Object.entries({ Loudness, 'True peak': truePeak, RMS, Crest, Slope, Colour });
  return [
    text(COLUMN.x + COLUMN.width, 46, describeShape(analysis), { 'font-size': 14, 'text-anchor': 'end' }),
    ...figures.map(([label, figure], index) => {
      const x = COLUMN.x + (index * COLUMN.width) / (figures.length - 0.5);
      return text(x, 78, label) + text(x, 100, withMinus(figure), { fill: INK.text, 'font-size': 18 });
    }),
  ].join('');
}

const svgOf = (content: string): string =>
  element('svg', { xmlns: 'http://www.w3.org/2000/svg', ...PAGE, 'font-family': 'Inter' }, content);

function page(heading: string, analysis: Analysis, timeline: Timeline): string {
  const glow = [0.35, 0.02].map((opacity, offset) =>
    element('stop', { offset, 'stop-color': INK.line, 'stop-opacity': opacity }),
  );
  const content = [
    element('linearGradient', { id: 'glow', x2: 0, y2: 1 }, glow.join('')),
    element('rect', { ...PAGE, fill: INK.page }),
    heading,
    header(analysis),
    spectrumPanel({ ...COLUMN, y: 150, height: 210 }, analysis),
    spectrogramPanel({ ...COLUMN, y: 420, height: 240 }, analysis, timeline),
    waveformPanel({ ...COLUMN, y: 720, height: 136 }, analysis, timeline),
  ];
  return svgOf(content.join(''));
}

/** A PNG of a sound's spectrum, spectrogram and waveform. `otherFonts` are for the title's `otherLetters`. */
export async function plot(
  name: string,
  analysis: Analysis,
  timeline: Timeline,
  otherFonts: readonly Uint8Array[] = [],
): Promise<Uint8Array> {
  const packaged = (file: string) => readFileSync(createRequire(import.meta.url).resolve(file));
  await initWasm(packaged('@resvg/resvg-wasm/index_bg.wasm')).catch((error: unknown) => {
    // The library offers no way to ask.
    if (!String(error).includes('Already initialized')) throw error;
  });
  const own = FONTS.map((font) => packaged(`#vendor/inter-${font}-normal.woff2`));
  const font = { fontBuffers: [...own, ...otherFonts] };
  function inkOf(content: string) {
    const trial = new Resvg(svgOf(content), { font });
    const box = trial.getBBox();
    const ink = box && { x: box.x, width: box.width };
    box?.free();
    trial.free();
    return ink;
  }
  const svg = page(title(COLUMN.x, 46, name, inkOf), analysis, timeline);
  const drawing = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: ZOOM } });
  const picture = drawing.render();
  const png = picture.asPng();
  picture.free();
  drawing.free();
  return png;
}
