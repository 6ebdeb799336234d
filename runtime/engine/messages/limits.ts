/** What ends a runaway patch. Each is far above real use, and can be raised. */
export interface Limits {
  /** Messages inside one another. */
  readonly depth: number;
  /** Messages, clock ticks and loop steps between two blocks. */
  readonly messages: number;
  /** Boxes alive at once, counting those in abstractions and clones. */
  readonly boxes: number;
  /** Megabytes of tables, delay lines and signal buffers. */
  readonly memory: number;
  /** Samples in a `block~`, counting its overlap and upsampling. */
  readonly block: number;
  /** Atoms in one list, text or queue. */
  readonly atoms: number;
}

export const DEFAULT_LIMITS: Limits = {
  depth: 1000,
  messages: 50_000_000,
  boxes: 200_000,
  memory: 768,
  block: 1 << 20,
  atoms: 10_000_000,
};

export const hintToRaise = (limit: keyof Limits): string =>
  `If this is meant, raise the limit with --limit ${limit}=N.`;
