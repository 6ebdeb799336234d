/** A `.pd` file has no params, so its named sliders and number boxes, and Heavy's `@hv_param`, get AudioParams. */
import type { Engine } from '../engine/run/engine.ts';
import type { PatchSettings } from '../hosts/worklet/config.ts';
import type { Param } from './types.ts';

const isNumber = (value: unknown): value is number => typeof value === 'number';

/** `[r name @hv_param MIN MAX DEFAULT]`. Heavy's own defaults are 0, 1 and 0.5. */
function heavyKnobs(engine: Engine, set: PatchSettings['set']): Param[] {
  return engine.listeners.argumentsOf('receive').flatMap(([name, mark, ...figures]) => {
    if (typeof name !== 'string' || mark !== '@hv_param') return [];
    const [min = 0, max = 1, initial = 0.5] = figures.filter(isNumber);
    const given = set?.[name]?.[0];
    return { name, min, max, default: initial, value: isNumber(given) ? given : initial };
  });
}

function controlKnobs(engine: Engine): Param[] {
  return engine.controls().flatMap(({ kind, receive, send, range = [-Infinity, Infinity], value: [value] = [] }) => {
    const name = receive || send;
    if (!name || !isNumber(value) || (kind !== 'slider' && kind !== 'number')) return [];
    return { name, min: Math.min(...range), max: Math.max(...range), default: value, value };
  });
}

/** Of a started engine. They are receivers still, and no param has their names. */
export function knobsOf(engine: Engine, { set }: PatchSettings): Param[] {
  const free = new Set(engine.receivers().filter((name) => !engine.params.has(name)));
  return [...heavyKnobs(engine, set), ...controlKnobs(engine)].filter(({ name }) => free.delete(name));
}
