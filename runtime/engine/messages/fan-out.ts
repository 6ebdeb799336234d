import type { NamedReceivers, Outlet } from '../../authoring/box.ts';
import type { Atoms, Pointer, Receiver } from '../../authoring/messages.ts';
import type { ErrorSource, MessageBudget } from './budget.ts';

/** A linked list, so that a message in flight survives cords being made and cut. */
export interface Link {
  readonly to: Receiver;
  readonly errorSource: ErrorSource;
  previous: Link | undefined;
  next: Link | undefined;
}

/** Passes each message to several receivers in turn, depth first: an outlet, or a name that boxes listen to. */
export class FanOut implements Outlet, NamedReceivers {
  private first: Link | undefined = undefined;
  private last: Link | undefined = undefined;
  // Following pointers is most of a message's cost, so the methods of a lone receiver are kept at hand.
  private loneCulprit: ErrorSource | undefined = undefined;
  private loneBang: Receiver['bang'] | undefined = undefined;
  private loneFloat: Receiver['float'] | undefined = undefined;
  private loneList: Receiver['list'] | undefined = undefined;

  constructor(private readonly budget: MessageBudget) {}

  get isConnected(): boolean {
    return this.first !== undefined;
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

  private join(left: Link | undefined, right: Link | undefined): void {
    if (left) left.next = right;
    else this.first = right;
    if (right) right.previous = left;
    else this.last = left;
    const lone = this.first === this.last ? this.first : undefined;
    this.loneCulprit = lone?.errorSource;
    this.loneBang = lone?.to.bang;
    this.loneFloat = lone?.to.float;
    this.loneList = lone?.to.list;
  }

  bang(): void {
    const { loneBang, budget } = this;
    if (loneBang === undefined) return this.each(sendBang, undefined, undefined);
    if (!budget.enter(this.loneCulprit!)) return;
    loneBang();
    budget.depth--;
  }

  float(value: number): void {
    const { loneFloat, budget } = this;
    if (loneFloat === undefined) return this.each(sendFloat, Math.fround(value), undefined);
    if (!budget.enter(this.loneCulprit!)) return;
    loneFloat(Math.fround(value));
    budget.depth--;
  }

  list(atoms: Atoms): void {
    const { loneList, budget } = this;
    if (loneList === undefined) return this.each(sendList, undefined, atoms);
    if (!budget.enter(this.loneCulprit!, 1 + (atoms.length >> 3))) return;
    loneList(atoms);
    budget.depth--;
  }

  symbol(value: string): void {
    this.each(sendSymbol, value, undefined);
  }

  pointer(value: Pointer): void {
    this.each(sendPointer, value, undefined);
  }

  message(selector: string, atoms: Atoms): void {
    this.each(sendMessage, selector, atoms);
  }

  private each<Head, Tail extends Atoms | undefined>(
    send: (to: Receiver, head: Head, tail: Tail) => void,
    head: Head,
    tail: Tail,
  ): void {
    let link = this.first;
    if (!link || !this.budget.enter(link.errorSource, 0)) return;
    for (const steps = 1 + ((tail?.length ?? 0) >> 3); link; link = link.next) {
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
