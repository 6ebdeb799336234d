/** Places boxes so that cords run downwards. */
import { graphlib, layout } from '@dagrejs/dagre';
import type { Size } from './metrics.ts';

export const MARGIN = 20;
const ACROSS = 22;
const DOWN = 26;
const PAGE_WIDTH = 900;
/** dagre takes seconds on a tangle of more boxes and cords than this, so those get plain rows. */
const MOST_FOR_DAGRE = 400;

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

export interface Layout extends Size {
  /** Top left corners. */
  readonly points: readonly Point[];
}

type Places = Map<number, Point>;

interface Island {
  readonly boxes: number[];
  readonly edges: Edge[];
}

/** The groups of boxes that cords join, in the order of their first boxes. */
function islandsOf(boxes: readonly number[], edges: readonly Edge[]): Island[] {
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

/** dagre knows nothing of ports. So that cords do not cross, it is told which of two neighbours stands on the left. */
function sidesOf(edges: readonly Edge[]): { left: string; right: string }[] {
  const sides = [];
  // Boxes that earlier demands link get no further one, so the demands cannot contradict each other.
  const rowOf = new Map<number, Set<number>>();
  for (const [shared, port, other] of [
    ['to', 'inlet', 'from'],
    ['from', 'outlet', 'to'],
  ] as const) {
    const sorted = edges.toSorted((a, b) => a[shared] - b[shared] || a[port] - b[port]);
    // Two boxes at one port keep their written order, unless other cords pull them elsewhere.
    const isAlone = (edge: Edge) => edges.every((rival) => rival === edge || rival[other] !== edge[other]);
    const isFree = (a: Edge, b: Edge) =>
      a[port] === b[port] && !(fans.get(a[shared]) === 2 && isAlone(a) && isAlone(b));
    const fans = new Map<number, number>();
    for (const edge of edges) fans.set(edge[shared], (fans.get(edge[shared]) ?? 0) + 1);
    for (let i = 1; i < sorted.length; i++) {
      const [left, right] = [sorted[i - 1], sorted[i]];
      const [a, b] = [left[other], right[other]].map((box) => rowOf.get(box) ?? new Set([box]));
      if (left[shared] !== right[shared] || isFree(left, right) || a.has(right[other])) continue;
      const row = new Set([...a, ...b]);
      for (const box of row) rowOf.set(box, row);
      sides.push({ left: `b${left[other]}`, right: `b${right[other]}` });
    }
  }
  return sides;
}

function byDagre({ boxes, edges }: Island, shapes: readonly Size[]): Places {
  const graph = new graphlib.Graph().setGraph({ nodesep: ACROSS, ranksep: DOWN, edgesep: 12, align: 'UL' });
  // dagre lines up centres and Pd lines up left edges, so each box is padded on its left to make those agree.
  const reach = (box: number) => Math.max(0, shapes[box].width - 40);
  const labels = boxes.map((box) => ({
    width: shapes[box].width + reach(box),
    height: shapes[box].height,
    x: 0,
    y: 0,
  }));
  boxes.forEach((box, i) => graph.setNode(`b${box}`, labels[i]));
  for (const { from, outlet, to, inlet } of edges.toSorted((a, b) => a.outlet - b.outlet || a.inlet - b.inlet)) {
    graph.setEdge(`b${from}`, `b${to}`, { weight: outlet + inlet === 0 ? 2 : 1 });
  }
  layout(graph, { constraints: sidesOf(edges) });
  return squeezed(
    new Map(boxes.map((box, i) => [box, { x: labels[i].x, y: labels[i].y - labels[i].height / 2 }])),
    edges,
    shapes,
  );
}

/** Slides each column of boxes left until it meets another, and then back towards the boxes that it is wired to. */
function squeezed(places: Places, edges: readonly Edge[], shapes: readonly Size[]): Places {
  const placeOf = (box: number) => places.get(box) as Point;
  const upright = edges.filter(({ from, to }) => placeOf(from).x === placeOf(to).x);
  const columns = islandsOf([...places.keys()], upright)
    .map(({ boxes }) => ({
      boxes,
      ...boundsOf(
        boxes.map((box) => [box, placeOf(box)]),
        shapes,
      ),
    }))
    .sort((a, b) => a.left - b.left);
  const boxesBeside = (index: number, others: typeof columns) =>
    others
      .flatMap(({ boxes }) => boxes)
      .filter(
        (box) => placeOf(box).y < columns[index].bottom && placeOf(box).y + shapes[box].height > columns[index].top,
      );
  const move = (index: number, x: number) =>
    columns[index].boxes.forEach((box) => places.set(box, { ...placeOf(box), x }));
  for (const index of columns.keys()) {
    move(
      index,
      Math.max(
        0,
        ...boxesBeside(index, columns.slice(0, index)).map((box) => placeOf(box).x + shapes[box].width + ACROSS),
      ),
    );
  }
  for (const [index, { boxes, left, right }] of [...columns.entries()].reverse()) {
    const wiredTo = edges.flatMap(({ from, to }) =>
      boxes.includes(from) === boxes.includes(to) ? [] : boxes.includes(from) ? to : from,
    );
    const limits = boxesBeside(index, columns.slice(index + 1)).map((box) => placeOf(box).x - (right - left) - ACROSS);
    const x = Math.min(...limits, ...wiredTo.map((box) => placeOf(box).x));
    if (wiredTo.length > 0 && x > placeOf(boxes[0]).x) move(index, x);
  }
  return places;
}

/** Each box one row below the lowest that feeds it and was created before it. */
function inRows({ boxes, edges }: Island, shapes: readonly Size[]): Places {
  const depths = new Map<number, number>();
  for (const { from, to } of edges.toSorted((a, b) => a.from - b.from)) {
    if (from < to) depths.set(to, Math.max(depths.get(to) ?? 0, (depths.get(from) ?? 0) + 1));
  }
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

export function boundsOf(places: Iterable<[number, Point]>, shapes: readonly Size[]) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [box, { x, y }] of places) {
    [left, right] = [Math.min(left, x), Math.max(right, x + shapes[box].width)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y + shapes[box].height)];
  }
  return left > right ? { left: 0, top: 0, right: 0, bottom: 0 } : { left, top, right, bottom };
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
  // Boxes with no cords, such as params and tables, come first.
  const isWired = ({ boxes }: Island) => Number(boxes.length > 1);
  const islands = islandsOf([...shapes.keys()], edges)
    .sort((a, b) => isWired(a) - isWired(b))
    .map((island, i, all) => {
      const size = island.boxes.length + island.edges.length;
      const places = size > 1 && size <= MOST_FOR_DAGRE ? byDagre(island, shapes) : inRows(island, shapes);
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
