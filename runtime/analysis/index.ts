export { type Band, bandLevel, bandLevels, slopeOf, type Spectrum, spectrumOf } from './spectrum.ts';
