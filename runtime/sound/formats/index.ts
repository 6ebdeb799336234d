export { MemoryFile } from './bytes.ts';
export { checkSettings, containerOf, isInputPath, isSoundPath } from './formats.ts';
export { openSound, type ReadOptions, type SoundFile } from './reader.ts';
export { channelOf, interleave, memorySource, peakOf, piecesOf, readAll, sourceOf } from './samples.ts';
export * from './types.ts';
export { SoundWriter } from './writer.ts';
