export { CodecThread } from './codec-thread.ts';
export { fileSource, temporarySpool } from './files.ts';
