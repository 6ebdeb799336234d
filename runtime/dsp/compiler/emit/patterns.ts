/** A pattern is the same run of samples in every block, so it is computed when a setting changes, and then read. */
import type { Value } from '../../kernel/ir.ts';
import { PER_SAMPLE } from '../analysis.ts';
import { LANEWISE, OP, SIMD } from '../wasm/opcodes.ts';
import type { Frame, Invariants } from './invariants.ts';
import { loadSlot, RECORD, storeSlot } from './record.ts';
import type { Lanes } from './vectors.ts';

/** What a pattern is made from, besides the sample's index. */
function ingredientsOf(pattern: Value, invariants: Invariants): Map<Value, Lanes> {
  const ingredients = new Map<Value, Lanes>();
  const parts = new Set([pattern]);
  for (const part of parts) {
    if (invariants.analysis.paceOf(part) !== PER_SAMPLE) ingredients.set(part, invariants.onStale(part));
    else for (const arg of part.args) parts.add(arg);
  }
  return ingredients;
}

/** Leaves on the stack whether this is the first time, or an ingredient differs from the last time. */
function emitHasChanged({ onStale, layout }: Frame, ingredients: ReadonlyMap<Value, Lanes>): void {
  const watched = [...ingredients].flatMap(([{ op }, lanes]) => (op === 'const' ? [] : lanes));
  let [differences] = onStale.splatOf('i32', 0);
  for (const now of [...onStale.splatOf('i32', 1), ...watched]) {
    const slot = layout.slotFor('i32', true);
    differences = onStale.op(SIMD.or, differences, onStale.op(SIMD.xor, loadSlot(onStale, slot)[0], now));
    storeSlot(onStale, slot, [now]);
  }
  onStale.code.get(differences).simd(SIMD.anyTrue);
}

/** Returns the pattern's offset in the record. Its vectors hold four samples of one unit, or one of four units. */
export function emitPattern(frame: Frame, invariants: Invariants, pattern: Value): number {
  const { onStale, layout, options } = frame;
  const { code } = onStale;
  const isPacked = layout.lanes === 4;
  const bytes = 16 * (isPacked ? options.blockSize : Math.ceil(options.blockSize / 4));
  const start = layout.reserve(bytes);
  const known = ingredientsOf(pattern, invariants);
  const offset = onStale.func.integer();

  function index(): Lanes {
    code
      .get(offset)
      .const(isPacked ? 4 : 2)
      .byte(OP.shrU)
      .simd(SIMD.splat);
    const first = onStale.keep();
    return [isPacked ? first : onStale.op(LANEWISE.i32.add!, first, onStale.constant(Int32Array.of(0, 1, 2, 3)))];
  }
  function compute(part: Value): Lanes {
    if (!known.has(part))
      known.set(part, part.op === 'index' ? index() : onStale.apply(part, part.args.map(compute), false));
    return known.get(part)!;
  }

  emitHasChanged(frame, known);
  code.when(() =>
    code.countUp(offset, bytes, 16, () => {
      const [vector] = compute(pattern);
      code.get(RECORD).get(offset).byte(OP.add).get(vector).access(SIMD.store, start);
    }),
  );
  return start;
}
