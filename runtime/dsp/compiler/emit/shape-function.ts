import { and, type Mask } from '../../kernel/real.ts';
import type { Shape } from '../units.ts';
import { Code, Func } from '../wasm/code.ts';
import { OP } from '../wasm/opcodes.ts';
import { type EmitOptions, type Frame, Invariants } from './invariants.ts';
import { emitPass } from './pass.ts';
import { RECORD, RecordLayout, STALE_FLAG } from './record.ts';
import { Vectors } from './vectors.ts';

const END = 1;

/** A function of `(record, end)` that computes one block for each record from the first up to `end`. */
export function emitShape(shape: Shape, lanes: 1 | 4, options: EmitOptions): { func: Func; layout: RecordLayout } {
  const func = new Func(2);
  const layout = new RecordLayout(shape, lanes);
  const shared = {
    options,
    layout,
    onStale: new Vectors(func, new Code()),
    hoisted: new Map(),
    patterns: new Map(),
    computedOnStale: new Map(),
    kept: new Map(),
  };
  const frameAfter = (ahead?: Frame): Frame => ({
    ...shared,
    ahead,
    atStart: new Vectors(func, new Code()),
    cellsAtStart: new Map(),
  });
  const frame = frameAfter(options.unroll ? frameAfter() : undefined);
  const passes = new Code();
  const stepping = () => shape.passes.forEach((pass, index) => emitPass(frame, pass, shape.analyses[index], passes));
  const { lookingAhead } = shape;
  if (lanes === 1 && lookingAhead) {
    const conditions = Array.from(lookingAhead.recurrences.values(), ({ isSafe }) => isSafe) as [Mask, ...Mask[]];
    const [isSafe] = new Invariants(frame, lookingAhead, passes).of(and(...conditions));
    passes
      .extract(isSafe, 0)
      .when(() => emitPass({ ...frame, kept: new Map() }, shape.passes[0], lookingAhead, passes), stepping);
  } else stepping();

  const { code } = func;
  function refresh(): void {
    if (shared.onStale.code.length === 0) return;
    code.get(RECORD).load(STALE_FLAG);
    code.when(() => code.append(shared.onStale.code).get(RECORD).const(0).store(STALE_FLAG));
  }
  const forEachRecord = (body: () => void) =>
    code.repeat(() => {
      body();
      code.advance(RECORD, layout.size).get(END).byte(OP.ltU);
    });

  const early = frame.ahead?.atStart.code;
  if (early?.length) {
    const first = func.integer();
    code.get(RECORD).set(first);
    forEachRecord(() => (refresh(), code.append(early)));
    code.get(first).set(RECORD);
  }
  forEachRecord(() => {
    if (!early?.length) refresh();
    code.append(frame.atStart.code).append(passes);
  });
  return { func, layout };
}
