/** Rewrites a tree with only what Pd has, plus notes from which we read the rest back. */
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import { NOTE, notes, writtenWords } from '../../../parser/pd/notes.ts';
import { printPd } from '../../../parser/pd/print.ts';
import {
  type BoxNode,
  COMMA,
  type ParamNode,
  type PatchTree,
  type Position,
  SEMI,
  type Word,
} from '../../../parser/tree.ts';
import type { LiveCanvas } from '../../engine/patch/live-canvas.ts';
import { classOf, patchesItself } from './allowed-rewrites.ts';
import { dialectStatement } from './dialect.ts';
import { type Lowered, lowerBox } from './lower-box.ts';
import { PdCanvas } from './pd-canvas.ts';
import { isInPd } from './pd-objects.ts';
import { connectWires } from './snakes.ts';
import { type Broadcast, cueStandIn, declaration, paramRouter, paramStandIn } from './stand-ins.ts';
import type { PatchInspection, Wire } from '../inspect/inspection.ts';

/** Such a box names its abstraction in an argument. */
const holdsCopies = (name: string): boolean => name === 'clone' || name === 'voices';

/** `song.pd` keeps its abstractions in `song-patches/`. */
export const COMPANION_SUFFIX = '-patches';

export interface PdFiles {
  readonly text: string;
  /** The abstractions that the patch needs as `.pd` files, by path from its folder. */
  readonly companions: ReadonlyMap<string, string>;
}

interface Companion {
  readonly name: string;
  readonly nesting?: number;
}

const commentWords = (text: string): Word[] =>
  (text.match(/[,;]|[^\s,;]+/g) ?? []).map((word) => (word === ',' ? COMMA : word === ';' ? SEMI : word));

/** Lines of comment that stand together are one comment in Pd. */
function paragraphs({ remarks = [] }: PatchTree): { words: Word[]; before: number }[] {
  const all: { words: Word[]; before: number }[] = [];
  for (const { text, before, continues } of remarks) {
    const [words, last] = [commentWords(text), all.at(-1)];
    if (continues && last?.before === before && words.length > 0) last.words = last.words.concat(words);
    else all.push({ words, before });
  }
  return all.filter(({ words }) => words.length > 0);
}

/** For the first box of each stretch of one named chain, how many boxes that has. */
function chainLengths(boxes: readonly BoxNode[]): Map<number, number> {
  const lengths = new Map<number, number>();
  let start = 0;
  boxes.forEach(({ chain }, index) => {
    if (chain !== boxes[start].chain) start = index;
    if (chain !== undefined) lengths.set(start, index - start + 1);
  });
  return lengths;
}

class Lowerer {
  readonly companions = new Map<PatchTree, Companion>();
  private readonly keepsNumbers: boolean;

  constructor(
    private readonly inspection: PatchInspection,
    private readonly onWarning?: (warning: Diagnostic) => void,
  ) {
    this.keepsNumbers = patchesItself(inspection.tree);
    this.findCompanions(inspection.tree);
  }

  private warn(at: Position, message: string, hint?: string): void {
    this.onWarning?.({ severity: 'warning', message, at, hint });
  }

  private findCompanions(tree: PatchTree): void {
    const nesting = this.inspection.canvasOf(tree)?.scopes().length;
    for (const [name, body] of tree.definitions) this.addCompanion(name, body, nesting);
    for (const node of tree.boxes) {
      const inner = this.inspection.boxOf(node)?.children[0];
      const isDefinition = inner && inner.scopes().length > 1;
      if (node.kind === 'subpatch') this.findCompanions(node.body);
      else if (inner?.tree.format === 'patch' && !isDefinition && inner.folder !== '(library)') {
        const live = inner.holder;
        const written =
          live && holdsCopies(live.name)
            ? live.args.find((atom) => typeof atom === 'string' && !atom.startsWith('-'))
            : live?.name;
        this.addCompanion(typeof written === 'string' ? written : inner.name, inner.tree);
      }
    }
  }

  private addCompanion(wanted: string, tree: PatchTree, nesting?: number): void {
    if (this.companions.has(tree)) return;
    const taken = new Set([...this.companions.values()].map(({ name }) => name.toLowerCase()));
    const isFree = (name: string) =>
      !taken.has(name.toLowerCase()) && !isInPd(name) && !this.inspection.context.catalogue.has(name);
    const stem = wanted.replace(/^.*[\\/]/, '');
    let name = stem;
    for (let count = 2; !isFree(name); count++) name = `${stem}-${count}`;
    if (name !== wanted)
      this.warn(tree.at, `[${wanted}] becomes [${name}]`, 'Any noise inside it gets another stream.');
    this.companions.set(tree, { name, nesting });
    this.findCompanions(tree);
  }

  /** Definitions have a `$0` of their own, so the params that they may use travel under a global name. */
  private broadcast(param: ParamNode, canvas: LiveCanvas | undefined): Broadcast {
    const home = canvas?.scopes().find(({ params }) => params.get(param.name)?.node === param);
    const isGlobal = home && !home.owner.parent && home.tree.definitions.size > 0;
    const name = `param-${param.name}`;
    return { param, channel: isGlobal ? name : { kind: 'dollar', text: `$0-${name}` } };
  }

  /** The box under the name of its companion file. */
  private renamed(node: BoxNode): BoxNode {
    const live = this.inspection.boxOf(node);
    const companion = live?.children[0] && this.companions.get(live.children[0].tree);
    if (!live || !companion || node.kind !== 'object') return node;
    const isName = (word: Word, i: number) => i > 0 && typeof word === 'string' && !word.startsWith('-');
    const index = holdsCopies(classOf(live)) ? node.words.findIndex(isName) : 0;
    return index < 0 ? node : { ...node, words: node.words.with(index, companion.name) };
  }

  private box(tree: PatchTree, index: number, inward: readonly Wire[]): [BoxNode, Lowered['helpers'], Word[]?] {
    const canvas = this.inspection.canvasOf(tree);
    const node = this.inspection.keepingMeaning(tree.boxes[index], this.renamed(tree.boxes[index]), 'pd');
    if (node.kind === 'param') return [PdCanvas.standIn(paramStandIn(this.broadcast(node, canvas))), []];
    if (node.kind === 'cue') return [PdCanvas.standIn(cueStandIn(node)), []];
    if (node.kind === 'subpatch') return [{ ...node, body: this.lower(node.body) }, []];
    const { words, helpers } = lowerBox(node, {
      live: this.inspection.boxOf(tree.boxes[index]),
      signalInlets: inward.flatMap(({ inlet, isSignal }) => (isSignal ? inlet : [])),
      selectors: inward.flatMap(({ from, inlet }) => {
        const source = tree.boxes[from];
        return inlet === 0 && source.kind === 'message' ? source.words.slice(0, 1) : [];
      }),
      broadcastOf: (name) => {
        const param = canvas?.findParam(name);
        return param && this.broadcast(param.node, canvas);
      },
      warn: (message, hint) => this.warn(node.at, message, hint),
    });
    const written = writtenWords(node);
    const isAsWritten = written.length === words.length && written.every((word, i) => word === words[i]);
    const needsNote = !isAsWritten && (node.kind === 'object' || node.kind === 'message');
    const box = node.kind === 'object' ? { ...node, words, attributes: [] } : { ...node, words };
    return [box, helpers, needsNote ? notes.text(node) : undefined];
  }

  /** Here each param of an abstraction is an inlet, and a message to its first inlet. */
  private addParamInlets(tree: PatchTree, pd: PdCanvas, firstInlet: number | undefined): void {
    const canvas = this.inspection.canvasOf(tree);
    const params = tree.boxes.flatMap((node, index) => (node.kind === 'param' ? [{ node, index }] : []));
    if (params.length === 0 || !canvas?.parent) return;
    const inlets = params.map(({ node, index }) => {
      const inlet = pd.add({ kind: 'object', words: ['inlet', NOTE, node.name], attributes: [], at: node.at });
      pd.connect({ from: inlet, outlet: 0, to: index, inlet: 0 });
      return inlet;
    });
    const router = pd.add(PdCanvas.standIn(paramRouter(params.map(({ node }) => this.broadcast(node, canvas)))));
    const outlet = canvas.portals.inlets[0]?.name === 'inlet~' ? 1 : 0;
    pd.connect({ from: firstInlet ?? inlets[0], outlet, to: router, inlet: 0 });
  }

  lower(tree: PatchTree, searchPath?: string): PatchTree {
    const pd = new PdCanvas(tree);
    const { inlets = [], outlets = [] } = this.inspection.canvasOf(tree)?.portals ?? {};
    const orders = new Map([inlets, outlets].flatMap((boxes) => boxes.map(({ node }, i) => [node, i] as const)));
    const wires = this.inspection.wiresOf(tree);
    const inward = tree.boxes.map((): Wire[] => []);
    for (const wire of wires) inward[wire.to].push(wire);
    const lengths = chainLengths(tree.boxes);
    let hasNotes = lengths.size > 0 || tree.boxes.some(({ kind }) => kind === 'param' || kind === 'cue');
    const helpers = tree.boxes.map((node, index) => {
      const [box, helpers, textNote] = this.box(tree, index, inward[index]);
      const nameNote = lengths.has(index) ? [notes.name(node.chain ?? '', lengths.get(index) ?? 0)] : [];
      hasNotes ||= textNote !== undefined;
      pd.add(box, [...nameNote, ...(textNote ? [textNote] : [])], orders.get(node));
      return helpers;
    });
    connectWires(pd, wires, tree.at);
    helpers.forEach((own, to) => {
      for (const [standIn, inlet] of own) pd.connect({ from: pd.add(PdCanvas.standIn(standIn)), outlet: 0, to, inlet });
    });
    this.addParamInlets(tree, pd, inlets[0] && tree.boxes.indexOf(inlets[0].node));
    if (searchPath) pd.add(PdCanvas.standIn(declaration(searchPath)));

    for (const { words, before } of paragraphs(tree)) {
      const comment = this.keepsNumbers ? notes.remark(words) : words;
      if (before > 0 && before < tree.boxes.length) pd.addRemark(comment, before);
      else pd.addHeading(comment);
    }
    const { nesting } = this.companions.get(tree) ?? {};
    if (nesting) pd.addHeading(notes.patch(nesting));
    const statement = dialectStatement(this.inspection.canvasOf(tree), 'pd');
    if (statement) pd.addHeading(notes.dialect(statement));
    if (hasNotes && tree === this.inspection.tree) pd.addHeading(notes.about());
    return pd.finish([...(searchPath ? [['declare', '-path', searchPath]] : []), ...tree.directives]);
  }
}

/** `name` is that of the file to be written, without its extension. */
export function toPd(inspection: PatchInspection, name: string, onWarning?: (warning: Diagnostic) => void): PdFiles {
  const lowerer = new Lowerer(inspection, onWarning);
  const folder = name + COMPANION_SUFFIX;
  const text = printPd(lowerer.lower(inspection.tree, lowerer.companions.size > 0 ? folder : undefined));
  const companions = [...lowerer.companions].map(([tree, { name }]): [string, string] => [
    `${folder}/${name}.pd`,
    printPd(lowerer.lower(tree)),
  ]);
  return { text, companions: new Map(companions) };
}
