import { OP } from '../../compiler/wasm/opcodes.ts';
import { MEMO } from './layout.ts';
import { SCALAR, ScalarFunction } from './wasm.ts';

/** 2^32 over the golden ratio, which spreads neighbouring keys evenly (Knuth). */
const SPREAD = 0x9e3779b9;

/**
 * Calls an imported function of two doubles, unless the table at `memos` has the result. The operands 0 and 0 belong
 * to the first entry, whose result must be filled in beforehand; so the zeros in the other entries match nothing.
 */
export function emitMemo(memos: number, imported: number): ScalarFunction {
  const func = new ScalarFunction(['f64', 'f64'], 'f64');
  const { code } = func;
  const [a, b, entry] = [0, 1, func.local('i32')];
  const upperBits = (value: number) =>
    code.get(value).byte(SCALAR.f64Bits).byte(SCALAR.i64Const).byte(32).byte(SCALAR.i64ShrU).byte(SCALAR.i64ToI32);
  const differs = (value: number, field: number) =>
    code
      .get(entry)
      .memory(SCALAR.i64Load, memos + field)
      .get(value)
      .byte(SCALAR.f64Bits)
      .byte(SCALAR.i64Ne);

  // Whole numbers differ only in their top bits, so those are also brought down before they are spread.
  upperBits(a);
  upperBits(b).const(31).byte(OP.mul).byte(OP.add).set(entry);
  code.get(entry).get(entry).const(13).byte(OP.shrU).byte(OP.xor).const(SPREAD).byte(OP.mul);
  code
    .const(32 - MEMO.bits)
    .byte(OP.shrU)
    .const(MEMO.bytes)
    .byte(OP.mul)
    .set(entry);
  differs(a, MEMO.a);
  differs(b, MEMO.b).byte(OP.or);
  code.when(() => {
    code
      .get(entry)
      .get(a)
      .get(b)
      .call(imported)
      .memory(SCALAR.f64Store, memos + MEMO.result);
    code
      .get(entry)
      .get(a)
      .memory(SCALAR.f64Store, memos + MEMO.a);
    code
      .get(entry)
      .get(b)
      .memory(SCALAR.f64Store, memos + MEMO.b);
  });
  code.get(entry).memory(SCALAR.f64Load, memos + MEMO.result);
  return func;
}
