import { type Dialect, PD_OF_PATCHES, statedDialect, USUAL_DIALECT } from '../../../parser/compatibility.ts';
import type { PatchTree, Word } from '../../../parser/tree.ts';
import type { Canvas } from '../../authoring/box.ts';
import type { Library } from '../../authoring/declaration.ts';
import type { Atoms, Receiver } from '../../authoring/messages.ts';
import type { Link } from '../messages/fan-out.ts';
import type { LiveBox } from './live-box.ts';
import { Param } from './param.ts';
import type { EngineContext } from './context.ts';

export interface Cord {
  readonly from: LiveBox;
  outlet: number;
  readonly to: LiveBox;
  inlet: number;
  /** Undoes a message cord. A signal cord has none. */
  readonly cut?: { readonly link: Link; readonly outlet: LiveBox['outlets'][number] };
  /** From `=>`: it is one of `count` cords from one outlet, which share out its channels. */
  readonly share?: { readonly index: number; readonly count: number };
  /** From `=>`: it is one of the cords from these outlets, whose channels arrive side by side and are not added. */
  readonly bundle?: readonly number[];
}

/** How a canvas comes to be. Only a patch or an abstraction has `own`: a subpatch uses its parent's. */
export interface CanvasOrigin {
  readonly name: string;
  readonly tree: PatchTree;
  readonly holder?: LiveBox;
  /** Its number within a clone. */
  readonly copy?: number;
  readonly own?: {
    readonly args: Atoms;
    readonly folder: string;
    /** The canvas in whose text this one is defined, if it is not a file. */
    readonly definedIn?: LiveCanvas;
  };
}

/** A patch, subpatch or abstraction in a running engine: its boxes, its cords and its scope. */
export class LiveCanvas implements Canvas {
  readonly name: string;
  readonly tree: PatchTree;
  readonly holder: LiveBox | undefined;
  readonly parent: LiveCanvas | undefined;
  readonly owner: LiveCanvas;
  readonly args: Atoms;
  readonly dollarZero: number;
  readonly folder: string;
  /** Whose rules its file follows. */
  readonly dialect: Dialect;
  /** The Pd that its boxes follow: that of its file, or an older one that the settings ask for. */
  readonly pdVersion: number;
  /** How many canvases are above it. */
  readonly depth: number;
  readonly boxes: LiveBox[] = [];
  cords: Cord[] = [];
  readonly params = new Map<string, Param>();
  /** From `declare -path`. */
  readonly declaredFolders: string[] = [];
  /** The same by each path as it was written. */
  readonly declaredPaths = new Map<string, readonly string[]>();
  readonly declaredLibraries: Library[] = [];
  /** Declared with `-lib`, and unknown to us. */
  readonly missingLibraries = new Set<string>();
  /** Its `inlet` and `outlet` boxes, with and without tilde, in the order of its holder's ports. */
  portals: { inlets: LiveBox[]; outlets: LiveBox[] } = { inlets: [], outlets: [] };
  /** Boxes that Pd does not count among the canvas's own, such as the templates that a file brings. */
  readonly hidden: LiveBox[] = [];
  /** The canvas whose params and definitions are visible from this one. */
  private readonly outerScope: LiveCanvas | undefined;
  private readonly copy: number | undefined;
  private readonly ranks = new Map<string, number>();
  private readonly clearCallbacks: (() => void)[] = [];
  private readonly cleanUps: (() => void)[] = [];
  private madeReceiver: Receiver | undefined;

  constructor(
    readonly context: EngineContext,
    { name, tree, holder, copy, own }: CanvasOrigin,
    private readonly makeReceiver: (canvas: LiveCanvas) => Receiver,
  ) {
    this.name = name;
    this.tree = tree;
    this.holder = holder;
    this.copy = copy;
    this.parent = holder?.canvas;
    this.depth = this.parent ? this.parent.depth + 1 : 0;
    this.owner = own ? this : this.parent!.owner;
    this.args = own?.args ?? this.owner.args;
    this.folder = own?.folder ?? this.owner.folder;
    this.dollarZero = own ? context.nextDollarZero++ : this.owner.dollarZero;
    this.outerScope = own ? own.definedIn : this.parent;
    this.dialect = statedDialect(tree) ?? this.outerScope?.dialect ?? USUAL_DIALECT[tree.format];
    // An object that is written as a patch follows the patch that uses it.
    const ofPatches = this.parent && context.sources.libraryOf(tree) ? this.parent.pdVersion : PD_OF_PATCHES;
    this.pdVersion = Math.min(this.dialect === 'patch' ? ofPatches : this.dialect, context.pdVersion);
    for (const node of tree.boxes) if (node.kind === 'param') this.params.set(node.name, new Param(node));
  }

  get receiver(): Receiver {
    return (this.madeReceiver ??= this.makeReceiver(this));
  }

  get saved(): readonly (readonly Word[])[] {
    const records = this.holder?.saved ?? [];
    if (this.copy === undefined) return records;
    // A clone saves `set N` before the records of its Nth copy. A copy that is being opened is not yet in the list.
    const { children } = this.holder!;
    const index = children.includes(this) ? children.indexOf(this) : children.length;
    let current: Word = 0;
    return records.filter(([selector, number]) => {
      if (selector === 'set') current = number;
      return selector !== 'set' && current === index;
    });
  }

  get place(): string {
    return this.holder ? this.holder.place + (this.copy === undefined ? '' : `#${this.copy}`) : '';
  }

  /** ` in [pd inner] in [pd outer]`, up to the file. */
  get location(): string {
    return this.owner === this ? '' : ` in ${this.holder!.label}${this.parent!.location}`;
  }

  nextRank(classKey: string): number {
    const rank = this.ranks.get(classKey) ?? 0;
    this.ranks.set(classKey, rank + 1);
    return rank;
  }

  /** This canvas and those around it in the text, innermost first. */
  scopes(): LiveCanvas[] {
    return [this, ...(this.outerScope?.scopes() ?? [])];
  }

  findParam(name: string): Param | undefined {
    return this.params.get(name) ?? this.outerScope?.findParam(name);
  }

  searchFolders(): string[] {
    return [...this.inheritedFolders(), this.folder, ...this.context.environment.searchPaths];
  }

  /** Those that the patch declares, innermost first, then those of the settings. */
  askedLibraries(): Library[] {
    const { options, catalogue } = this.context;
    const outer = this.parent?.askedLibraries() ?? options.libraries?.flatMap((name) => catalogue.library(name) ?? []);
    return [...this.declaredLibraries, ...(outer ?? [])];
  }

  private inheritedFolders(): string[] {
    return [...this.declaredFolders, ...(this.parent?.inheritedFolders() ?? [])];
  }

  /** Every box in this canvas and in those inside it. */
  *descendants(): Generator<LiveBox> {
    for (const box of this.boxes) {
      yield box;
      for (const child of box.children) yield* child.descendants();
    }
  }

  /** Abstractions and clones first, however deep in subpatches they sit; then subpatches; then this canvas's own boxes. */
  loadbang(): void {
    this.loadbangAbstractions();
    this.loadbangOwn();
  }

  private innerCanvases(): LiveCanvas[] {
    return this.boxes.flatMap((box) => box.children);
  }

  private loadbangAbstractions(): void {
    for (const inner of this.innerCanvases()) {
      if (inner.owner === inner) inner.loadbang();
      else inner.loadbangAbstractions();
    }
  }

  private loadbangOwn(): void {
    for (const inner of this.innerCanvases()) if (inner.owner !== inner) inner.loadbangOwn();
    for (const box of this.boxes) box.instance?.loadbang?.();
  }

  onClear(callback: () => void): void {
    this.clearCallbacks.push(callback);
  }

  onDispose(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  removeCords(shouldRemove: (cord: Cord) => boolean): void {
    for (const { cut } of this.cords.filter(shouldRemove)) {
      if (cut) cut.outlet.detach(cut.link);
      else this.context.isGraphStale = true;
    }
    this.cords = this.cords.filter((cord) => !shouldRemove(cord));
  }

  clear(): void {
    this.removeCords(() => true);
    this.context.boxCount -= this.boxes.length;
    if (this.boxes.length > 0) this.context.isGraphStale = true;
    for (const box of this.boxes.splice(0)) box.dispose();
    this.ranks.clear();
    for (const callback of this.clearCallbacks) callback();
  }

  dispose(): void {
    this.clear();
    for (const box of this.hidden.splice(0)) box.dispose();
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }
}
