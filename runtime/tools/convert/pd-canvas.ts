/** One canvas of a `.pd` file, from its boxes and cords to their places. */
import { portSide, type PortSide } from '../../../parser/ports.ts';
import type { BoxNode, PatchTree, Word } from '../../../parser/tree.ts';
import type { Point } from '../drawing/islands.ts';
import { layOut, MARGIN } from '../drawing/layout.ts';
import { sizeOf } from '../drawing/metrics.ts';
import type { StandIn } from './stand-ins.ts';
import type { Wire } from '../inspect/inspection.ts';

const GAP = 8;

interface Item {
  readonly box: BoxNode;
  /** Drawn beside the box, and saved just before it. */
  readonly notes: readonly BoxNode[];
  /** Drawn in the margin, level with the box, and saved before its notes. */
  readonly remarks: BoxNode[];
  /** An inlet's or outlet's number. */
  readonly order: number;
}

export class PdCanvas {
  private readonly items: Item[] = [];
  private readonly wires: Pick<Wire, 'from' | 'outlet' | 'to' | 'inlet'>[] = [];
  private readonly headings: BoxNode[] = [];

  constructor(private readonly source: PatchTree) {}

  static standIn({ title, note, body }: StandIn): BoxNode {
    const canvas = new PdCanvas(body);
    canvas.addHeading(note);
    for (const box of body.boxes) canvas.add(box);
    for (const { from, to } of body.cords) {
      canvas.connect({ from: from.box, outlet: Number(from.port ?? 0), to: to.box, inlet: Number(to.port ?? 0) });
    }
    return { kind: 'subpatch', words: ['pd', ...title], body: canvas.finish([]), at: body.at };
  }

  /** Returns the number by which `connect` and `addRemark` know the box. */
  add(box: BoxNode, notes: readonly (readonly Word[])[] = [], order = this.items.length): number {
    return this.items.push({ box, notes: notes.map((words) => this.comment(words)), remarks: [], order }) - 1;
  }

  addHeading(words: readonly Word[]): void {
    this.headings.push(this.comment(words));
  }

  addRemark(words: readonly Word[], item: number): void {
    this.items[item].remarks.push(this.comment(words));
  }

  connect(wire: Pick<Wire, 'from' | 'outlet' | 'to' | 'inlet'>): void {
    this.wires.push(wire);
  }

  finish(directives: PatchTree['directives']): PatchTree {
    const { items, source } = this;
    let top = MARGIN;
    const boxes: BoxNode[] = this.headings.map((heading) => {
      const y = top;
      top += sizeOf(heading).height;
      return { ...heading, x: MARGIN, y };
    });
    const sizes = items.map(({ box, notes }) => {
      const [own, beside] = [sizeOf(box), notes.map((note) => sizeOf(note))];
      return {
        width: own.width + Math.max(0, ...beside.map(({ width }) => width + GAP)),
        height: Math.max(
          own.height,
          beside.reduce((sum, { height }) => sum + height, 0),
        ),
      };
    });
    const row = (side: PortSide) =>
      [...items.keys()].filter((i) => portSide(items[i].box) === side).sort((a, b) => items[a].order - items[b].order);
    const layout = layOut(sizes, this.wires, { top: row('inlets'), bottom: row('outlets') });
    const points = layout.points.map(({ x, y }) => ({ x, y: y + top - MARGIN }));

    const remarks = this.margin(points, layout.width);
    const indices = items.map(({ box, notes }, i) => {
      boxes.push(...remarks[i]);
      let { y } = points[i];
      for (const note of notes) {
        boxes.push({ ...note, x: points[i].x + sizeOf(box).width + GAP, y });
        y += sizeOf(note).height;
      }
      return boxes.push({ ...box, ...points[i] }) - 1;
    });
    const cords = this.wires.map(({ from, outlet, to, inlet }) => ({
      arrow: '->' as const,
      from: { box: indices[from], port: outlet, at: source.at },
      to: { box: indices[to], port: inlet, at: source.at },
    }));
    return { format: 'pd', at: source.at, boxes, cords, definitions: new Map(), directives };
  }

  /** Each item's remarks, in their places. */
  private margin(points: readonly Point[], x: number): BoxNode[][] {
    const placed: BoxNode[][] = [];
    let free = 0;
    for (const i of [...points.keys()].sort((a, b) => points[a].y - points[b].y)) {
      placed[i] = this.items[i].remarks.map((remark) => {
        const y = Math.max(free, points[i].y);
        free = y + sizeOf(remark).height;
        return { ...remark, x, y };
      });
    }
    return placed;
  }

  private comment(words: readonly Word[]): BoxNode {
    return { kind: 'comment', words, at: this.source.at };
  }
}
