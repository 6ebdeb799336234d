/** Compiles the running patch's signal graph, and moves the boxes' cells into the new module. */
import type { Canvas, Routine } from '../../authoring/box.ts';
import { compile } from '../../dsp/compiler/compile.ts';
import type { Edge, Program, SignalGraph } from '../../dsp/compiler/graph.ts';
import { ALL_OPTIMISATIONS } from '../../dsp/compiler/optimisations.ts';
import { SCRATCH_BYTES } from '../../dsp/compiler/stages.ts';
import type { LiveCanvas } from '../patch/live-canvas.ts';
import { Flattener } from '../signal/flatten.ts';
import { Numbering } from '../signal/numbering.ts';
import type { Part } from '../signal/part.ts';
import { Templates } from '../signal/templates.ts';
import { BLOCK_SIZE, type EngineContext } from '../patch/context.ts';
import { allocateOrRefuse } from '../memory/buffer.ts';
import type { IoBuffers } from './io-buffers.ts';

/** A program and a description of all that it was compiled from. */
export interface Precompiled extends Program {
  readonly fingerprint: string;
}

interface BoundRoutine {
  readonly run: Routine;
  readonly inputs: Float32Array[];
  readonly outputs: Float32Array[];
}

export class Linker {
  readonly templates = new Templates();
  parts: readonly Part[] = [];
  /** Computes blocks up to the given one. */
  run!: (endBlock: number) => void;
  private readonly flattener = new Flattener(this.templates);
  private numbering = new Numbering();
  private graph!: SignalGraph;
  private program!: Program;
  private exports: Record<string, (endBlock?: number) => void> = {};
  private readonly allocations: [address: number, bytes: number][] = [];
  private routines: BoundRoutine[] = [];
  /** The memory as it was when the routines' views were made. */
  private viewed: Float32Array | undefined;

  constructor(
    private readonly context: EngineContext,
    private readonly root: LiveCanvas,
    private readonly io: IoBuffers,
    private readonly hooks: { beforeLink(): void; beforeRoutines(): void; afterRoutines(): void },
  ) {}

  get precompiled(): Precompiled {
    return { ...this.program, fingerprint: this.fingerprint() };
  }

  link(offered?: Precompiled): void {
    const { context } = this;
    this.hooks.beforeLink();
    for (const cell of this.numbering.cells) cell.moveTo(0);
    this.release(0);
    this.describe();
    const program = (this.program =
      this.accept(offered) ?? compile(this.graph, this.optimisations, (bytes) => this.allocate(bytes)));
    context.arena.i32.set(program.image, program.base / 4);
    this.numbering.cells.forEach((cell, i) => cell.moveTo(program.placements[2 * i], program.placements[2 * i + 1]));
    const routines = (first: number, count: number) => this.runRoutines(first, count);
    const instance = new WebAssembly.Instance(program.module, { engine: { memory: context.arena.memory, routines } });
    this.exports = instance.exports as typeof this.exports;
    this.run = this.exports.run;
    this.viewed = undefined;
    context.isGraphStale = false;
  }

  runSection(canvas: Canvas): void {
    this.exports[`section${this.numbering.sections.indexOf(canvas as LiveCanvas)}`]?.();
  }

  private get optimisations() {
    const { exact, optimisations } = this.context.options;
    const chosen = { ...ALL_OPTIMISATIONS, reorderSums: !exact, lookAhead: !exact, ...optimisations };
    // The trail of a bad sample leads through the inlets and outlets that a sample loop leaves out.
    return this.templates.isWatchingAll ? { ...chosen, sampleLoops: false } : chosen;
  }

  private allocate(bytes: number): number {
    const address = allocateOrRefuse(this.context.arena, bytes, this.context);
    this.allocations.push([address, bytes]);
    return address;
  }

  private release(from: number): void {
    for (const [address, bytes] of this.allocations.splice(from)) this.context.arena.free(address, bytes);
  }

  private describe(): void {
    const { context, io, flattener } = this;
    this.parts = flattener.flatten(this.root, { rate: context.options.rate, blockSize: BLOCK_SIZE, overlap: 1 });
    const numbering = (this.numbering = new Numbering());
    const nodes = numbering.nodesOf(this.parts);
    const edge = (direction: 'in' | 'out'): Edge => ({
      ...io[direction],
      buses: Array.from(context.buses[direction], ([channel, bus]) => [channel - 1, bus.address]),
    });
    const page = () => this.allocate(4 * Math.max(BLOCK_SIZE, numbering.longestBlock) + 16);
    this.graph = {
      ...{ nodes, blockSize: BLOCK_SIZE, cellCount: numbering.cells.length, status: io.status },
      ...{ input: edge('in'), output: edge('out'), zeroPage: page(), trashPage: page() },
      scratch: this.allocate(SCRATCH_BYTES),
    };
  }

  private fingerprint(): string {
    return JSON.stringify([this.optimisations, this.graph], (key, held: unknown) =>
      key === 'template' ? this.templates.signatureOf(held as never) : held,
    );
  }

  private accept(offered: Precompiled | undefined): Program | undefined {
    if (offered?.fingerprint === undefined || offered.fingerprint !== this.fingerprint()) return undefined;
    if (this.allocate(offered.size) === offered.base) return offered;
    this.release(-1);
    return undefined;
  }

  private runRoutines(first: number, count: number): void {
    const { arena } = this.context;
    this.hooks.beforeRoutines();
    for (let i = first; i < first + count; i++) {
      if (this.viewed !== arena.f32) this.bindRoutines();
      const routine = this.routines[i];
      routine.run(routine.inputs, routine.outputs);
    }
    this.hooks.afterRoutines();
  }

  private bindRoutines(): void {
    const { f32 } = this.context.arena;
    this.viewed = f32;
    this.routines = this.program.routines.map(({ routine, blockSize, inputs, outputs }) => {
      const view = (address: number) => f32.subarray(address / 4, address / 4 + blockSize);
      return { run: this.numbering.routines[routine], inputs: inputs.map(view), outputs: outputs.map(view) };
    });
  }
}
