/** Lays out one island with dagre, adapted to Pd's boxes: ports in a fixed order, and left edges in line. */
import { graphlib, layout } from '@dagrejs/dagre';
import { ACROSS, boundsOf, DOWN, type Edge, type Island, islandsOf, type Places, type Point } from './islands.ts';
import type { Size } from './metrics.ts';

/** dagre knows nothing of ports. So that cords do not cross, it is told which of two neighbours stands on the left. */
function sidesOf(edges: readonly Edge[]): { left: string; right: string }[] {
  const sides = [];
  // Boxes that earlier constraints already link get no further one, so the constraints cannot form a cycle.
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

export function untangled({ boxes, edges }: Island, shapes: readonly Size[]): Places {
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
