/** Builds a patch without running it, to learn each box's ports and where each cord really goes. */
import type { BoxNode, PatchTree } from '../../../parser/tree.ts';
import { DEFAULT_RATE, type EngineOptions, type EngineSettings, type PatchSource } from '../../engine/patch/options.ts';
import { createContext, openPatch } from '../../engine/patch/open.ts';
import { lookUpAbstraction, unaskedLibraries } from '../../engine/patch/lookup.ts';
import { LIBRARY_FOLDER } from '../../engine/patch/sources.ts';
import { addBox } from '../../engine/patch/create-box.ts';
import type { LiveBox } from '../../engine/patch/live-box.ts';
import type { Cord, LiveCanvas } from '../../engine/patch/live-canvas.ts';
import type { EngineContext } from '../../engine/patch/context.ts';
import { countChannels } from '../../engine/signal/count-channels.ts';

export type InspectOptions = EngineSettings & Pick<EngineOptions, 'catalogue' | 'environment' | 'onWarning'>;

/** A cord by the numbers of its boxes and ports. */
export interface Wire extends Pick<Cord, 'share' | 'bundle'> {
  readonly from: number;
  readonly outlet: number;
  readonly to: number;
  readonly inlet: number;
  readonly isSignal: boolean;
  /** How many its outlet gives. */
  readonly channels: number;
}

export class PatchInspection {
  readonly tree: PatchTree;
  readonly context: EngineContext;
  /** Of each tree, the first copy that was opened. */
  private readonly canvases = new Map<PatchTree, LiveCanvas>();
  private readonly boxes = new Map<BoxNode, LiveBox>();
  private readonly root: LiveCanvas;
  private readonly outletChannels: ReadonlyMap<LiveBox, readonly number[]>;
  private isQuiet = false;

  private constructor(source: PatchSource, options: InspectOptions) {
    const onWarning: InspectOptions['onWarning'] = (warning) => this.isQuiet || options.onWarning?.(warning);
    this.context = createContext({ ...options, onWarning, rate: DEFAULT_RATE, set: undefined });
    this.root = openPatch(this.context, source);
    this.tree = this.root.tree;
    this.outletChannels = countChannels(this.root);
    this.visit(this.root);
  }

  /** The boxes exist only while `use` runs. Throws a `PatchError` if the patch has errors. */
  static of<Result>(
    source: PatchSource,
    options: InspectOptions,
    use: (inspection: PatchInspection) => Result,
  ): Result {
    const inspection = new PatchInspection(source, options);
    try {
      inspection.context.reporter.throwIfErrors();
      inspection.openUnusedDefinitions();
      return use(inspection);
    } finally {
      inspection.root.dispose();
    }
  }

  canvasOf(tree: PatchTree): LiveCanvas | undefined {
    return this.canvases.get(tree);
  }

  /** Undefined for a box that could not be created. */
  boxOf(node: BoxNode): LiveBox | undefined {
    const box = this.boxes.get(node);
    return box?.instance ? box : undefined;
  }

  /** A rewritten box, with the prefix of its library wherever its name alone could mean another's in that format. */
  keepingMeaning(original: BoxNode, node: BoxNode, format: PatchTree['format']): BoxNode {
    const box = this.boxOf(original);
    const { name, library } = box ?? {};
    if (node.kind !== 'object' || !box || !library || name === undefined || library.rank === 'user') return node;
    const candidates = new Set(unaskedLibraries(this.context.catalogue, name, format).filter((one) => one.has(name)));
    const [usual] = candidates;
    // Ours need no prefix in a .patch file. Any other shared name would get a warning.
    const isPlain = usual === library && (candidates.size === 1 || library.name === 'pd' || library.name === 'extra');
    const isOurs = usual === library && library.name === 'tildeflow' && format === 'patch';
    if (node.words[0] === name)
      return isPlain || isOurs ? node : { ...node, words: node.words.with(0, `${library.name}/${name}`) };
    const isHidden = lookUpAbstraction(box.canvas, name)?.tree.at.file.startsWith(LIBRARY_FOLDER) === false;
    const isAsked = box.canvas.askedLibraries().some((other) => other.has(name));
    const dropsPrefix = isOurs && node.words[0] === `tildeflow/${name}` && !isHidden && !isAsked;
    return dropsPrefix ? { ...node, words: node.words.with(0, name) } : node;
  }

  /** The cords that hold, and as written, those at boxes that could not be created. */
  wiresOf(tree: PatchTree): Wire[] {
    const canvas = this.canvases.get(tree);
    const indexOf = new Map(canvas?.boxes.map((box, index) => [box, index]));
    const live = (canvas?.cords ?? []).map(({ from, outlet, to, inlet, cut, share, bundle }) => {
      const ends = { from: indexOf.get(from) ?? 0, outlet, to: indexOf.get(to) ?? 0, inlet };
      return { ...ends, isSignal: !cut, channels: this.outletChannels.get(from)?.[outlet] ?? 1, share, bundle };
    });
    const unchecked = tree.cords.flatMap(({ from, to }) => {
      const ends = [tree.boxes[from.box], tree.boxes[to.box]];
      const [source, sink] = ends.map((node) => this.boxOf(node));
      if ((source && sink) || ends.some(({ kind }) => ['comment', 'array', 'scalar'].includes(kind))) return [];
      const numberOf = (port: number | string = 0, ports: LiveBox['inletPorts'] = []) =>
        typeof port === 'number' ? port : Math.max(0, ports.map(([name]) => name).indexOf(port));
      const [outlet, inlet] = [numberOf(from.port, source?.outletPorts), numberOf(to.port, sink?.inletPorts)];
      const [name] = ends[0].kind === 'object' ? ends[0].words : [];
      const looksLikeSignal = typeof name === 'string' && name.endsWith('~');
      const isSignal = source ? (source.outletPorts[outlet]?.[1].kind ?? 'control') !== 'control' : looksLikeSignal;
      return [{ from: from.box, outlet, to: to.box, inlet, isSignal, channels: 1 }];
    });
    // [voices] adds boxes of its own to each copy.
    return [...live.filter(({ from, to }) => Math.max(from, to) < tree.boxes.length), ...unchecked];
  }

  private visit(canvas: LiveCanvas): void {
    if (this.canvases.has(canvas.tree)) return;
    this.canvases.set(canvas.tree, canvas);
    for (const box of canvas.boxes) this.visitBox(box);
  }

  private visitBox(box: LiveBox): void {
    this.boxes.set(box.node, box);
    for (const child of box.children) this.visit(child);
  }

  private openUnusedDefinitions(): void {
    this.isQuiet = true;
    for (const [{ definitions }, canvas] of this.canvases) {
      for (const [name, body] of definitions) {
        if (this.canvases.has(body)) continue;
        this.visitBox(addBox(canvas, { kind: 'object', words: [name], attributes: [], at: body.at }));
      }
    }
  }
}
