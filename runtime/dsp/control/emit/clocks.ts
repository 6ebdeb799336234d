/**
 * The clocks that compiled code sets, in a tournament tree. Node n holds the address of the earlier clock of nodes 2n
 * and 2n + 1, so node 1 holds the first of all.
 */
import { STATUS } from '../../compiler/graph.ts';
import { OP } from '../../compiler/wasm/opcodes.ts';
import { CLOCK, type Layout, PLAYING, WORD } from './layout.ts';
import { SCALAR, ScalarFunction, type ScalarModule, TYPE } from './wasm.ts';

export interface ClockContext {
  readonly module: ScalarModule;
  readonly layout: Layout;
  readonly base: number;
}

/** `reorder(clock)` replays the matches from a clock's leaf to the root. */
function emitReorder({ layout, base }: ClockContext): ScalarFunction {
  const func = new ScalarFunction(['i32']);
  const { code } = func;
  const [best, node, rival, isEarlier] = [0, func.local('i32'), func.local('i32'), func.local('i32')];
  // Doubles that are not negative compare as their bits do, and integers are selected without a branch.
  const [time, turn, rivalTime, rivalTurn] = [0, 1, 2, 3].map(() => func.local('i64'));
  const take = (clock: number, intoTime: number, intoTurn: number) => {
    code.get(clock).memory(SCALAR.i64Load, CLOCK.time).set(intoTime);
    code.get(clock).memory(SCALAR.i64Load, CLOCK.turn).set(intoTurn);
  };
  const keep = (own: number, other: number) => code.get(other).get(own).get(isEarlier).byte(SCALAR.select).set(own);

  take(best, time, turn);
  // `node` is four times a node's number.
  code
    .get(best)
    .const(base + layout.clocks)
    .byte(OP.sub)
    .const(2)
    .byte(OP.shrU);
  code
    .const(4 * layout.leaves)
    .byte(OP.add)
    .set(node);
  code.repeat(() => {
    code
      .get(node)
      .const(4)
      .byte(OP.xor)
      .load(base + layout.tree)
      .set(rival);
    take(rival, rivalTime, rivalTurn);
    code.get(rivalTime).get(time).byte(SCALAR.i64Eq).get(rivalTurn).get(turn).byte(SCALAR.i64Lt).byte(OP.and);
    code.get(rivalTime).get(time).byte(SCALAR.i64Lt).byte(OP.or).set(isEarlier);
    keep(best, rival);
    keep(time, rivalTime);
    keep(turn, rivalTurn);
    code.get(node).const(1).byte(OP.shrU).const(-4).byte(OP.and).set(node);
    code
      .get(node)
      .get(best)
      .store(base + layout.tree);
    code.get(node).const(4).byte(SCALAR.ne);
  });
  return func;
}

/** `set(clock, time)`, for a time that is not past. */
function emitSet({ base }: ClockContext, reorder: number): ScalarFunction {
  const func = new ScalarFunction(['i32', 'f64']);
  const { code } = func;
  const [clock, time, turn] = [0, 1, func.local('f64')];
  code.const(base).memory(SCALAR.f64Load, WORD.turn).set(turn);
  code.const(base).get(turn).double(1).byte(SCALAR.f64Add).memory(SCALAR.f64Store, WORD.turn);
  code.get(clock).get(time).memory(SCALAR.f64Store, CLOCK.time);
  code.get(clock).get(turn).memory(SCALAR.f64Store, CLOCK.turn);
  code.get(clock).call(reorder);
  return func;
}

/** `unset(clock)`. */
function emitUnset(reorder: number): ScalarFunction {
  const func = new ScalarFunction(['i32']);
  for (const field of [CLOCK.time, CLOCK.turn]) func.code.get(0).double(Infinity).memory(SCALAR.f64Store, field);
  func.code.get(0).call(reorder);
  return func;
}

/** `fire(room)` moves time on to the first clock, and calls its procedure, which the table holds at its number. */
function emitFire({ module, layout, base }: ClockContext, unset: number): ScalarFunction {
  const func = new ScalarFunction(['i32']);
  const { code } = func;
  const [room, clock] = [0, func.local('i32')];
  code
    .const(base)
    .load(layout.tree + 4)
    .set(clock);
  code.const(base).get(clock).memory(SCALAR.f64Load, CLOCK.time).memory(SCALAR.f64Store, WORD.now);
  code.get(clock).call(unset);
  code
    .get(room)
    .get(clock)
    .const(base + layout.clocks)
    .byte(OP.sub)
    .const(31 - Math.clz32(CLOCK.bytes))
    .byte(OP.shrU);
  code.byte(SCALAR.callIndirect).unsigned(module.typeOf(func)).byte(0);
  return func;
}

/**
 * `play(latest, room, fuel)` computes blocks up to `latest` and fires the clocks between them. Those of the first
 * block have fired already. It returns early if the signal module halts, or after a clock that called JavaScript.
 */
function emitPlay({ layout, base }: ClockContext, status: number, run: number, fire: number): ScalarFunction {
  const func = new ScalarFunction(['i32', 'i32', 'i32']);
  const { code } = func;
  const [latest, room, fuel, block] = [0, 1, 2, func.local('i32')];
  const isDue = () => {
    code
      .const(base)
      .load(layout.tree + 4)
      .memory(SCALAR.f64Load, CLOCK.time);
    code
      .get(block)
      .const(3)
      .byte(SCALAR.shl)
      .memory(SCALAR.f64Load, base + layout.blockEnds)
      .byte(SCALAR.f64Lt);
  };
  const returnIfSo = () => code.when(() => code.byte(SCALAR.return));

  code.const(status).load(STATUS.block).set(block);
  code.repeat(() => {
    code.repeat(() => {
      code.advance(block, 1).get(latest).byte(OP.ltU);
      code.byte(OP.if).byte(TYPE.i32);
      isDue();
      code.byte(OP.eqz).byte(OP.else).const(0).end();
    });
    code.get(block).call(run);
    code.const(status).load(STATUS.halt).get(block).get(latest).byte(SCALAR.eq).byte(OP.or);
    returnIfSo();
    code.const(base).get(fuel).store(WORD.fuel);
    code.const(base).const(PLAYING.firing).store(WORD.playing);
    code.while(isDue, () => {
      code.get(room).call(fire);
      code.const(base).load(WORD.playing).const(PLAYING.interrupted).byte(SCALAR.eq);
      returnIfSo();
    });
    code.const(base).const(PLAYING.no).store(WORD.playing);
    code.const(1);
  });
  return func;
}

/** Adds and exports `reorder`, `fire` and `play`. `run` and `status` are the signal module's. */
export function emitClocks(context: ClockContext, status: number, run: number): { set: number; unset: number } {
  const { module } = context;
  const reorder = module.add(emitReorder(context));
  const [set, unset] = [module.add(emitSet(context, reorder)), module.add(emitUnset(reorder))];
  const fire = module.add(emitFire(context, unset));
  module.export('reorder', reorder);
  module.export('fire', fire);
  module.export('play', module.add(emitPlay(context, status, run, fire)));
  return { set, unset };
}
