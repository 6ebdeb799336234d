/**
 * The language of declared message handlers. Such a handler is an ordinary closure, which the engine may also trace
 * and compile. So it must do everything to its floats with these functions, keep its numbers in `stored` and all else
 * that changes in `fixed`, and have no other effects than through outlets, names, clocks, cells and `outside`.
 *
 *     const count = flow.stored();
 *     const hot = declared({
 *       bang() {
 *         const value = count.get();
 *         count.set(flow.add(value, 1));
 *         flow.when(flow.lt(value, 8), () => out.float(value));
 *       },
 *     });
 *
 * Plain JavaScript may work on what is constant: arguments, symbols, and the length and types of a list (`isFloat`).
 * A warning, or plain arithmetic on a float, is safe: it leaves that kind of message to the closure. But `===` and
 * `typeof` on a float, and a `let` that changes between messages, are wrong without notice. `expectSameCompiled` in
 * the tests finds those.
 */
import { Fixed, Stored } from '../dsp/control/state.ts';

export * from '../dsp/control/operations.ts';
export * from '../dsp/control/statements.ts';
export { giveUpIfTracing, known } from '../dsp/control/trace.ts';
export type { Fixed, Stored };

export const stored = (start = 0): Stored => new Stored(start);

export const fixed = <Held>(start: Held): Fixed<Held> => new Fixed(start);
