export { type Band, bandLevel, bandLevels, slopeOf, type Spectrum, spectrumOf } from './spectrum.ts';
export { type Analysis, analyze } from './analyze.ts';
export type { Colour } from './colour.ts';
