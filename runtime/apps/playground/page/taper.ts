import type { ParamInfo } from '../project.ts';

/** From this ratio between its ends, a range is spread by octaves. */
const WIDE_RATIO = 20;

/** Turns a slider's position, from 0 to 1, into a param's value and back. */
export interface Taper {
  valueAt(position: number): number;
  positionOf(value: number): number;
}

/** A param with no range gets a slider from 0 to twice its default. */
function endsOf({ initial, range }: ParamInfo): readonly [number, number] {
  const far = 2 * Number(initial) || 1;
  return range ?? [Math.min(0, far), Math.max(0, far)];
}

export function taperOf(param: ParamInfo): Taper {
  const [low, high] = endsOf(param);
  const isWide = low > 0 && high / low >= WIDE_RATIO;
  const [warp, unwarp] = isWide ? [Math.log, Math.exp] : [Number, Number];
  const [start, span] = [warp(low), warp(high) - warp(low)];
  return {
    valueAt(position) {
      if (position <= 0 || position >= 1 || span === 0) return position <= 0 ? low : high;
      const exact = unwarp(start + position * span);
      // No more digits than a hand can set.
      const grain = 10 ** Math.floor(Math.log10((isWide ? exact : high - low) / 100));
      return Math.min(high, Math.max(low, Number((Math.round(exact / grain) * grain).toPrecision(12))));
    },
    positionOf: (value) => Math.min(1, Math.max(0, (warp(value) - start) / span || 0)),
  };
}
