/** From traced procedures to one WebAssembly module. */
import type { Procedure } from '../ir.ts';
import type { PureFunction } from '../trace.ts';
import { emitClocks } from './clocks.ts';
import { CLOCK, type Layout, MEMO } from './layout.ts';
import { emitMemo } from './memo.ts';
import { type Exit, type Linkage, ProcedureEmitter } from './procedure.ts';
import type { Places } from './values.ts';
import { ScalarFunction, ScalarModule } from './wasm.ts';

export interface MessageGraph extends Pick<Places, 'base' | 'addressOf' | 'staleFlagOf'> {
  readonly layout: Layout;
  /** The address of the signal module's `STATUS` words. */
  readonly status: number;
  /** By the clock's number. */
  readonly clocks: readonly Procedure[];
  /** Exported as `entry0`, `entry1`… */
  readonly entries: readonly Procedure[];
  /** Imported as `pure0`, `pure1`… */
  readonly pureFunctions: readonly PureFunction[];
}

export interface MessageModule {
  readonly module: WebAssembly.Module;
  /** By the number that the import `escape(exit, room)` is given. */
  readonly exits: readonly Exit[];
  /** The most that any function adds to the depth without a guard. */
  readonly reach: number;
}

export const memosOf = (layout: Layout, pureFunction: number): number =>
  layout.memos + (MEMO.bytes << MEMO.bits) * pureFunction;

export function emitMessages(graph: MessageGraph): MessageModule {
  const { layout, base, pureFunctions } = graph;
  const module = new ScalarModule();
  const escape = module.import('escape', { parameters: ['i32', 'i32'] });
  const run = module.import('run', { parameters: ['i32'] });
  const memos = pureFunctions
    .map((_, index) => module.import(`pure${index}`, { parameters: ['f64', 'f64'], result: 'f64' }))
    .map((imported, index) => module.add(emitMemo(base + memosOf(layout, index), imported)));
  const { set, unset } = emitClocks({ module, layout, base }, graph.status, run);

  const functions = new Map<Procedure, { func: ScalarFunction; index: number }>();
  const linkage: Linkage = {
    ...{ base, escape, setClock: set, unsetClock: unset, exits: [] },
    addressOf: graph.addressOf,
    staleFlagOf: graph.staleFlagOf,
    clockAt: (clock) => base + layout.clocks + CLOCK.bytes * clock,
    memoOf: (pure) => memos[pureFunctions.indexOf(pure)],
    isFunction: (procedure) => functions.has(procedure),
    functionOf(procedure) {
      if (!functions.has(procedure)) {
        const func = new ScalarFunction(['i32', ...procedure.parameters.map(() => 'f64' as const)]);
        functions.set(procedure, { func, index: module.add(func) });
      }
      return functions.get(procedure)!.index;
    },
  };
  for (const procedure of graph.clocks) module.table.push(linkage.functionOf(procedure));
  graph.entries.forEach((procedure, index) => module.export(`entry${index}`, linkage.functionOf(procedure)));

  let reach = 0;
  // The map grows as callees are found that are not inlined.
  for (const [procedure, { func }] of functions) {
    const emitter = new ProcedureEmitter(func, linkage);
    emitter.emit(procedure);
    reach = Math.max(reach, emitter.reach);
  }
  return { module: new WebAssembly.Module(module.encode()), exits: linkage.exits, reach };
}
