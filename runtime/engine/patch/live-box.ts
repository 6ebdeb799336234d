import type { BoxNode, Position, Word } from '../../../parser/tree.ts';
import { formatWord } from '../../../parser/words.ts';
import {
  type Blocking,
  type Box,
  type Canvas,
  type Clock,
  type Instance,
  type NamedReceivers,
  type Outlet,
  type OtherBox,
  TICKS_PER_MILLISECOND,
} from '../../authoring/box.ts';
import type { Library, ObjectDeclaration, Port } from '../../authoring/declaration.ts';
import type { Atom, Atoms, Methods, Receiver, Value } from '../../authoring/messages.ts';
import { add, mul } from '../../dsp/control/operations.ts';
import { type Inlets, receiverOf } from '../messages/dispatch.ts';
import type { FanOut } from '../messages/fan-out.ts';
import type { ErrorSource } from '../messages/budget.ts';
import { hintToRaise } from '../messages/limits.ts';
import { ScheduledClock } from '../messages/scheduler.ts';
import { StoredBuffer } from '../memory/buffer.ts';
import { expandWord } from './expand.ts';
import type { LiveCanvas } from './live-canvas.ts';
import { peerOf, peersReachedBy } from './peer.ts';
import { blockingAt } from './structure/block.ts';
import type { EngineContext } from './context.ts';

/** What these cost, in plain messages, so that a loop of them ends as soon as any other. */
const [STEPS_PER_WARNING, STEPS_PER_NEW_SYMBOL] = [40, 30];
/** A line of output is a system call. This still lets a patch print a million at once. */
const stepsToWrite = (line: string): number => 40 + (line.length >> 3);

export type NamedPort = readonly [name: string, port: Port];

/** An attribute as written, with its values filled in. */
export interface GivenAttribute {
  readonly name: string;
  readonly words: readonly Word[];
  readonly values: Atoms;
  readonly at: Position;
}

/** What is known of a box before it is created. */
export interface BoxText {
  readonly node: BoxNode;
  readonly name: string;
  readonly words: readonly Word[];
  readonly args: Atoms;
  readonly attributes: readonly GivenAttribute[];
}

const NONE: readonly never[] = [];
const LONGEST_LABEL = 60;

/** A box in a running patch. One with no ports and no instance is inert: a comment, or a box that failed. */
export class LiveBox implements Box, ErrorSource, Inlets {
  readonly node: BoxNode;
  readonly name: string;
  readonly words: readonly Word[];
  readonly args: Atoms;
  readonly attributes: readonly GivenAttribute[];
  readonly context: EngineContext;
  /** Its place among its canvas's boxes of the same class and chain. */
  readonly rank: number;
  inletPorts: readonly NamedPort[] = NONE;
  outletPorts: readonly NamedPort[] = NONE;
  outlets: readonly FanOut[] = NONE;
  instance: Instance | undefined;
  /** Where its object comes from. A box of the user's own abstraction has none. */
  library: Library | undefined;
  /** Its clocks stay set, but do nothing. */
  isDeleted = false;
  /** The canvas of a subpatch or abstraction, or the copies of a clone. */
  children: readonly LiveCanvas[] = NONE;
  readonly buffers: StoredBuffer[] = [];
  protected receivers: (Receiver | undefined)[] = [];
  private cleanUps: Set<() => void> | undefined;

  constructor(
    readonly canvas: LiveCanvas,
    text: BoxText,
    readonly declaration?: ObjectDeclaration,
  ) {
    ({ node: this.node, name: this.name, words: this.words, args: this.args, attributes: this.attributes } = text);
    this.context = canvas.context;
    this.rank = canvas.nextRank(this.classKey);
  }

  private get classKey(): string {
    return `${this.node.chain ?? ''}:${this.declaration?.name ?? this.name}`;
  }

  get place(): string {
    return `${this.canvas.place}/${this.classKey}:${this.rank}`;
  }

  get saved() {
    return ('saved' in this.node && this.node.saved) || NONE;
  }

  get position() {
    return [this.node.x ?? 0, this.node.y ?? 0] as const;
  }

  get rate() {
    return this.context.options.rate;
  }

  get seed() {
    return this.context.options.seed;
  }

  get pdVersion() {
    return this.canvas.pdVersion;
  }

  get compatibility() {
    return Math.min(this.pdVersion, this.context.compatibility);
  }

  get isExact() {
    return this.context.options.exact ?? false;
  }

  get followsPd() {
    return this.canvas.dialect !== 'patch';
  }

  get environment() {
    return this.context.environment;
  }

  get tables() {
    return this.context.tables;
  }

  get canvases() {
    return this.context.canvases;
  }

  get inletCount(): number {
    return this.inletPorts.length;
  }

  /** The box as its author would recognise it. */
  get label(): string {
    const { node } = this;
    if (node.kind === 'param') return `param ${node.name}`;
    if (node.kind === 'cue') return 'at';
    const whole = node.words.slice(0, LONGEST_LABEL).map(formatWord).join(' ');
    const text = whole.length > LONGEST_LABEL ? `${whole.slice(0, LONGEST_LABEL)}…` : whole;
    if (node.kind === 'message') return `(${text})`;
    return node.kind === 'object' || node.kind === 'subpatch' ? `[${text}]` : `[${node.kind} ${text}]`;
  }

  attribute(name: string): Atom | undefined {
    return this.attributes.findLast((attribute) => attribute.name === name)?.values[0];
  }

  expand(word: Word, args?: Atoms): Atom {
    const atom = expandWord(word, this.canvas, args, this);
    this.context.budget.count(typeof word === 'object' && typeof atom === 'string' ? STEPS_PER_NEW_SYMBOL : 1);
    return atom;
  }

  follow(word: Word | undefined, follower: (value: number | string) => void): void {
    const param = typeof word === 'object' && word.kind === 'param' ? this.canvas.findParam(word.name) : undefined;
    if (param) this.untilDeleted(param.follow(follower));
  }

  blocking(): Blocking {
    return blockingAt(this.canvas);
  }

  // While a handler is traced, these two give traced values, on which plain arithmetic ends the trace.

  now(): number {
    return this.context.scheduler.time() as number;
  }

  sampleAfter(milliseconds: Value): number {
    return this.context.timeline.sampleAt(add(this.now(), mul(milliseconds, TICKS_PER_MILLISECOND))) as number;
  }

  clock(callback: () => void): Clock {
    return new ScheduledClock(this.context.scheduler, callback, this);
  }

  channel(name: string): FanOut {
    return this.context.channel(name);
  }

  listen(name: string, methods: Methods): () => void {
    const channel = this.channel(name);
    const link = channel.attach(receiverOf(methods, this), this, 'first');
    return this.untilDeleted(() => channel.detach(link));
  }

  /** Runs `cleanUp` once: when the box is deleted, or when the returned function is called. */
  untilDeleted(cleanUp: () => void): () => void {
    const cleanUps = (this.cleanUps ??= new Set()).add(cleanUp);
    return () => void (cleanUps.delete(cleanUp) && cleanUp());
  }

  inlet(index: number): Receiver {
    return (this.receivers[index] ??= receiverOf(this.methodsOf(index), this, index === 0 ? this : undefined));
  }

  protected methodsOf(index: number): Methods {
    return this.instance?.inlets?.[index] ?? {};
  }

  /** For when the ports have changed. Cords that are there keep their receivers. */
  forgetReceivers(): void {
    this.receivers = [];
  }

  peers(source?: Outlet | NamedReceivers): OtherBox[] {
    return source ? peersReachedBy(source) : this.canvas.boxes.map((box) => peerOf(box));
  }

  shared<Shared>(make: () => Shared): Shared {
    return this.context.shared(make);
  }

  allocate(length: number): StoredBuffer {
    const buffer = new StoredBuffer(this.context.arena, this, length);
    this.buffers.push(buffer);
    return buffer;
  }

  findFile(name: string, from: Canvas = this.canvas): string | undefined {
    const folders = [...(from as LiveCanvas).searchFolders(), ...(this.environment.fallbackPaths ?? [])];
    return this.context.sources.locate([name], folders);
  }

  spend(steps: number): void {
    this.context.budget.spend(steps, this);
  }

  spendLater(steps: number): void {
    this.context.budget.chargeLater(steps);
  }

  checkAtomCount(count: number): void {
    const { atoms } = this.context.limits;
    if (count > atoms) this.refuse(`it would hold over ${atoms} atoms`, hintToRaise('atoms'));
  }

  print(line: string): void {
    this.context.budget.chargeLater(stepsToWrite(line));
    this.context.options.onPrint?.(line);
  }

  post(line: string): void {
    this.context.budget.chargeLater(stepsToWrite(line));
    this.context.options.onPost?.(line);
  }

  warn(message: string, hint?: string): void {
    this.context.budget.chargeLater(STEPS_PER_WARNING);
    this.context.reporter.report({ severity: 'warning', message: this.about(message), at: this.node.at, hint });
  }

  /** Reports a mistake in the box's text, which stops the patch from starting. */
  reject(message: string, hint?: string, at = this.node.at): void {
    this.context.reporter.report({ severity: 'error', message: this.about(message), at, hint });
  }

  refuse(message: string, hint?: string): never {
    return this.context.refuse(this.about(message), hint, this.node.at);
  }

  private about(message: string): string {
    return `${this.label}${this.canvas.location}: ${message}`;
  }

  /** Leaves the box inert. */
  dispose(): void {
    this.instance?.dispose?.();
    this.instance = undefined;
    this.isDeleted = true;
    this.context.scheduler.noteDeletedOwner();
    for (const child of this.children) child.dispose();
    for (const cleanUp of this.cleanUps ?? NONE) cleanUp();
    this.cleanUps?.clear();
    for (const buffer of this.buffers) buffer.resize(0);
    this.inletPorts = this.outletPorts = this.children = NONE;
  }
}
