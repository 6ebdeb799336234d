/** What a declared handler may remember between messages. */
import { giveUp, known, type Slot, tracing, type Validity, type Value } from './trace.ts';

interface Memory {
  readonly f64: Float64Array;
}

/** A number that messages change. It lives in the engine's memory while compiled code uses it, and here otherwise. */
export class Stored implements Slot {
  // `declare`, because V8 allocates every number stored in a field that was first initialised to undefined.
  declare private held: number;
  declare private index: number;
  declare private memory: Memory | undefined;

  constructor(start: number) {
    this.held = start;
    this.index = 0;
    this.memory = undefined;
  }

  get type(): 'f64' {
    return 'f64';
  }

  get(): Value {
    if (tracing.recorder) return tracing.recorder.load(this);
    return this.memory ? this.memory.f64[this.index] : this.held;
  }

  /** For handlers that are not declared. */
  get value(): number {
    return known(this.get());
  }

  set(value: Value): void {
    if (tracing.recorder) tracing.recorder.store(this, value);
    else if (this.memory) this.memory.f64[this.index] = value as number;
    else this.held = value as number;
  }

  /** Without a memory, it moves back here. */
  moveTo(memory: Memory | undefined, address = 0): void {
    const { value } = this;
    this.memory = memory;
    this.index = address >> 3;
    this.set(value);
  }
}

/** One change may be a patch setting itself up. What has changed again, or has outdated compiled code, is not relied on. */
const MOST_CHANGES = 2;

/** Something that compiled code takes to be constant, such as the cords of an outlet. */
export class Assumption {
  protected changes = 0;
  private dependant: Validity | undefined = undefined;

  /** To be called before it is read. */
  rely(): void {
    if (!tracing.recorder) return;
    if (this.changes >= MOST_CHANGES) giveUp();
    this.dependant = tracing.recorder.rely();
  }

  /** To be called when it changes. Compiled code that relied on it then hands every message to the closures. */
  fail(): void {
    if (!this.dependant?.isValid) return;
    this.dependant.isValid = false;
    this.changes = MOST_CHANGES;
  }
}

/** Anything but a number that a message may change now and then, such as a name. */
export class Fixed<Held> extends Assumption {
  constructor(private held: Held) {
    super();
  }

  get(): Held {
    this.rely();
    return this.held;
  }

  set(value: Held): void {
    if (value === this.get()) return;
    if (tracing.recorder) giveUp();
    this.held = value;
    if (this.changes < MOST_CHANGES) this.changes++;
    this.fail();
  }
}
