/** Emits one pass: what is done before its loop, the loop, and what is stored after it. */
import { type Effect, type Pass, turnOf, type Value, value } from '../../kernel/ir.ts';
import { flush, type Real } from '../../kernel/real.ts';
import { type PassAnalysis, PER_SAMPLE, type Store } from '../analysis.ts';
import { Stages, suitsStages } from '../stages.ts';
import { Code } from '../wasm/code.ts';
import { LANEWISE, SIMD } from '../wasm/opcodes.ts';
import type { Chunk, Loop } from './chunk.ts';
import { type Frame, Invariants } from './invariants.ts';
import { PackedChunk } from './packed-chunk.ts';
import { firstFour, SoloChunk, steadyJumpOf } from './solo-chunk.ts';
import { type Lanes, Vectors } from './vectors.ts';

const [MOST_CHUNKS_PER_TURN, MOST_TURN_WEIGHT] = [16, 160];

class PassEmitter {
  private readonly stages: Stages;
  private stage = 0;
  /** Each state as the block ends. */
  private readonly states = new Map<number, Lanes>();
  private readonly body: Vectors;
  private readonly loop: Loop;
  private readonly isPacked: boolean;
  /** For each `flag` effect, the samples at which it has held so far. */
  private readonly flags = new Map<number, number>();
  /** This pass's `last` values, which nothing may use until its loop has ended. */
  private readonly keeping = new Map<Value, Lanes>();

  constructor(
    private readonly frame: Frame,
    private readonly pass: Pass,
    private readonly analysis: PassAnalysis,
  ) {
    const { func } = frame.atStart;
    this.body = new Vectors(func, new Code());
    this.isPacked = frame.layout.lanes === 4;
    const invariants = new Invariants(frame, analysis, new Code());
    this.loop = { analysis, invariants, offset: func.integer(), earlier: new Map(), carried: new Map() };
    this.stages = Stages.of(analysis, frame.options.stage && suitsStages(frame.options.blockSize));
  }

  emit(): Code {
    const { body, loop, stages } = this;
    const code = new Code();
    for (; this.stage < stages.count; this.stage++) {
      // The loop asks for its invariants as it is emitted, and they go before it.
      [loop.invariants.vectors.code, body.code] = [code, new Code()];
      this.emitLoop();
      code.append(body.code);
      for (const [cell, state] of loop.carried) this.states.set(cell, state);
      for (const [value, slot] of stages.slots) {
        if (stages.of(value) === this.stage) loop.earlier.set(value, this.frame.options.scratch + slot);
      }
    }
    body.code = code;
    this.finish();
    return code;
  }

  private emitLoop(): void {
    const { code } = this.body;
    const { blockSize } = this.frame.options;
    const [whole, rest] = [blockSize >> 2, blockSize & 3];
    this.loadStates();
    const perTurn = this.chunksPerTurn(whole);
    const turn = () => {
      for (let i = 0; i < perTurn; i++) this.chunk(4, 16 * i);
    };
    if (whole > perTurn) code.countUp(this.loop.offset, 16 * whole, 16 * perTurn, turn);
    else {
      code.const(0).set(this.loop.offset);
      turn();
      code.const(16 * whole).set(this.loop.offset);
    }
    if (rest > 0) this.chunk(rest, 0);
  }

  /** Counting and addressing are a large part of a light loop, so one turn of it does several chunks. */
  private chunksPerTurn(chunks: number): number {
    const { weight, loops, wide } = this.analysis;
    const cost = Math.max(1, weight / this.stages.count) * (this.isPacked || loops > 0 || wide.size > 0 ? 4 : 1);
    let perTurn = Math.min(1, chunks);
    if (!this.frame.options.unroll || chunks === 0) return perTurn;
    while (perTurn < MOST_CHUNKS_PER_TURN && chunks % (2 * perTurn) === 0 && 2 * perTurn * cost <= MOST_TURN_WEIGHT)
      perTurn *= 2;
    return perTurn;
  }

  private loadStates(): void {
    const { analysis, loop } = this;
    const { vectors } = loop.invariants;
    loop.carried.clear();
    for (const cell of analysis.nextOf.keys()) {
      if (this.stages.ofCell(cell) !== this.stage) continue;
      const state = this.frame.layout.loadCell(vectors, cell);
      const jump = this.isPacked ? undefined : steadyJumpOf(analysis, cell);
      loop.carried.set(cell, jump ? firstFour(loop, jump, state[0]) : state);
    }
    for (const effect of this.effects) {
      if (effect.kind === 'flag') this.flags.set(effect.cell, vectors.splatOf('i32', 0)[0]);
    }
  }

  /** This stage's. Stores wait for the last, so that no stage reads what another has written. */
  private get effects(): Effect[] {
    const { stages } = this;
    return this.pass.effects.filter((effect) => {
      if ('address' in effect) return this.stage === stages.count - 1;
      return this.stage === stages.of(effect.kind === 'keep' ? effect.value.args[0] : effect.value);
    });
  }

  private varies({ address, value: stored }: Store): boolean {
    return Math.max(this.analysis.paceOf(address), this.analysis.paceOf(stored)) === PER_SAMPLE;
  }

  private chunk(length: number, skip: number): void {
    const { body, loop } = this;
    const chunk = new (this.isPacked ? PackedChunk : SoloChunk)(loop, body, length, skip);
    this.loadAndStore(chunk);
    // All else is read before anything is written, so that a kernel may overwrite what it reads.
    const writes: (() => void)[] = [];
    for (const [value, slot] of this.stages.slots) {
      if (this.stages.of(value) === this.stage) chunk.leave(value, this.frame.options.scratch + slot);
    }
    for (const effect of this.effects) {
      if (effect.kind === 'writeRun' || effect.kind === 'addRun') writes.push(this.run(chunk, effect));
      else if (effect.kind === 'scatter' && this.varies(effect)) writes.push(this.scatter(chunk, effect));
      else if (effect.kind === 'keep') this.keep(effect.value, chunk.step(effect.value.args[0], length - 1));
      else if (effect.kind === 'flag') {
        const flag = this.flags.get(effect.cell)!;
        for (const mask of chunk.cover(effect.value)) body.assign([flag], [body.op(SIMD.or, flag, mask)]);
      }
    }
    const next = [...loop.carried.keys()].map((cell) => body.copy(chunk.carry(cell), !this.isPacked));
    for (const write of writes) write();
    [...loop.carried.values()].forEach((state, index) => body.assign(state, next[index]));
  }

  /** A chunk remembers its steps, so whatever uses a load later gets the sample that was read here. */
  private loadAndStore(chunk: Chunk): void {
    const { loads, stores } = this.analysis;
    for (let sample = 0; sample < chunk.length && stores.length > 0; sample++) {
      const at = (part: Value) => chunk.step(part, sample)[0];
      let loaded = 0;
      const loadUpTo = (turn: number) => {
        while (loaded < loads.length && turnOf(loads[loaded]) <= turn) at(loads[loaded++]);
      };
      for (const { address, value: stored, turn } of stores) {
        loadUpTo(turn!);
        this.storeLanes(at(address), at(stored), this.frame.layout.lanes);
      }
      loadUpTo(Infinity);
    }
  }

  private keep(last: Value, lanes: Lanes): void {
    const { atStart } = this.frame;
    const known = this.keeping.get(last) ?? atStart.copy(atStart.splatOf(last.type, 0), !this.isPacked);
    this.keeping.set(last, known);
    this.body.assign(known, lanes);
  }

  private run(chunk: Chunk, { kind, address, value: stored }: Store): () => void {
    const { body } = this;
    const pointers = this.loop.invariants.pointersTo(address);
    const write = (pointer: number, row: number) =>
      chunk.store(pointer, kind === 'addRun' ? body.op(LANEWISE.f32.add!, chunk.load(pointer), row) : row);
    const writeEach = (rows: readonly number[]) => pointers.forEach((pointer, lane) => write(pointer, rows[lane]));
    if (kind === 'writeRun' || !this.isPacked) {
      const rows = chunk.rows(stored);
      return () => writeEach(rows);
    }
    // Four additions to one bus would each wait for the last to reach memory.
    const [steps, differ] = [chunk.cover(stored), this.loop.invariants.differences(address)];
    return () =>
      void body.code.get(differ).when(
        () => writeEach(body.transpose(steps)),
        () => write(pointers[0], body.sums(steps)),
      );
  }

  private scatter(chunk: Chunk, { address, value: stored }: Store): () => void {
    const [addresses, samples] = [chunk.rows(address), chunk.rows(stored)];
    return () => addresses.forEach((row, unit) => this.storeLanes(row, samples[unit], chunk.length));
  }

  private storeLanes(addresses: number, samples: number, count: number): void {
    this.body.forgetReads();
    for (let lane = 0; lane < count; lane++) {
      this.body.code.extract(addresses, lane).get(samples).access(SIMD.store32Lane, 0, lane);
    }
  }

  /** A pass that may run again leaves on the stack whether it does. */
  private finish(): void {
    let again: number | undefined;
    const { body, analysis, loop } = this;
    const { layout, kept } = this.frame;
    for (const [last, lanes] of this.keeping) kept.set(last, lanes);
    const writes: (() => void)[] = [];
    for (const effect of this.pass.effects) {
      if (effect.kind === 'state') {
        const state = this.states.get(effect.cell)!;
        const decays =
          analysis.loopCells.has(effect.cell) &&
          effect.value.type !== 'i32' &&
          !layout.shape.cells[effect.cell].spec.isNeverFlushed;
        layout.storeCell(body, effect.cell, decays ? this.flushed(effect.value.type, state) : state);
      } else if (effect.kind === 'flag') {
        let flag = body.op(SIMD.or, this.flags.get(effect.cell)!, layout.loadCell(body, effect.cell)[0]);
        if (!this.isPacked) flag = (body.code.get(flag).simd(SIMD.anyTrue).simd(SIMD.splat), body.keep());
        layout.storeCell(body, effect.cell, [flag]);
      } else if (effect.kind === 'blockState') {
        layout.storeCell(body, effect.cell, loop.invariants.of(effect.value));
      } else if (effect.kind === 'again') {
        [again] = loop.invariants.of(effect.value);
      } else if (effect.kind === 'scatter' && !this.varies(effect)) {
        const [[addresses], [samples]] = [loop.invariants.of(effect.address), loop.invariants.of(effect.value)];
        writes.push(() => this.storeLanes(addresses, samples, layout.lanes));
      }
    }
    for (const write of writes) write();
    if (again !== undefined) body.code.extract(again, 0);
  }

  private flushed(type: Value['type'], state: Lanes): Lanes {
    const held = value('state', type);
    const emit = (part: Value): Lanes => {
      if (part === held) return state;
      if (part.op === 'const') return this.body.splatOf(part.type, part.data);
      return this.body.apply(part, part.args.map(emit), !this.isPacked);
    };
    return emit(flush(held as Real));
  }
}

export function emitPass(frame: Frame, pass: Pass, analysis: PassAnalysis, into: Code): void {
  const once = (within: Frame) => into.append(new PassEmitter(within, pass, analysis).emit());
  // Each turn reads the states anew.
  const turn = () =>
    once({ ...frame, ahead: undefined, atStart: new Vectors(frame.atStart.func, into), cellsAtStart: new Map() });
  const run = () => (pass.effects.some(({ kind }) => kind === 'again') ? into.repeat(turn) : once(frame));
  if (!pass.condition) run();
  else into.extract(new Invariants(frame, analysis, into).of(pass.condition)[0], 0).when(run);
}
