import type { Shape } from '../units.ts';
import { Code, Func } from '../wasm/code.ts';
import { OP } from '../wasm/opcodes.ts';
import type { EmitOptions, Frame } from './invariants.ts';
import { emitPass } from './pass.ts';
import { RECORD, RecordLayout, STALE_FLAG } from './record.ts';
import { Vectors } from './vectors.ts';

const END = 1;

/** A function of `(record, end)` that computes one block for each record from the first up to `end`. */
export function emitShape(shape: Shape, lanes: 1 | 4, options: EmitOptions): { func: Func; layout: RecordLayout } {
  const func = new Func(2);
  const layout = new RecordLayout(shape, lanes);
  const frame: Frame = {
    options,
    layout,
    onStale: new Vectors(func, new Code()),
    atStart: new Vectors(func, new Code()),
    hoisted: new Map(),
    computedOnStale: new Map(),
    cellsAtStart: new Map(),
    kept: new Map(),
  };
  const passes = new Code();
  shape.passes.forEach((pass, index) => emitPass(frame, pass, shape.analyses[index], passes));

  const { code } = func;
  code.repeat(() => {
    if (frame.hoisted.size > 0) {
      code.get(RECORD).load(STALE_FLAG);
      code.when(() => code.append(frame.onStale.code).get(RECORD).const(0).store(STALE_FLAG));
    }
    code.append(frame.atStart.code).append(passes);
    code.advance(RECORD, layout.size).get(END).byte(OP.ltU);
  });
  return { func, layout };
}
