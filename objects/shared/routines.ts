/** What routines need that kernels get from the engine. */
import { type Box, type MultichannelSetup, portable, Transform } from '../../runtime/authoring/index.ts';

/** NaN gives `low`. */
export const within = (x: number, range: readonly [low: number, high: number]): number =>
  x > range[0] ? (x < range[1] ? x : range[1]) : range[0];

/** Where the first channel of each inlet is among a multichannel routine's inputs. Every inlet must take signals. */
export function firstChannels<Inlet extends string>({ channels }: MultichannelSetup<Inlet>): Record<Inlet, number> {
  let next = 0;
  const places = Object.entries<number>(channels).map(([name, count]) => [name, (next += count) - count]);
  return Object.fromEntries(places) as Record<Inlet, number>;
}

/** `create` for an object whose output has the channels of its inlet `in`, however many its other inlets have. */
export const followingInput = () => ({ channels: (inlets: Readonly<Record<'in', number>>) => inlets.in });

const transformsBySize = () => new Map<number, Transform>();

/** One transform of each size serves the whole engine. */
export function transformOf(box: Box, size: number): Transform {
  const transforms = box.shared(transformsBySize);
  if (!transforms.has(size)) transforms.set(size, new Transform(size));
  return transforms.get(size)!;
}

export const powerOfTwoFrom = (least: number): number => 2 ** (32 - Math.clz32(Math.ceil(least) - 1));

/** sin²(π·(i + ½) / length) */
export const hannWindow = (length: number): Float32Array =>
  Float32Array.from({ length }, (_, i) => 0.5 - 0.5 * portable.cos((2 * Math.PI * (i + 0.5)) / length));
