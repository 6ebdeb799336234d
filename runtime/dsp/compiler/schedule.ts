/** Orders the units so that as many as possible of one shape are ready together, and packs those into lanes. */
import type { Shape, Unit } from './units.ts';

/** One call: units of one shape, run singly or four at a time; or some routines; or a section. */
export interface Step {
  readonly lanes: 1 | 4;
  readonly units: readonly Unit[];
}

/** Fewer ready units of one shape than this are left to fuse with their neighbours. */
const SMALLEST_BATCH = 4;

/** Up to this many filters are quicker by look-ahead than in lanes. */
const MOST_LOOKING_AHEAD = 2;

interface Entry {
  readonly unit: Unit;
  readonly next: Entry[];
  waitingFor: number;
  /** The number of feedback loops on the longest path from here to the end. */
  urgency: number;
  isDone: boolean;
}

/** Units come after those that they depend on. */
function entriesOf(units: readonly Unit[]): Entry[] {
  const entries = units.map((unit): Entry => ({ unit, next: [], waitingFor: 0, urgency: 0, isDone: false }));
  const entryOf = new Array<Entry>(units.reduce((count, { tasks }) => count + tasks.length, 0));
  for (const entry of entries) for (const task of entry.unit.tasks) entryOf[task.index] = entry;
  for (const entry of entries.toReversed()) {
    for (const task of entry.unit.tasks.at(-1)!.after) {
      const next = entryOf[task.index];
      entry.next.push(next);
      next.waitingFor++;
      entry.urgency = Math.max(entry.urgency, next.urgency);
    }
    if (entry.unit.shape?.isWorthPacking) entry.urgency++;
  }
  return entries;
}

/** Equal for units that add to one bus or buffer. */
function destinationOf({ tasks }: Unit): number {
  const { outputs, accesses } = tasks.at(-1)!;
  return outputs[0]?.isBus ? outputs[0].writers[0].index : (accesses.find(([, access]) => access === 'add')?.[0] ?? 0);
}

class Scheduler {
  readonly steps: Step[] = [];
  /** Ready units that gain nothing by waiting. The newest goes first, while its input is still in the cache. */
  private readonly eager: Entry[] = [];
  private readonly eagerByKind = new Map<Shape | 'routine', Set<Entry>>();
  /** Ready units with feedback, which wait for others of their shape until nothing else can run. */
  private readonly patient = new Map<Shape, { entries: Entry[]; urgency: number }>();

  constructor(private readonly pack: boolean) {}

  run(entries: readonly Entry[]): void {
    for (const entry of entries.filter(({ waitingFor }) => waitingFor === 0).reverse()) this.makeReady(entry);
    for (;;) {
      const entry = this.eager.pop();
      if (entry) this.runEager(entry);
      else if (this.patient.size > 0) this.runMostUrgent();
      else return;
    }
  }

  private alikeOf({ unit }: Entry): Set<Entry> | undefined {
    const kind = unit.shape ?? (unit.tasks[0].node?.kind === 'routine' ? 'routine' : undefined);
    if (kind && !this.eagerByKind.has(kind)) this.eagerByKind.set(kind, new Set());
    return kind && this.eagerByKind.get(kind);
  }

  private makeReady(entry: Entry): void {
    const { shape } = entry.unit;
    if (this.pack && shape?.isWorthPacking) {
      const waiting = this.patient.get(shape) ?? { entries: [], urgency: 0 };
      this.patient.set(shape, waiting);
      waiting.entries.push(entry);
      waiting.urgency = Math.max(waiting.urgency, entry.urgency);
    } else {
      this.eager.push(entry);
      this.alikeOf(entry)?.add(entry);
    }
  }

  private runEager(entry: Entry): void {
    if (entry.isDone) return;
    const alike = this.alikeOf(entry);
    const batch = alike && (alike.size >= SMALLEST_BATCH || !entry.unit.shape) ? [...alike].reverse() : [entry];
    for (const member of batch) alike?.delete(member);
    this.emit(batch, 1);
  }

  private runMostUrgent(): void {
    const [shape, { entries }] = [...this.patient].reduce((best, other) =>
      other[1].urgency > best[1].urgency ? other : best,
    );
    this.patient.delete(shape);
    entries.sort((a, b) => b.urgency - a.urgency);
    // Units that do not fill four lanes wait for more of their shape, unless there are no others.
    const batch = entries.splice(0, entries.length > 4 ? entries.length & ~3 : 4);
    for (const entry of entries) this.makeReady(entry);
    // Lanes that add to one place are summed in registers.
    batch.sort((a, b) => destinationOf(a.unit) - destinationOf(b.unit));
    if (batch.length <= MOST_LOOKING_AHEAD && shape.lookingAhead) for (const entry of batch) this.emit([entry], 1);
    else this.emit(batch, batch.length > 1 ? 4 : 1);
  }

  private emit(batch: readonly Entry[], lanes: Step['lanes']): void {
    const [{ unit }] = batch;
    if (unit.shape ?? unit.tasks[0].node) this.steps.push({ lanes, units: batch.map((entry) => entry.unit) });
    for (const entry of batch) {
      entry.isDone = true;
      for (const next of entry.next) if (--next.waitingFor === 0) this.makeReady(next);
    }
  }
}

export function schedule(units: readonly Unit[], pack: boolean): Step[] {
  const scheduler = new Scheduler(pack);
  scheduler.run(entriesOf(units));
  return scheduler.steps;
}
