/** The pieces that a layout is made of. */
import type { Size } from './metrics.ts';

/** The gaps between boxes. */
export const ACROSS = 22;
export const DOWN = 26;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Edge {
  readonly from: number;
  readonly outlet: number;
  readonly to: number;
  readonly inlet: number;
}

export type Places = Map<number, Point>;

export interface Island {
  readonly boxes: number[];
  readonly edges: Edge[];
}

/** The groups of boxes that cords join, in the order of their first boxes. */
export function islandsOf(boxes: readonly number[], edges: readonly Edge[]): Island[] {
  const leaders: number[] = [];
  for (const box of boxes) leaders[box] = box;
  function leaderOf(box: number): number {
    while (leaders[box] !== box) box = leaders[box] = leaders[leaders[box]];
    return box;
  }
  for (const { from, to } of edges) leaders[leaderOf(to)] = leaderOf(from);
  const islands = new Map<number, Island>();
  for (const box of boxes) {
    if (!islands.has(leaderOf(box))) islands.set(leaderOf(box), { boxes: [], edges: [] });
    islands.get(leaderOf(box))?.boxes.push(box);
  }
  for (const edge of edges) if (edge.from !== edge.to) islands.get(leaderOf(edge.from))?.edges.push(edge);
  return [...islands.values()];
}

export function boundsOf(places: Iterable<[number, Point]>, shapes: readonly Size[]) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [box, { x, y }] of places) {
    [left, right] = [Math.min(left, x), Math.max(right, x + shapes[box].width)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y + shapes[box].height)];
  }
  return left > right ? { left: 0, top: 0, right: 0, bottom: 0 } : { left, top, right, bottom };
}

/** The row of each box, if each stands below all that feed it. A loop is cut at its first box. */
export function depthsOf({ boxes, edges }: Island): Map<number, number> {
  const nodes = new Map(boxes.map((box) => [box, { box, unfed: 0, depth: 0, sinks: [] as number[] }]));
  for (const { from, to } of edges) {
    nodes.get(from)!.sinks.push(to);
    nodes.get(to)!.unfed++;
  }
  const depths = new Map<number, number>();
  const all = [...nodes.values()];
  for (const start of [...all.filter(({ unfed }) => unfed === 0), ...all]) {
    const ready = [start];
    for (const { box, depth, sinks } of ready) {
      if (depths.has(box)) continue;
      depths.set(box, depth);
      for (const sink of sinks.map((index) => nodes.get(index)!)) {
        sink.depth = Math.max(sink.depth, depth + 1);
        if (--sink.unfed === 0) ready.push(sink);
      }
    }
  }
  return depths;
}
