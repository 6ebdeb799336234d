/** Places boxes so that cords run downwards. */
import {
  ACROSS,
  boundsOf,
  depthsOf,
  DOWN,
  type Edge,
  type Island,
  islandsOf,
  type Places,
  type Point,
} from './islands.ts';
import type { Size } from './metrics.ts';
import { untangled } from './untangle.ts';

export const MARGIN = 20;
const PAGE_WIDTH = 900;
/** dagre takes seconds on more effort than this, so what is beyond it gets plain rows. */
const MOST_EFFORT = { island: 800, canvas: 8000 };

export interface Layout extends Size {
  /** Top left corners. */
  readonly points: readonly Point[];
}

function inRows({ boxes }: Island, depths: ReadonlyMap<number, number>, shapes: readonly Size[]): Places {
  const rows: number[][] = [];
  for (const box of boxes) (rows[depths.get(box) ?? 0] ??= []).push(box);
  const places: Places = new Map();
  let y = 0;
  for (const row of rows) {
    let [x, height] = [0, 0];
    for (const box of row) {
      places.set(box, { x, y });
      x += shapes[box].width + ACROSS;
      height = Math.max(height, shapes[box].height);
    }
    y += height + DOWN;
  }
  return places;
}

/** dagre's work grows with the boxes and with the rows that cords cross. */
function effortOf({ boxes, edges }: Island, depths: ReadonlyMap<number, number>): number {
  return edges.reduce((sum, { from, to }) => sum + Math.abs(depths.get(to)! - depths.get(from)!), boxes.length);
}

/** Puts blocks side by side, starting a new shelf where the page is full. */
export function shelve(sizes: readonly (Size & { startsShelf?: boolean })[], pageWidth = PAGE_WIDTH): Point[] {
  let [x, y, shelfHeight] = [0, 0, 0];
  return sizes.map(({ width, height, startsShelf }) => {
    if (x > 0 && (startsShelf || x + width > pageWidth)) [x, y, shelfHeight] = [0, y + shelfHeight + DOWN, 0];
    const corner = { x, y };
    [x, shelfHeight] = [x + width + ACROSS, Math.max(shelfHeight, height)];
    return corner;
  });
}

/** `rows` lists the boxes that must stand above and below all others, from left to right: inlets and outlets. */
export function layOut(
  shapes: readonly Size[],
  edges: readonly Edge[],
  rows: { readonly top: readonly number[]; readonly bottom: readonly number[] },
): Layout {
  let spent = 0;
  // Boxes with no cords, such as params and tables, come first.
  const isWired = ({ boxes }: Island) => Number(boxes.length > 1);
  const islands = islandsOf([...shapes.keys()], edges)
    .sort((a, b) => isWired(a) - isWired(b))
    .map((island, i, all) => {
      const depths = depthsOf(island);
      const effort = effortOf(island, depths);
      const isUntangled = effort > 1 && effort <= MOST_EFFORT.island && (spent += effort) <= MOST_EFFORT.canvas;
      const places = isUntangled ? untangled(island, shapes) : inRows(island, depths, shapes);
      const { left, top, right, bottom } = boundsOf(places, shapes);
      const startsShelf = i > 0 && isWired(island) > isWired(all[i - 1]);
      return { places, left, top, startsShelf, width: right - left, height: bottom - top };
    });
  const points: Point[] = [];
  shelve(islands).forEach((corner, i) => {
    const { places, left, top } = islands[i];
    for (const [box, { x, y }] of places) points[box] = { x: corner.x + x - left, y: corner.y + y - top };
  });

  const inRow = new Set([...rows.top, ...rows.bottom]);
  const body = boundsOf(
    [...points.entries()].filter(([box]) => !inRow.has(box)),
    shapes,
  );
  function lineUp(row: readonly number[], y: number): void {
    const wanted = row.map((box) => points[box].x).sort((a, b) => a - b);
    let free = -Infinity;
    row.forEach((box, i) => {
      points[box] = { x: Math.max(free, wanted[i]), y };
      free = points[box].x + shapes[box].width + ACROSS;
    });
  }
  lineUp(rows.top, body.top - DOWN - rows.top.reduce((most, box) => Math.max(most, shapes[box].height), 0));
  lineUp(rows.bottom, body.bottom + DOWN);

  const { left, top, right, bottom } = boundsOf(points.entries(), shapes);
  return {
    points: points.map(({ x, y }) => ({ x: Math.round(x - left + MARGIN), y: Math.round(y - top + MARGIN) })),
    width: Math.ceil(right - left) + 2 * MARGIN,
    height: Math.ceil(bottom - top) + 2 * MARGIN,
  };
}
