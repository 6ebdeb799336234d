import type { NamedReceivers, Outlet } from '../../authoring/box.ts';
import type { Atoms, Pointer, Receiver } from '../../authoring/messages.ts';
import { single } from '../../dsp/control/operations.ts';
import { Assumption } from '../../dsp/control/state.ts';
import { giveUpIfTracing, tracing, type Value } from '../../dsp/control/trace.ts';
import type { ErrorSource, MessageBudget } from './budget.ts';

/** A linked list, so that a message in flight survives cords being made and cut. */
export interface Link {
  readonly to: Receiver;
  readonly errorSource: ErrorSource;
  previous: Link | undefined;
  next: Link | undefined;
}

const NO_ATOMS: Atoms = [];

/** What one delivery of so many atoms counts towards the limit on messages. */
export const stepsFor = (atomCount: number): number => 1 + (atomCount >> 3);

/** Passes each message to several receivers in turn, depth first: an outlet, or a name that boxes listen to. */
export class FanOut implements Outlet, NamedReceivers {
  /** How many the closures have delivered, which tells where compiled code is worth entering. */
  bangs = 0;
  floats = 0;
  /** These say whether they could deliver the message. */
  compiledBang: (() => boolean) | undefined = undefined;
  compiledFloat: ((value: number) => boolean) | undefined = undefined;
  private first: Link | undefined = undefined;
  private last: Link | undefined = undefined;
  // Following pointers is most of a message's cost, so the methods of a lone receiver are kept at hand.
  private loneSource: ErrorSource | undefined = undefined;
  private loneBang: Receiver['bang'] | undefined = undefined;
  private loneFloat: Receiver['float'] | undefined = undefined;
  private loneList: Receiver['list'] | undefined = undefined;
  private hasTheseLinks: Assumption | undefined = undefined;

  constructor(private readonly budget: MessageBudget) {}

  get isTraceable(): true {
    return true;
  }

  get firstLink(): Link | undefined {
    if (tracing.recorder) (this.hasTheseLinks ??= new Assumption()).rely();
    return this.first;
  }

  get isConnected(): boolean {
    return this.firstLink !== undefined;
  }

  get isHeard(): boolean {
    return this.isConnected;
  }

  /** As in Pd, the oldest cord is served first, but the newest listener. */
  attach(to: Receiver, errorSource: ErrorSource, place: 'first' | 'last'): Link {
    const [previous, next] = place === 'first' ? [undefined, this.first] : [this.last, undefined];
    const link: Link = { to, errorSource, previous, next };
    this.join(previous, link);
    this.join(link, next);
    return link;
  }

  detach(link: Link): void {
    if ((link.previous ? link.previous.next : this.first) !== link) return;
    this.join(link.previous, link.next);
    link.previous = undefined;
  }

  /** Sends to one receiver, in place of all the others, while `action` runs. */
  divert(to: Receiver, errorSource: ErrorSource, action: () => void): void {
    const { first, last } = this;
    this.join(undefined, undefined);
    this.attach(to, errorSource, 'last');
    try {
      action();
    } finally {
      this.join(undefined, first);
      this.join(last, undefined);
    }
  }

  private join(left: Link | undefined, right: Link | undefined): void {
    giveUpIfTracing();
    this.hasTheseLinks?.fail();
    if (left) left.next = right;
    else this.first = right;
    if (right) right.previous = left;
    else this.last = left;
    const lone = this.first === this.last ? this.first : undefined;
    this.loneSource = lone?.errorSource;
    this.loneBang = lone?.to.bang;
    this.loneFloat = lone?.to.float;
    this.loneList = lone?.to.list;
  }

  bang(): void {
    if (tracing.recorder) return tracing.recorder.send(this, 'bang', NO_ATOMS);
    if (this.compiledBang?.()) return;
    this.bangs++;
    const { loneBang, budget } = this;
    if (loneBang === undefined) return this.each(sendBang, undefined, undefined);
    if (!budget.enter(this.loneSource!)) return;
    loneBang();
    budget.depth--;
  }

  float(given: Value): void {
    if (tracing.recorder) return tracing.recorder.send(this, 'float', [single(given)]);
    const value = Math.fround(given as number);
    if (this.compiledFloat?.(value)) return;
    this.floats++;
    const { loneFloat, budget } = this;
    if (loneFloat === undefined) return this.each(sendFloat, value, undefined);
    if (!budget.enter(this.loneSource!)) return;
    loneFloat(value);
    budget.depth--;
  }

  list(atoms: Atoms<Value>): void {
    if (tracing.recorder) return tracing.recorder.send(this, 'list', atoms);
    const { loneList, budget } = this;
    if (loneList === undefined) return this.each(sendList, undefined, atoms as Atoms);
    if (!budget.enter(this.loneSource!, stepsFor(atoms.length))) return;
    loneList(atoms as Atoms);
    budget.depth--;
  }

  symbol(value: string): void {
    if (tracing.recorder) return tracing.recorder.send(this, 'symbol', [value]);
    this.each(sendSymbol, value, undefined);
  }

  pointer(value: Pointer): void {
    giveUpIfTracing();
    this.each(sendPointer, value, undefined);
  }

  message(selector: string, atoms: Atoms<Value>): void {
    if (tracing.recorder) return tracing.recorder.send(this, selector, atoms, true);
    this.each(sendMessage, selector, atoms as Atoms);
  }

  /** Finishes a delivery that compiled code took as far as `done`. */
  resumeAfter(done: Link, steps: number, send: (to: Receiver) => void): void {
    for (let link = done.next; link; link = link.next) {
      this.budget.charge(steps, link.errorSource);
      send(link.to);
    }
  }

  private each<Head, Tail extends Atoms | undefined>(
    send: (to: Receiver, head: Head, tail: Tail) => void,
    head: Head,
    tail: Tail,
  ): void {
    let link = this.first;
    if (!link || !this.budget.enter(link.errorSource, 0)) return;
    for (const steps = stepsFor(tail?.length ?? 0); link; link = link.next) {
      this.budget.charge(steps, link.errorSource);
      send(link.to, head, tail);
    }
    this.budget.depth--;
  }
}

const sendBang = (to: Receiver) => to.bang();
const sendFloat = (to: Receiver, value: number) => to.float(value);
const sendList = (to: Receiver, _: undefined, atoms: Atoms) => to.list(atoms);
const sendSymbol = (to: Receiver, value: string) => to.symbol(value);
const sendPointer = (to: Receiver, value: Pointer) => to.pointer(value);
const sendMessage = (to: Receiver, selector: string, atoms: Atoms) => to.message(selector, atoms);
