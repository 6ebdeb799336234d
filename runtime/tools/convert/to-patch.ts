/** Rewrites a tree as a person would have typed it, and prints it in the patch language. */
import { withAttributes } from '../../../parser/attributes.ts';
import { type AllowedRewrites, printPatch } from '../../../parser/patch/print.ts';
import { portSide, type PortSide } from '../../../parser/ports.ts';
import type { BoxNode, CordNode, PatchTree, Remark } from '../../../parser/tree.ts';
import type { SideOutlet } from '../../authoring/channels.ts';
import { MARGIN } from '../drawing/layout.ts';
import { displayText, sizeOf } from '../drawing/metrics.ts';
import type { LiveBox } from '../../engine/patch/live-box.ts';
import type { LiveCanvas } from '../../engine/patch/live-canvas.ts';
import { allowedRewritesIn, patchesItself } from './allowed-rewrites.ts';
import { dialectStatement } from './dialect.ts';
import type { PatchInspection, Wire } from '../inspect/inspection.ts';
import { COMPANION_SUFFIX } from './to-pd.ts';

/** A comment further than this from every box, in pixels, is about the whole patch. */
const NEAR = 160;
const MOST_COMPARISONS = 1e7;

/** Each comment goes above the box that it was drawn nearest to. One in the margin goes with the box saved next. */
function remarksOf(all: readonly BoxNode[]): Remark[] {
  const boxes: BoxNode[] = [];
  const comments: { text: string; x: number; y: number; next: number }[] = [];
  for (const box of all) {
    if (box.kind !== 'comment') boxes.push(box);
    else comments.push({ text: displayText(box), x: box.x ?? 0, y: box.y ?? 0, next: boxes.length });
  }
  const margin = boxes.reduce((most, box) => Math.max(most, (box.x ?? 0) + sizeOf(box).width), 0);
  const candidates = boxes.length * comments.length > MOST_COMPARISONS ? [] : boxes;
  return comments
    .sort((a, b) => a.y - b.y || a.x - b.x)
    .map(({ text, x, y, next }) => {
      const drop = y - (boxes[next]?.y ?? Infinity);
      if (x > margin && drop >= 0 && drop < NEAR) return { text, before: next };
      let [before, least] = [-1, NEAR];
      candidates.forEach((box, index) => {
        // Comments stand beside what they describe more often than above it.
        const distance = Math.hypot((box.x ?? Infinity) - x, 4 * ((box.y ?? Infinity) - y));
        if (distance < least) [before, least] = [index, distance];
      });
      return { text, before: next === 0 && y <= MARGIN ? -1 : before };
    });
}

/** How many wires from `start` on make up one `=>` into a `[dac~]`: none, or one for each of its channels. */
function wiresToAllChannels(wires: readonly Wire[], start: number, source?: LiveBox, sink?: LiveBox): number {
  const { from, outlet, to, isSignal } = wires[start];
  const channels = source && isSignal && sink?.name === 'dac~' ? sink.inletPorts : [];
  const reachesAll = (outletFor: (channel: number) => number) =>
    channels.every((_, i) => {
      const wire = wires.at(start + i);
      return (
        wire?.from === from &&
        wire.to === to &&
        wire.inlet === i &&
        wire.outlet === outletFor(i) &&
        (wire.channels === 1 || wire.share)
      );
    });
  const isPaired =
    source?.outletPorts.length === channels.length &&
    source.outletPorts.every(([, port]) => port.kind === 'signal' && (port as Partial<SideOutlet>).role !== 'monitor');
  return channels.length > 1 && (reachesAll(() => outlet) || (isPaired && reachesAll((i) => i))) ? channels.length : 0;
}

/** The `@order` of each inlet or outlet, where the order of creation will not do. */
function portOrders(canvas: LiveCanvas | undefined, side: PortSide): [BoxNode, number][] {
  const nodes = canvas?.portals[side].map(({ node }) => node) ?? [];
  const created = canvas?.tree.boxes.filter((node) => portSide(node) === side) ?? [];
  return nodes.every((node, i) => node === created[i]) ? [] : nodes.map((node, i) => [node, i]);
}

class Rewriter {
  readonly rewrites = new Map<PatchTree, AllowedRewrites>();
  /** The abstractions that an earlier conversion made from definitions, by the tree that defined them. */
  private readonly homecoming = new Map<PatchTree, Map<string, PatchTree>>();
  private readonly keepsNumbers: boolean;
  private needsCompanions = false;

  constructor(private readonly inspection: PatchInspection) {
    this.keepsNumbers = patchesItself(inspection.tree);
    for (const box of inspection.canvasOf(inspection.tree)?.descendants() ?? []) {
      const [inner] = box.children;
      if (!inner || inner.owner !== inner) continue;
      const home = inner.tree.nesting && box.canvas.scopes().at(-inner.tree.nesting)?.tree;
      if (home)
        this.homecoming.set(
          home,
          (this.homecoming.get(home) ?? new Map<string, PatchTree>()).set(inner.name.replace(/\.pd$/, ''), inner.tree),
        );
      else this.needsCompanions ||= inner.folder.endsWith(COMPANION_SUFFIX);
    }
  }

  rewrite(tree: PatchTree): PatchTree {
    const canvas = this.inspection.canvasOf(tree);
    const isRemark = ({ kind }: BoxNode) => kind === 'comment' && !this.keepsNumbers;
    const kept = [...tree.boxes.keys()].filter((index) => !isRemark(tree.boxes[index]));
    const keptBefore = new Map(kept.map((index, rank) => [index, rank]));
    const newIndex = (index: number) => keptBefore.get(index) ?? kept.length;
    const orders = new Map([...portOrders(canvas, 'inlets'), ...portOrders(canvas, 'outlets')]);
    const nodes = kept.map((index) => tree.boxes[index]);
    const definitions = [...tree.definitions, ...(this.homecoming.get(tree) ?? [])];
    const rewritten: PatchTree = {
      ...tree,
      boxes: nodes.map((node) => ({
        ...this.inspection.keepingMeaning(node, this.box(node), 'patch'),
        x: orders.get(node),
      })),
      cords: this.cords(tree, newIndex),
      definitions: new Map(definitions.map(([name, body]) => [name, this.rewrite(body)])),
      directives: this.directives(tree),
      remarks: [
        ...(tree.remarks ?? []).map(({ text, before }) => ({ text, before: before < 0 ? before : newIndex(before) })),
        ...(this.keepsNumbers ? [] : remarksOf(tree.boxes)),
      ],
    };
    const { mayMove, mayName } = this.keepsNumbers
      ? { mayMove: [], mayName: [] }
      : allowedRewritesIn(tree, this.inspection);
    this.rewrites.set(rewritten, { mayMove: kept.map((i) => mayMove[i]), mayName: kept.map((i) => mayName[i]) });
    return rewritten;
  }

  private directives(tree: PatchTree): PatchTree['directives'] {
    const kept = tree.directives.filter(([kind, , path]) => {
      if (kind === 'coords') return tree.boxes.some(({ kind }) => kind === 'array' || kind === 'scalar');
      if (kind !== 'declare') return kind === 'struct';
      return this.needsCompanions || typeof path !== 'string' || !path.endsWith(COMPANION_SUFFIX);
    });
    const statement = dialectStatement(this.inspection.canvasOf(tree), 'patch');
    return statement ? [statement, ...kept] : kept;
  }

  private box(node: BoxNode): BoxNode {
    if (node.kind === 'subpatch') {
      // Pd takes any first word in a subpatch's box.
      const words = node.words[0] === 'graph' ? node.words : ['pd', ...node.words.slice(1)];
      return { ...node, words, body: this.rewrite(node.body) };
    }
    return node.kind === 'object' && this.inspection.boxOf(node)?.attributes.length ? withAttributes(node) : node;
  }

  /** With `=>` from one outlet to all of a `[dac~]`, and with the names of parameter inlets. */
  private cords(tree: PatchTree, newIndex: (index: number) => number): CordNode[] {
    const { at } = tree;
    const wires = this.inspection.wiresOf(tree).sort((a, b) => a.from - b.from || a.outlet - b.outlet);
    const cords: CordNode[] = [];
    for (let next = 0; next < wires.length;) {
      const { from, outlet, to, inlet } = wires[next];
      const [source, sink] = [from, to].map((index) => this.inspection.boxOf(tree.boxes[index]));
      const feedsAll = wiresToAllChannels(wires, next, source, sink);
      const [name, port] = sink?.inletPorts[inlet] ?? [];
      const isNamed = inlet > 0 && port?.kind === 'dual' && /^[a-z]+$/.test(name ?? '') && sink?.name.match(/^\w/);
      const usesAllOutlets = feedsAll > 0 && (source?.outletPorts.length === 1 || wires[next + 1].outlet !== outlet);
      cords.push({
        arrow: feedsAll ? '=>' : '->',
        from: { box: newIndex(from), port: usesAllOutlets ? undefined : outlet, at },
        to: { box: newIndex(to), port: feedsAll ? undefined : isNamed ? name : inlet, at },
      });
      next += feedsAll || 1;
    }
    return cords;
  }
}

export function toPatch(inspection: PatchInspection): string {
  const rewriter = new Rewriter(inspection);
  const tree = rewriter.rewrite(inspection.tree);
  return printPatch(tree, (inner) => rewriter.rewrites.get(inner) ?? { mayMove: [], mayName: [] });
}
