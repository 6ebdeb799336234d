const PAGE = 65536;
/** Addresses below this always hold zeros, which is what an unbound buffer reads. */
const RESERVED = 64;
/** A vector load at the very end of an allocation may read past it. */
const SLACK = 64;
/** Kernels keep addresses in signed 32-bit integers. */
const MOST_BYTES = 2 ** 31 - 2 * PAGE;

const aligned = (bytes: number) => Math.max(16, Math.ceil(bytes / 16) * 16);

const FIRST_PAGES = 4;

/** Puts the system's refusal of memory in words for the user. */
function fromSystem<Result>(request: () => Result): Result {
  try {
    return request();
  } catch (cause) {
    throw new Error('could not allocate memory: the machine has too little, or "ulimit -v" caps it', { cause });
  }
}

/** One engine's WebAssembly memory, with a first-fit allocator. */
export class Arena {
  readonly memory: WebAssembly.Memory;
  // Growing the memory detaches these views, so they are replaced, and nobody else may keep them.
  f32!: Float32Array<ArrayBuffer>;
  f64!: Float64Array<ArrayBuffer>;
  i32!: Int32Array<ArrayBuffer>;
  private top = RESERVED;
  /** Memory above this has never been handed out, so it needs no clearing. */
  private touched = RESERVED;
  /** Sorted by address; no two are adjacent. */
  private readonly gaps: { start: number; end: number }[] = [];
  private readonly limit: number;

  constructor(megabytes: number) {
    this.limit = Math.min(megabytes * 2 ** 20, MOST_BYTES);
    // Under a cap on the address space, V8 reserves the maximum, which is 4 GB unless it is given.
    const maximum = FIRST_PAGES + Math.ceil(this.limit / PAGE);
    this.memory = fromSystem(() => new WebAssembly.Memory({ initial: FIRST_PAGES, maximum }));
    this.makeViews();
  }

  /** The address of zeroed bytes, or undefined if they would pass the limit. */
  allocate(bytes: number): number | undefined {
    const size = aligned(bytes);
    const address = this.takeGap(size) ?? this.takeTop(size);
    if (address === undefined) return undefined;
    this.i32.fill(0, address / 4, Math.min(address + size, this.touched) / 4);
    this.touched = Math.max(this.touched, address + size);
    return address;
  }

  free(address: number, bytes: number): void {
    const { gaps } = this;
    const gap = { start: address, end: address + aligned(bytes) };
    let index = gaps.findLastIndex(({ start }) => start < address) + 1;
    if (gaps[index]?.start === gap.end) gap.end = gaps.splice(index, 1)[0].end;
    if (gaps[index - 1]?.end === gap.start) gap.start = gaps.splice(--index, 1)[0].start;
    if (gap.end === this.top) this.top = gap.start;
    else gaps.splice(index, 0, gap);
  }

  private makeViews(): void {
    this.f32 = new Float32Array(this.memory.buffer);
    this.f64 = new Float64Array(this.memory.buffer);
    this.i32 = new Int32Array(this.memory.buffer);
  }

  private takeGap(size: number): number | undefined {
    const index = this.gaps.findIndex(({ start, end }) => end - start >= size);
    if (index < 0) return undefined;
    const gap = this.gaps[index];
    if ((gap.start += size) === gap.end) this.gaps.splice(index, 1);
    return gap.start - size;
  }

  private takeTop(size: number): number | undefined {
    const end = this.top + size;
    if (!(end <= this.limit)) return undefined;
    const have = this.f32.byteLength;
    if (end + SLACK > have) {
      const wanted = Math.max(end + SLACK, Math.min(2 * have, this.limit));
      const growTo = (bytes: number) => this.memory.grow(Math.ceil((bytes - have) / PAGE));
      try {
        growTo(wanted);
      } catch {
        // There may still be room for just what is needed.
        fromSystem(() => growTo(end + SLACK));
      }
      this.makeViews();
    }
    this.top = end;
    return end - size;
  }
}
