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
const labelFor = (code: Uint8Array) => `${key} ${code.length}`.padEnd(128);

function readCache(): Buffer | undefined {
  try {
    const bytes = readFileSync(cacheFile);
    const code = bytes.subarray(128);
    return bytes.toString('latin1', 0, 128) === labelFor(code) ? code : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(script: Script): void {
  const temporary = `${cacheFile}.${process.pid}`;
  try {
    writeFileSync(temporary, '');
    const code = script.createCachedData();
    writeFileSync(temporary, Buffer.concat([Buffer.from(labelFor(code)), code]));
    renameSync(temporary, cacheFile);
  } catch {
    // Ignored: without the cache, the command only starts more slowly.
    rmSync(temporary, { force: true });
  }
}

function runBundle(): void {
  const cachedData = readCache();
  const script = new Script(source, { filename: bundle, cachedData });

  // The cache holds the functions that have run, so it is taken after a render.
  if ((!cachedData || script.cachedDataRejected) && process.argv[2] === 'render') {
    process.once('exit', (status) => status === 0 && writeCache(script));
  }

  (script.runInThisContext() as (load: NodeJS.Require, url: string) => void)(require, pathToFileURL(bundle).href);
}

if (!relaunchIfCapped(require)) runBundle();
