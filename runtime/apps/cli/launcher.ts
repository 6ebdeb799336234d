#!/usr/bin/env node
/** The `bin`. It runs the bundle beside it, from V8's code cache where there is a valid one. */
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { relaunchIfCapped } from './relaunch.ts';

const bundle = `${__dirname}/cli.bundle`;
const cacheFile = `${__dirname}/cli.cache`;
const source = readFileSync(bundle, 'latin1');
// V8 checks only the source's length, so the cache also carries the hash in the bundle's first line.
const key = `${source.slice(0, source.indexOf('\n'))} ${process.version} ${process.arch}`;
const labelFor = (code: Uint8Array) => `${key} ${code.length}`.padEnd(127);

/** The cache holds the functions that have run. Other patches run others, so this many renders each add theirs. */
const RENDERS_TO_LEARN = 8;

/** The file is the label, a byte that counts those renders, and the code. */
function readCache(): { code: Buffer; renders: number } | undefined {
  try {
    const bytes = readFileSync(cacheFile);
    const code = bytes.subarray(128);
    return bytes.toString('latin1', 0, 127) === labelFor(code) ? { code, renders: bytes[127] } : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(script: Script, renders: number): void {
  const temporary = `${cacheFile}.${process.pid}`;
  try {
    writeFileSync(temporary, '');
    const code = script.createCachedData();
    writeFileSync(temporary, Buffer.concat([Buffer.from(labelFor(code)), Buffer.of(renders), code]));
    renameSync(temporary, cacheFile);
  } catch {
    // Ignored: without the cache, the command only starts more slowly.
    rmSync(temporary, { force: true });
  }
}

function runBundle(): void {
  const cache = readCache();
  const script = new Script(source, { filename: bundle, cachedData: cache?.code });
  const renders = cache && !script.cachedDataRejected ? cache.renders : 0;
  if (renders < RENDERS_TO_LEARN && process.argv[2] === 'render') {
    process.once('exit', (status) => status === 0 && writeCache(script, renders + 1));
  }

  (script.runInThisContext() as (load: NodeJS.Require, url: string) => void)(require, pathToFileURL(bundle).href);
}

if (!relaunchIfCapped(require)) runBundle();
