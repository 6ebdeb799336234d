import { PatchError } from '../../parser/diagnostic.ts';
import { suggestion } from '../../parser/nearest.ts';
import type { Engine } from '../engine/run/engine.ts';
import type { Param } from './types.ts';

export function paramsOf(engine: Pick<Engine, 'params'>): Map<string, Param> {
  return new Map(
    [...engine.params].map(([name, { initial, range, value }]) => [
      name,
      { name, default: initial, min: range?.[0] ?? -Infinity, max: range?.[1] ?? Infinity, value },
    ]),
  );
}

export function checkParam(params: ReadonlyMap<string, unknown>, name: string): void {
  if (params.has(name)) return;
  const hint = suggestion(name, params.keys());
  throw new PatchError([{ severity: 'error', message: `the patch has no param "${name}"`, hint }]);
}
