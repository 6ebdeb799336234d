/** From a signal graph to one WebAssembly module. */
import type { RecordLayout } from './emit/record.ts';
import { emitInput, emitOutput, emitRun } from './emit/run-function.ts';
import { emitShape } from './emit/shape-function.ts';
import { fuseRepeats, NeighbourFuser } from './fuse.ts';
import {
  type GraphNode,
  type Program,
  type RoutineCall,
  type RoutineNode,
  type SectionNode,
  type SignalGraph,
  STATUS,
} from './graph.ts';
import { withLastFilters } from './last-filters.ts';
import { MemoryPlan } from './layout.ts';
import type { Optimisations } from './optimisations.ts';
import { SampleLoops } from './sample-loops.ts';
import { schedule, type Step } from './schedule.ts';
import { tasksOf } from './tasks.ts';
import { type Shape, Shapes, type Unit } from './units.ts';
import { Func } from './wasm/code.ts';
import { ModuleWriter, ROUTINES } from './wasm/module.ts';
import { OP } from './wasm/opcodes.ts';

/** Emits one step's call, once the program's address is known. */
type Call = (func: Func, base: number) => void;

/** Longer lists of calls are split, as the optimising tier is slow on huge functions. */
const CALLS_PER_FUNCTION = 256;

/** Unrolled code takes longer to make, which only many units repay. */
const FEWEST_TO_UNROLL = 4;

class Compilation {
  private readonly writer = new ModuleWriter();
  private readonly memory: MemoryPlan;
  private readonly shapes: Shapes;
  private readonly neighbours: NeighbourFuser;
  private readonly sampleLoops: SampleLoops;
  private readonly functions = new Map<Shape, Map<string, { index: number; layout: RecordLayout }>>();
  private readonly routines: RoutineCall[] = [];

  constructor(
    private readonly graph: SignalGraph,
    private readonly optimisations: Optimisations,
  ) {
    this.memory = new MemoryPlan(graph);
    this.shapes = new Shapes(optimisations);
    this.neighbours = new NeighbourFuser(this.shapes);
    this.sampleLoops = new SampleLoops(this.shapes);
  }

  program(allocate: (bytes: number) => number): Program {
    const { graph, memory, writer } = this;
    const nodes = this.optimisations.lookAhead ? withLastFilters(graph.nodes) : graph.nodes;
    const calls = this.callsFor(nodes, graph.blockSize);
    const size = memory.recordBytes + memory.wires.size;
    const base = allocate(size);
    const parts = {
      input: writer.add(emitInput(graph)),
      graph: this.functionOf(calls, base),
      output: writer.add(emitOutput(graph)),
    };
    writer.add(emitRun(graph, parts), 'run');
    const placed = (offsets: readonly number[]) => offsets.map((offset) => base + memory.recordBytes + offset);
    const routines = this.routines.map((call) => ({
      ...call,
      inputs: placed(call.inputs),
      outputs: placed(call.outputs),
    }));
    return { module: new WebAssembly.Module(writer.encode()), base, size, routines, ...memory.finish(base) };
  }

  private callsFor(nodes: readonly GraphNode[], blockSize: number): Call[] {
    const { fuse, pack, sampleLoops } = this.optimisations;
    const tasks = tasksOf(sampleLoops ? this.sampleLoops.fuse(nodes, blockSize) : nodes, this.optimisations);
    const groups = fuse ? fuseRepeats(tasks, this.shapes) : tasks.map((task) => [task]);
    const steps = schedule(
      groups.map((group) => this.shapes.unitOf(group)),
      pack,
    );
    return (fuse ? this.neighbours.fuse(steps, tasks.length) : steps).map((step) => {
      const { node } = step.units[0].tasks[0];
      if (!node) return this.kernelCall(step, blockSize);
      return node.kind === 'routine' ? this.routineCall(step.units, blockSize) : this.sectionCall(node);
    });
  }

  private functionOf(calls: readonly Call[], base: number, exportName?: string): number {
    const func = new Func(0);
    if (calls.length <= CALLS_PER_FUNCTION) for (const call of calls) call(func, base);
    else {
      for (let first = 0; first < calls.length; first += CALLS_PER_FUNCTION) {
        func.code.call(this.functionOf(calls.slice(first, first + CALLS_PER_FUNCTION), base));
      }
    }
    return this.writer.add(func, exportName);
  }

  private shapeFunction({ lanes, units }: Step, blockSize: number) {
    const shape = units[0].shape!;
    const unroll = this.optimisations.unroll && units.length >= FEWEST_TO_UNROLL;
    if (!this.functions.has(shape)) this.functions.set(shape, new Map());
    const known = this.functions.get(shape)!;
    const key = `${lanes} ${blockSize} ${unroll}`;
    if (!known.has(key)) {
      const { zeroPage, trashPage, scratch, status } = this.graph;
      const { func, layout } = emitShape(shape, lanes, {
        blockSize,
        hoist: this.optimisations.hoist,
        stage: this.optimisations.stage,
        unroll,
        clock: status + STATUS.clock,
        zeroPage,
        trashPage,
        scratch,
      });
      known.set(key, { index: this.writer.add(func), layout });
    }
    return known.get(key)!;
  }

  private kernelCall(step: Step, blockSize: number): Call {
    const { lanes, units } = step;
    const { memory } = this;
    const { index, layout } = this.shapeFunction(step, blockSize);
    const first = memory.recordBytes;
    for (let i = 0; i < units.length; i += lanes) memory.addRecord(layout, units.slice(i, i + lanes), blockSize);
    const end = memory.recordBytes;
    return ({ code }, base) =>
      code
        .const(base + first)
        .const(base + end)
        .call(index);
  }

  private routineCall(units: readonly Unit[], blockSize: number): Call {
    const first = this.routines.length;
    for (const unit of units) {
      const { routine } = unit.tasks[0].node as RoutineNode;
      this.memory.wires.during([unit], blockSize, () => {
        const [inputs, outputs] = [unit.inputs, unit.outputs].map((wires) => wires.map(({ address }) => address));
        this.routines.push({ routine, blockSize, inputs, outputs });
      });
    }
    const conditions = units.map(({ tasks }) => (tasks[0].node as RoutineNode).whenCell);
    return ({ code }, base) => {
      const call = (from: number, count: number) =>
        code
          .const(first + from)
          .const(count)
          .call(ROUTINES);
      if (conditions.every((cell) => cell === undefined)) return call(0, units.length);
      conditions.forEach((cell, index) => {
        if (cell === undefined) return call(index, 1);
        const offset = this.memory.offsetOf(cell);
        if (offset >= 0)
          code
            .const(base)
            .load(offset)
            .when(() => call(index, 1));
      });
    };
  }

  private sectionCall({ section, nodes, blockSize, period, repeats, onCell, waitCell }: SectionNode): Call {
    const calls = this.callsFor(nodes, blockSize);
    const [on, wait] = [this.memory.placeAlone(onCell), this.memory.placeAlone(waitCell)];
    return (func, base) => {
      const { code } = func;
      const body = this.functionOf(calls, base, `section${section}`);
      const run = () =>
        repeats > 1 ? code.countUp(func.integer(), repeats, 1, () => code.call(body)) : code.call(body);
      code
        .const(base)
        .load(on)
        .when(() => {
          if (period === 1) return run();
          code
            .const(base)
            .load(wait)
            .byte(OP.eqz)
            .when(() => run().const(base).const(period).store(wait));
          return code.const(base).const(base).load(wait).const(1).byte(OP.sub).store(wait);
        });
    };
  }
}

/** `allocate` is called once, for the memory that the program needs. */
export const compile = (
  graph: SignalGraph,
  optimisations: Optimisations,
  allocate: (bytes: number) => number,
): Program => new Compilation(graph, optimisations).program(allocate);
