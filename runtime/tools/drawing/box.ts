/** One box in Pd's look, drawn from its top left corner. */
import type { BoxNode, PatchTree, Word } from '../../../parser/tree.ts';
import { formatWord } from '../../../parser/words.ts';
import {
  CHARACTER_WIDTH,
  graphCoords,
  LINE_HEIGHT,
  linesOf,
  numberIn,
  PORT_WIDTH,
  type Size,
  widgetOf,
} from './metrics.ts';
import { ACCENT, element, FAINT, FAULT, INK, PAPER, rounded, type SvgElement, text } from './svg.ts';

const NOTCH = 4;
const MOST_CELLS = 128;

export interface Figure extends Size {
  readonly node: BoxNode;
  /** Whether each port carries a signal. */
  readonly inlets: readonly boolean[];
  readonly outlets: readonly boolean[];
  /** It could not be created. */
  readonly isBroken: boolean;
}

export const portLeft = (width: number, index: number, count: number): number =>
  count > 1 ? ((width - PORT_WIDTH) * index) / (count - 1) : 0;

const stroke = (d: string) => element('path', { class: 'detail', d, fill: 'none', stroke: INK });

function outline({ node, width: w, height: h, isBroken }: Figure): SvgElement {
  let d = `M0 0H${w}V${h}H0Z`;
  if (node.kind === 'message') d = `M0 0H${w}l-${NOTCH} ${NOTCH}V${h - NOTCH}L${w} ${h}H0Z`;
  else if (node.kind === 'listbox') d = `M0 0H${w - NOTCH}L${w} ${NOTCH}V${h - NOTCH}L${w - NOTCH} ${h}H0Z`;
  else if (node.kind.endsWith('atom') || widgetOf(node) === 'nbx') d = `M0 0H${w - NOTCH}L${w} ${NOTCH}V${h}H0Z`;
  const isOurs = node.kind === 'param' || node.kind === 'cue';
  if (widgetOf(node) === 'cnv') return element('path', { class: 'outline', d, fill: FAINT, 'fill-opacity': '0.12' });
  return element('path', {
    class: 'outline',
    d,
    fill: isOurs ? '#eef4fd' : node.kind === 'message' ? '#f6f6f6' : PAPER,
    stroke: isBroken ? FAULT : isOurs ? ACCENT : INK,
    ...(isBroken && { 'stroke-dasharray': '4 3' }),
  });
}

/** The saved points of an array, at most one for each pixel. */
function curve(saved: readonly (readonly Word[])[], coords: readonly Word[], { width, height }: Size): SvgElement {
  const values = saved.flatMap((words) => (typeof words[0] === 'number' ? words.slice(1) : []));
  const [top, bottom] = [numberIn(coords, 2, 1), numberIn(coords, 4, -1)];
  const count = Math.max(2, Math.min(values.length, Math.ceil(width)));
  const points = Array.from({ length: count }, (_, i) => {
    const value = numberIn(values, Math.round((i * (values.length - 1)) / (count - 1)), 0);
    const share = Math.min(1, Math.max(0, (value - top) / (bottom - top) || 0));
    return `${rounded((i * width) / (count - 1))} ${rounded(share * height)}`;
  });
  return stroke(`M${points.join('L')}`);
}

function graphFace(body: PatchTree, coords: readonly Word[], size: Size): SvgElement[] {
  const arrays = body.boxes.flatMap((box) => (box.kind === 'array' ? box : []));
  const names = arrays.map(({ words }) => formatWord(words[0] ?? '')).join(' ');
  const curves = arrays.map(({ saved = [] }) => curve(saved, coords, size));
  return arrays.length > 0 ? [text(names, { x: 3, y: 13, fill: FAINT }), ...curves] : [];
}

function widgetFace({ node, width: w, height: h }: Figure): SvgElement[] | undefined {
  const walls = (length: number, pitch: number) =>
    Array.from({ length: Math.min(MOST_CELLS, Math.round(length / pitch)) }, (_, i) => i * pitch);
  switch (widgetOf(node)) {
    case undefined:
      return undefined;
    case 'bng':
      return [
        element('circle', {
          class: 'detail',
          cx: w / 2,
          cy: h / 2,
          r: Math.max(0, w / 2 - 2),
          fill: 'none',
          stroke: INK,
        }),
      ];
    case 'hsl':
      return [stroke(`M4 0V${h}M5 0V${h}`)];
    case 'vsl':
      return [stroke(`M0 ${h - 4}H${w}M0 ${h - 5}H${w}`)];
    case 'hradio':
      return walls(w, h).map((x) => stroke(`M${x} 0V${h}`));
    case 'vradio':
      return walls(h, w).map((y) => stroke(`M0 ${y}H${w}`));
    case 'nbx':
      return [stroke(`M0 0L${h / 2} ${h / 2}L0 ${h}`), text('0', { x: h / 2 + 2, y: h / 2 + 4 })];
    default:
      return [];
  }
}

function face(figure: Figure): SvgElement[] {
  const { node } = figure;
  const coords = node.kind === 'subpatch' && graphCoords(node.body);
  const graph = coords ? graphFace(node.body, coords, figure) : [];
  if (graph.length > 0) return graph;
  // textLength holds the text inside its box in whatever monospace font the viewer has.
  const line = (content: string, i: number) =>
    text(content, { x: 2.5, y: 14.5 + i * LINE_HEIGHT, textLength: content.length * CHARACTER_WIDTH });
  return widgetFace(figure) ?? linesOf(node).map(line);
}

export function drawBox(figure: Figure): SvgElement[] {
  const { node, width, height, inlets, outlets } = figure;
  if (node.kind === 'comment') return [element('g', { fill: FAINT }, face(figure))];
  const ports = (signals: readonly boolean[], y: number) =>
    signals.map((isSignal, i) => {
      const shape = { x: portLeft(width, i, signals.length), y, width: PORT_WIDTH, height: 2 };
      return element('rect', {
        class: isSignal ? 'port signal' : 'port',
        ...shape,
        fill: isSignal ? INK : PAPER,
        stroke: INK,
      });
    });
  return [outline(figure), ...face(figure), ...ports(inlets, 0), ...ports(outlets, height - 2)];
}
