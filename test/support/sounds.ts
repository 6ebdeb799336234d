import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { MemoryFile, openSound, readAll, SoundWriter } from '../../runtime/sound/formats/index.ts';

export const RATE = 48000;

export const samplesOf = (frames, sampleAt) => Float32Array.from({ length: frames }, (_, at) => sampleAt(at));

export const sine = (frames, hz, amplitude = 0.5, rate = RATE, phase = 0) =>
  samplesOf(frames, (at) => amplitude * Math.sin((2 * Math.PI * hz * at) / rate + phase));

/** Uniform white noise, the same for the same seed. */
export function whiteNoise(frames, amplitude = 0.5, seed = 1) {
  let state = Math.imul(seed, 0x9e3779b9);
  return samplesOf(frames, () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (amplitude * state) / 2 ** 31;
  });
}

export const mix = (...signals) => signals[0].map((_, at) => signals.reduce((sum, signal) => sum + signal[at], 0));

export const rmsDb = (samples) => 10 * Math.log10(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

export const largestGap = (one, other) => one.reduce((most, x, at) => Math.max(most, Math.abs(x - other[at])), 0);

export const differenceDb = (one, other) => rmsDb(one.map((x, at) => x - other[at]));

/** The bytes of a file, written `step` frames at a time. */
export function encode(samples, { codecs, step = Infinity, seekable = true, ...given } = {}) {
  const settings = { container: 'wav', format: 's24', rate: RATE, channels: 1, ...given };
  const file = new MemoryFile();
  const writer = new SoundWriter(seekable ? file : { write: (bytes) => file.write(bytes) }, settings, codecs);
  const size = step * settings.channels;
  for (let at = 0; at < samples.length; at += size) writer.write(samples.subarray(at, at + size));
  writer.close();
  return file.bytes;
}

/** Gives a few bytes at a time, in order, like a pipe. */
export function pipeOf(bytes) {
  let at = 0;
  const read = (into) => {
    const part = bytes.subarray(at, at + Math.min(into.length, 1001));
    into.set(part);
    at += part.length;
    return part.length;
  };
  return { size: undefined, read, close() {} };
}

export function decode(bytes, { piped = false, ...options } = {}) {
  const warnings = [];
  const source = openSound(piped ? pipeOf(bytes) : new MemoryFile(bytes), {
    warn: (text) => warnings.push(text),
    ...options,
  });
  const samples = readAll(source);
  source.close();
  return { rate: source.rate, channels: source.channels, frames: source.frames, samples, warnings };
}

/** A host for mastering that spools to memory and collects the warnings. */
export function memoryHost() {
  const warnings = [];
  return { warnings, warn: (text) => void warnings.push(text), spool: () => new MemoryFile() };
}

/** Gives paths in a folder that is removed after the file's tests. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'tildeflow-sounds-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name) => join(folder, name);
}

const BIG = { maxBuffer: 1 << 28 };
const asFloats = (bytes) => new Float32Array(new Uint8Array(bytes).buffer);

export const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], BIG);
export const sox = (...args) => execFileSync('sox', ['-V1', ...args], BIG);
export const readByFfmpeg = (path) => asFloats(ffmpeg('-i', path, '-f', 'f32le', '-'));
export const readBySox = (path) => asFloats(sox(path, '-t', 'f32', '-'));

/** By FFmpeg's ebur128 filter, to more digits than its summary gives. */
export function loudnessByFfmpeg(path) {
  const filter = 'ebur128=peak=true:metadata=1,ametadata=print';
  const { stderr, error } = spawnSync('ffmpeg', ['-nostats', '-i', path, '-af', filter, '-f', 'null', '-'], BIG);
  if (error) throw error;
  const last = (pattern) => Number([...String(stderr).matchAll(pattern)].at(-1)[1]);
  return { lufs: last(/r128\.I=(\S+)/g), truePeakDb: last(/Peak:\s+(\S+) dBFS/g) };
}
