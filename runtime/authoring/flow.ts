/**
 * The language of declared message handlers. Such a handler is an ordinary closure, which the engine may also trace
 * and compile. So it must do everything to its floats with these functions, keep its numbers in `stored` and all else
 * that changes in `fixed`, and have no other effects than through outlets, names, clocks, cells and `outside`.
 */
import { Fixed, Stored } from '../dsp/control/state.ts';

export * from '../dsp/control/operations.ts';
export * from '../dsp/control/statements.ts';
export { giveUpIfTracing, known } from '../dsp/control/trace.ts';
export type { Fixed, Stored };

export const stored = (start = 0): Stored => new Stored(start);

export const fixed = <Held>(start: Held): Fixed<Held> => new Fixed(start);
