/** Follows messages from box to box, and records one procedure for each kind of message from each outlet. */
import { type Atom, type Atoms, isDeclared, isFloat, type Receiver } from '../../../authoring/messages.ts';
import type { Procedure } from '../../../dsp/control/ir.ts';
import { type BufferSlots, StatementRecorder } from '../../../dsp/control/recorder.ts';
import { giveUp, tracing, type Value } from '../../../dsp/control/trace.ts';
import type { Arena } from '../../memory/arena.ts';
import type { Binding, StoredBuffer } from '../../memory/buffer.ts';
import { newCell } from '../../memory/cell.ts';
import { type FanOut, type Link, stepsFor } from '../../messages/fan-out.ts';
import type { ScheduledClock, Scheduler } from '../../messages/scheduler.ts';

/** A longer list is left to the closures, and so are further kinds, which a loop could make without end. */
const [LONGEST_LIST, MOST_KINDS] = [16, 16];
/** More would make one huge function, on which V8 is slow. */
const MOST_LINKS = 1024;

type Send = (to: Receiver<Value>, floats: readonly Value[]) => void;

const sendBang: Send = (to) => to.bang();
const sendFloat: Send = (to, floats) => to.float(floats[0]);

/** Sends the same message with other floats in it. */
function senderOf(selector: string, atoms: Atoms<Value>, isByName: boolean): Send {
  const symbols = atoms.map((atom) => (typeof atom === 'string' ? atom : undefined));
  function filled(floats: readonly Value[]): Atom<Value>[] {
    let next = 0;
    return symbols.map((symbol) => symbol ?? floats[next++]);
  }
  if (isByName) return (to, floats) => to.message(selector, filled(floats));
  if (selector === 'list') return (to, floats) => to.list(filled(floats));
  return (to) => to.symbol(symbols[0]!);
}

const kindOf = (selector: string, atoms: Atoms<Value>, isByName: boolean): string =>
  JSON.stringify([
    isByName,
    selector,
    atoms.map((atom) => (isFloat(atom) ? 0 : typeof atom === 'string' ? atom : giveUp())),
  ]);

export class MessageTracer extends StatementRecorder {
  /** In the order of their numbers. */
  readonly clocks = new Map<ScheduledClock, { number: number; procedure: Procedure }>();
  readonly bindings = new Map<StoredBuffer, Binding>();
  /** For each delivery, the cords that were compiled, less a penalty for those that call JavaScript. */
  readonly gains = new Map<Procedure, number>();
  private readonly deliveries = new Map<FanOut, Map<string, Procedure>>();
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly arena: Arena,
    private readonly scheduler: Scheduler,
  ) {
    super();
  }

  /** Traces all that has been asked for, and all that it leads to, unless that makes too many procedures. */
  finish(mostProcedures: number): boolean {
    tracing.recorder = this;
    try {
      for (let count = 0; count < mostProcedures && this.waiting.length > 0; count++) this.waiting.pop()!();
      return this.waiting.length === 0;
    } finally {
      tracing.recorder = undefined;
    }
  }

  numberOf(clock: ScheduledClock): number {
    if (!this.clocks.has(clock)) {
      const procedure = this.procedureOf(() => this.scheduler.fire(clock), [], false);
      this.clocks.set(clock, { number: this.clocks.size, procedure });
      this.waiting.push(() => this.within(procedure, () => this.traceCallback(clock)));
    }
    return this.clocks.get(clock)!.number;
  }

  deliveryOf(fanOut: FanOut, selector: string, atoms: Atoms<Value>, isByName = false): Procedure {
    const isPlain = !isByName && (selector === 'bang' || selector === 'float');
    const kind = isPlain ? selector : kindOf(selector, atoms, isByName);
    let kinds = this.deliveries.get(fanOut);
    if (!kinds) this.deliveries.set(fanOut, (kinds = new Map()));
    const known = kinds.get(kind);
    if (known) return known;
    if (!isPlain && (atoms.length > LONGEST_LIST || kinds.size >= MOST_KINDS)) giveUp();

    const send = !isPlain ? senderOf(selector, atoms, isByName) : selector === 'bang' ? sendBang : sendFloat;
    const areSingle = atoms.filter(isFloat).map(() => isPlain);
    const procedure = this.procedureOf((floats) => send(fanOut, floats), areSingle, true);
    // As in `FanOut`, a bang, float or list to a lone receiver does not look for cords that were made meanwhile.
    const hasLoneForm = !isByName && selector !== 'symbol';
    const trace = () => this.traceDelivery(fanOut, send, stepsFor(atoms.length), hasLoneForm);
    this.waiting.push(() => this.within(procedure, trace));
    kinds.set(kind, procedure);
    return procedure;
  }

  send(fanOut: FanOut, selector: string, atoms: Atoms<Value>, isByName?: boolean): void {
    this.invoke(this.deliveryOf(fanOut, selector, atoms, isByName), atoms.filter(isFloat));
  }

  setClock(clock: ScheduledClock, time?: Value): void {
    this.add({ kind: 'clock', clock: this.numberOf(clock), time: time === undefined ? time : this.use(time) });
  }

  isSet(clock: ScheduledClock): Value {
    return this.define('isSet', 'i32', [], true, this.numberOf(clock));
  }

  protected slotsOf(buffer: StoredBuffer): BufferSlots {
    if (!this.bindings.has(buffer)) {
      this.bindings.set(buffer, { address: newCell(this.arena, 'i32', 0), length: newCell(this.arena, 'i32', 0) });
    }
    return this.bindings.get(buffer)!;
  }

  private traceCallback({ callback, owner }: ScheduledClock): void {
    this.count(1);
    if (owner.isDeleted) return;
    this.attempt(isDeclared(callback) ? callback : giveUp, () => callback());
  }

  private traceDelivery(fanOut: FanOut, send: Send, steps: number, hasLoneForm: boolean): void {
    const { procedure } = this;
    const links: Link[] = [];
    const findLinks = () => {
      for (let link = fanOut.firstLink; link; link = link.next) if (links.push(link) > MOST_LINKS) giveUp();
    };
    if (!this.attempt(findLinks, procedure.fallback)) {
      // The fallback goes one deeper by itself.
      procedure.isDeeper = false;
      return;
    }
    let gain = 0;
    for (const link of links) {
      const { to } = link;
      this.count(steps);
      const trace = to.isTraceable ? () => send(to, procedure.parameters) : giveUp;
      gain += this.attempt(trace, (floats) => send(to, floats)) ? 1 : -2;
      if (hasLoneForm && links.length === 1) break;
      this.add({ kind: 'guard', rest: (floats) => fanOut.resumeAfter(link, steps, (other) => send(other, floats)) });
      this.hasSent = false;
    }
    this.gains.set(procedure, gain);
  }
}
