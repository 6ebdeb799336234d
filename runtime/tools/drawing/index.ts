/** Draws a patch as SVG, in Pd's look. */
import type { PatchTree } from '../../../parser/tree.ts';
import { baseName } from '../../authoring/paths.ts';
import { PatchInspection, type InspectOptions } from '../inspect/inspection.ts';
import type { PatchSource } from '../../engine/patch/options.ts';
import { drawCanvas, type Picture } from './canvas.ts';
import { MARGIN, shelve } from './layout.ts';
import { CHARACTER_WIDTH, displayText } from './metrics.ts';
import { element, FAINT, group, INK, PAPER, type SvgElement, text } from './svg.ts';

export { type SvgElement, svgText } from './svg.ts';

const TITLE_HEIGHT = 22;
const NARROWEST_PAGE = 900;

function framed(title: string, { parts, ...inner }: Picture): Picture {
  const width = Math.max(inner.width, title.length * CHARACTER_WIDTH + MARGIN);
  const height = inner.height + TITLE_HEIGHT;
  return {
    width,
    height,
    parts: [
      element('rect', { class: 'frame', width, height, rx: 3, fill: FAINT, 'fill-opacity': '0.05', stroke: FAINT }),
      element('path', { class: 'frame', d: `M0 ${TITLE_HEIGHT}H${width}`, stroke: FAINT }),
      text(title, { class: 'title', x: 8, y: 15, 'font-weight': 'bold' }),
      group('contents', 0, TITLE_HEIGHT, parts),
    ],
  };
}

/** A tree's own boxes, then a frame for each of its definitions and subpatches. */
function drawTree(tree: PatchTree, inspection: PatchInspection): Picture {
  const own = drawCanvas(tree, inspection);
  const inner = [
    ...[...tree.definitions].map(([name, body]) => ({ title: `patch ${name}`, body })),
    ...tree.boxes.flatMap((box) => (box.kind === 'subpatch' ? { title: displayText(box), body: box.body } : [])),
  ].filter(({ body }) => body.boxes.some(({ kind }) => kind !== 'array'));
  const frames = inner.map(({ title, body }) => framed(title, drawTree(body, inspection)));
  const corners = shelve([own, ...frames], Math.max(NARROWEST_PAGE, own.width)).slice(1);
  let { width, height } = own;
  const groups = frames.map((frame, i) => {
    const [x, y] = [corners[i].x + MARGIN, corners[i].y + MARGIN];
    [width, height] = [Math.max(width, x + frame.width + MARGIN), Math.max(height, y + frame.height + MARGIN)];
    return group('group', x, y, frame.parts);
  });
  return { parts: [...own.parts, ...groups], width, height };
}

/** A box that cannot be created is drawn dashed, with a warning. A syntax error throws a `PatchError`. */
export function drawPatch(source: PatchSource, options: Omit<InspectOptions, 'keepGoing'>): SvgElement {
  return PatchInspection.of(source, { ...options, keepGoing: true }, (inspection) => {
    const { parts, width, height } = drawTree(inspection.tree, inspection);
    const page = {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `-0.5 -0.5 ${width} ${height}`,
      role: 'img',
      fill: INK,
      'font-family': "'DejaVu Sans Mono', Menlo, Consolas, monospace",
      'font-size': 11.6,
    };
    const title = element('title', {}, [baseName(source.file)]);
    const paper = element('rect', { class: 'paper', x: -0.5, y: -0.5, width, height, fill: PAPER });
    return element('svg', page, [title, paper, ...parts]);
  });
}
