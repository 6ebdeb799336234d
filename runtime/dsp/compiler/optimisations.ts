/** Each pass can be switched off. The sound stays the same, but for the order in which sums and the last filters are rounded. */
export interface Optimisations {
  /** Drop what nothing can hear. */
  readonly prune: boolean;
  /** Compute what depends only on floats when one of them changes, instead of in each block. */
  readonly hoist: boolean;
  /** Read a signal that holds for a whole block only once in it. */
  readonly steady: boolean;
  /** Run neighbouring boxes in one loop. */
  readonly fuse: boolean;
  /** Run four feedback loops of one shape in the four lanes of a vector. */
  readonly pack: boolean;
  /** Compute four samples of a phase or a congruential generator at once. */
  readonly jumpAhead: boolean;
  /** Repeat the body of a light loop that many units run. */
  readonly unroll: boolean;
  /** Cut a long chain of operations into several loops. */
  readonly stage: boolean;
  /** Run a section with blocks of one sample as one kernel. */
  readonly sampleLoops: boolean;
  /** Compute four samples at once of the linear filters that lead straight to the output. It changes their rounding. */
  readonly lookAhead: boolean;
  /** Add many signals in whatever order is quickest. Without it, each sum rounds as it does in Pd. */
  readonly reorderSums: boolean;
}

export const ALL_OPTIMISATIONS: Optimisations = {
  prune: true,
  hoist: true,
  steady: true,
  fuse: true,
  pack: true,
  jumpAhead: true,
  unroll: true,
  stage: true,
  sampleLoops: true,
  lookAhead: true,
  reorderSums: true,
};
