import type { Engine } from '../../engine/run/engine.ts';

export const readTable = (engine: Engine, name: string): Float32Array<ArrayBuffer> =>
  engine.table(name).samples.slice();

export function writeTable(engine: Engine, name: string, samples: Float32Array): void {
  const table = engine.table(name);
  table.resize(samples.length);
  table.samples.set(samples);
}
