/** The path of a cord. Pd's are straight, but one that passed behind a box would seem to end there. */
import type { Point } from './islands.ts';
import type { Size } from './metrics.ts';
import { rounded } from './svg.ts';

const CLEARANCE = 7;
/** The height in which a cord turns into its lane, or out of it. */
const TURN = 20;

type Obstacle = Point & Size;

const point = (x: number, y: number) => `${rounded(x)} ${rounded(y)}`;

function crosses(from: Point, to: Point, { x, y, width, height }: Obstacle): boolean {
  const [top, bottom] = [Math.max(y, from.y), Math.min(y + height, to.y)];
  if (top >= bottom) return false;
  const [enters, leaves] = [top, bottom].map(
    (level) => from.x + ((to.x - from.x) * (level - from.y)) / (to.y - from.y),
  );
  return Math.max(enters, leaves) > x - 2 && Math.min(enters, leaves) < x + width + 2;
}

export class Router {
  /** The boxes, and the lanes that earlier cords have taken. */
  private readonly taken: Obstacle[];

  constructor(private readonly boxes: readonly Obstacle[]) {
    this.taken = [...boxes];
  }

  /** Straight if nothing is in the way, else along the nearest free upright lane. */
  path(from: Point, to: Point): string {
    const isUpward = to.y < from.y;
    if (this.boxes.length === 0 || (!isUpward && !this.boxes.some((box) => crosses(from, to, box)))) {
      return `M${point(from.x, from.y)}L${point(to.x, to.y)}`;
    }
    const [top, bottom] = isUpward ? [to.y, from.y] : [from.y + TURN, to.y - TURN];
    const level = this.taken.filter(({ y, height }) => y < bottom && y + height > top);
    const detour = (lane: number) => Math.abs(lane - from.x) + 1.01 * Math.abs(lane - to.x);
    const [lane] = [from.x, to.x, ...level.flatMap(({ x, width }) => [x + width + CLEARANCE, x - CLEARANCE])]
      .filter((lane) => level.every(({ x, width }) => lane <= x - CLEARANCE || lane >= x + width + CLEARANCE))
      .sort((a, b) => detour(a) - detour(b));
    this.taken.push({ x: lane, y: top, width: 0, height: bottom - top });
    const [start, end] = isUpward ? [bottom, top] : [top, bottom];
    const [bendOut, bendIn] = isUpward ? [from.y + 14, to.y - 14] : [from.y + 3, to.y - 3];
    return (
      `M${point(from.x, from.y)}C${point(from.x, from.y + 14)} ${point(lane, bendOut)} ${point(lane, start)}` +
      `L${point(lane, end)}C${point(lane, bendIn)} ${point(to.x, to.y - 14)} ${point(to.x, to.y)}`
    );
  }
}
