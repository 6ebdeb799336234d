/** The boxes and cords of one patch or subpatch. */
import { portSide, type PortSide } from '../../../parser/ports.ts';
import type { BoxNode, PatchTree } from '../../../parser/tree.ts';
import { dealt } from '../../engine/signal/signals.ts';
import type { PatchInspection, Wire } from '../inspect/inspection.ts';
import { drawBox, type Figure, portLeft } from './box.ts';
import { boundsOf, type Point } from './islands.ts';
import { type Layout, layOut, MARGIN } from './layout.ts';
import { CHARACTER_WIDTH, PORT_WIDTH, type Size, sizeOf, widgetOf } from './metrics.ts';
import { Router } from './route.ts';
import { ACCENT, element, group, INK, PAPER, type SvgElement, text } from './svg.ts';

const LABEL_GAP = 6;
const MOST_GUESSED_PORTS = 64;
const MOST_ROUTED = 600;
const FARTHEST = 100_000;

export interface Picture extends Size {
  readonly parts: readonly SvgElement[];
}

function figuresOf(tree: PatchTree, wires: readonly Wire[], inspection: PatchInspection): Figure[] {
  const guessed = tree.boxes.map(() => ({ inlets: [] as boolean[], outlets: [] as boolean[] }));
  for (const { from, outlet, to, inlet, isSignal } of wires) {
    guessed[from].outlets[Math.min(outlet, MOST_GUESSED_PORTS)] = isSignal;
    guessed[to].inlets[Math.min(inlet, MOST_GUESSED_PORTS)] = isSignal;
  }
  return tree.boxes.map((node, index) => {
    const box = inspection.boxOf(node);
    const [inlets, outlets] = box
      ? [box.inletPorts, box.outletPorts].map((ports) => ports.map(([, { kind }]) => kind !== 'control'))
      : [guessed[index].inlets, guessed[index].outlets].map((ports) => Array.from(ports, Boolean));
    const { width, height } = sizeOf(node);
    const forPorts = widgetOf(node) ? 0 : (2 * Math.max(inlets.length, outlets.length) - 1) * PORT_WIDTH;
    return {
      node,
      inlets,
      outlets,
      width: Math.max(width, forPorts),
      height,
      isBroken: !box && node.kind === 'object',
    };
  });
}

/** Where the author put the boxes in Pd, unless a program piled them up or gave them no place. */
function asDrawnInPd({ format, boxes }: PatchTree, sizes: readonly Size[]): Layout | undefined {
  const isPlaced = ({ x = Infinity, y = Infinity }: BoxNode) => Math.abs(x) < FARTHEST && Math.abs(y) < FARTHEST;
  const spots = new Set(boxes.filter(isPlaced).map(({ x, y }) => `${x} ${y}`));
  if (format !== 'pd' || spots.size <= 0.75 * boxes.length) return undefined;
  let unplaced = 0;
  const points = boxes.map((box) => (isPlaced(box) ? { x: box.x ?? 0, y: box.y ?? 0 } : { x: 0, y: -24 * ++unplaced }));
  const { left, top, right, bottom } = boundsOf(points.entries(), sizes);
  return {
    points: points.map(({ x, y }) => ({ x: x - left + MARGIN, y: y - top + MARGIN })),
    width: right - left + 2 * MARGIN,
    height: bottom - top + 2 * MARGIN,
  };
}

function cord(wire: Wire, figures: readonly Figure[], points: readonly Point[], router: Router): SvgElement[] {
  function end(box: number, side: PortSide, port: number): Point {
    const { width, height, [side]: ports } = figures[box];
    const x = points[box].x + portLeft(width, Math.min(port, ports.length - 1), ports.length) + PORT_WIDTH / 2;
    return { x, y: points[box].y + (side === 'outlets' ? height : 0) };
  }
  const inlet = end(wire.to, 'inlets', wire.inlet);
  const d = router.path(end(wire.from, 'outlets', wire.outlet), inlet);
  const channels = wire.share ? dealt(Array(wire.channels), wire.share).length : wire.channels;
  if (channels === 1) {
    return [
      element('path', { class: wire.isSignal ? 'cord signal' : 'cord', d, 'stroke-width': wire.isSignal ? 2.5 : 1 }),
    ];
  }
  // A double line, with its count beside the inlet.
  const label = {
    class: 'name channels',
    x: inlet.x + 6,
    y: inlet.y - 3,
    fill: ACCENT,
    stroke: 'none',
    'font-size': 9,
  };
  return [
    element('path', { class: 'cord signal multichannel', d, 'stroke-width': 5 }),
    element('path', { class: 'gap', d, 'stroke-width': 1.4, stroke: PAPER }),
    text(String(channels), label),
  ];
}

export function drawCanvas(tree: PatchTree, inspection: PatchInspection): Picture {
  const wires = inspection.wiresOf(tree);
  const figures = figuresOf(tree, wires, inspection);
  const isNewChain = ({ chain }: BoxNode, i: number) => tree.format === 'patch' && chain !== tree.boxes[i - 1]?.chain;
  const labels = tree.boxes.map((node, i) => (isNewChain(node, i) && node.chain) || '');
  const sizes = figures.map(({ width, height }, i) => ({
    width: width + (labels[i] ? LABEL_GAP + labels[i].length * CHARACTER_WIDTH : 0),
    height,
  }));
  const row = (side: PortSide) =>
    [...tree.boxes.keys()]
      .filter((i) => portSide(tree.boxes[i]) === side)
      .sort((a, b) => (tree.boxes[a].x ?? 0) - (tree.boxes[b].x ?? 0));
  const drawn = asDrawnInPd(tree, sizes);
  const { points, width, height } = drawn ?? layOut(sizes, wires, { top: row('inlets'), bottom: row('outlets') });

  const isRouted = !drawn && sizes.length + wires.length <= MOST_ROUTED;
  const router = new Router(isRouted ? points.map((point, i) => ({ ...point, ...sizes[i] })) : []);
  const cords = wires.flatMap((wire) => cord(wire, figures, points, router));
  const boxes = figures.map((figure, i) => {
    const label = labels[i]
      ? [text(labels[i], { class: 'name', x: figure.width + LABEL_GAP, y: 14.5, fill: ACCENT })]
      : [];
    const { kind, at } = figure.node;
    return group(
      `box ${kind}${figure.isBroken ? ' broken' : ''}`,
      points[i].x,
      points[i].y,
      [...drawBox(figure), ...label],
      { 'data-line': at.line, 'data-column': at.column },
    );
  });
  return { parts: [element('g', { class: 'cords', fill: 'none', stroke: INK }, cords), ...boxes], width, height };
}
