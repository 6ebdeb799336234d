/** Parts for kernels. */
export * from './exponential.ts';
export * from './filters.ts';
export * from './interpolation.ts';
export * from './phase.ts';
export { polynomial } from './series.ts';
export * from './trigonometry.ts';
