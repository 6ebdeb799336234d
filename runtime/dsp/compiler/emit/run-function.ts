/** The module's entry: for each block, fetch the input, run the graph and deliver the output. */
import { type Edge, LOUDEST_SAMPLE, type SignalGraph, STATUS } from '../graph.ts';
import { Func } from '../wasm/code.ts';
import { LANEWISE, OP, SIMD } from '../wasm/opcodes.ts';
import { Vectors } from './vectors.ts';

const [F32, I32] = [LANEWISE.f32, LANEWISE.i32] as Record<string, number>[];
const BLOCK = 0;

/** A function of the block's number, with a loop over the block's chunks and a pointer to each chunk's frames. */
function overChunks(blockSize: number, { address, channels }: Edge) {
  const func = new Func(1);
  const vectors = new Vectors(func, func.code);
  const [offset, frames] = [func.integer(), func.integer()];
  function loop(body: () => void): void {
    func.code
      .get(BLOCK)
      .const(4 * blockSize * channels)
      .byte(OP.mul)
      .const(address)
      .byte(OP.add)
      .set(frames);
    func.code.countUp(offset, 4 * blockSize, 16, () => {
      body();
      func.code.advance(frames, 16 * channels).set(frames);
    });
  }
  return { func, code: func.code, vectors, offset, frames, loop };
}

export function emitInput({ blockSize, input }: SignalGraph): Func {
  const { func, code, vectors, offset, frames, loop } = overChunks(blockSize, input);
  const fed = input.buses.filter(([channel]) => channel < input.channels);
  if (fed.length === 0) return func;
  loop(() => {
    for (const [channel, bus] of fed) {
      let [samples] = vectors.splatOf('f32', 0);
      for (let lane = 0; lane < 4; lane++) {
        code
          .get(frames)
          .get(samples)
          .access(SIMD.load32Lane, 4 * (lane * input.channels + channel), lane);
        samples = vectors.keep();
      }
      code.get(offset).get(samples).access(SIMD.store, bus);
    }
  });
  return func;
}

/** Zeroes the bad samples among a block's frames, which end at `frames`, and leaves the peak of the others in `peak`. */
function emitRepair(vectors: Vectors, { blockSize, output, status }: SignalGraph, frames: number, peak: number): void {
  const { code, func } = vectors;
  const [bytes, at] = [4 * blockSize * output.channels, func.integer()];
  const [loudest] = vectors.splatOf('f32', LOUDEST_SAMPLE);
  const pushAddress = () => code.get(frames).get(at).byte(OP.add).const(bytes).byte(OP.sub);
  vectors.assign([peak], vectors.splatOf('f32', 0));
  code.countUp(at, bytes, 16, () => {
    pushAddress().access(SIMD.load, 0);
    const raw = vectors.keep();
    const good = vectors.op(SIMD.and, raw, vectors.op(F32.le, vectors.op(F32.abs, raw), loudest));
    vectors.assign([peak], [vectors.op(F32.max, peak, vectors.op(F32.abs, good))]);
    pushAddress().get(good).access(SIMD.store, 0);
  });
  code.const(status).load(STATUS.isArmed);
  code.when(() => [STATUS.wentBad, STATUS.halt].forEach((word) => code.const(status).const(1).store(word)));
}

/** Interleaves and clears the output buses. Bad samples become zeros, and the peak is kept. */
export function emitOutput(graph: SignalGraph): Func {
  const { blockSize, output, status } = graph;
  const { func, code, vectors, offset, frames, loop } = overChunks(blockSize, output);
  const { channels } = output;
  const [[zero], [peak], [magnitude]] = [0, 0, 0x7fffffff].map((bits) => vectors.splatOf('i32', bits));

  // Magnitudes are compared as integers, which is quicker, and puts NaN above all numbers.
  function take(bus: number): number {
    code.get(offset).access(SIMD.load, bus);
    const samples = vectors.keep();
    vectors.assign([peak], [vectors.op(I32.max, peak, vectors.op(SIMD.and, samples, magnitude))]);
    return samples;
  }

  loop(() => {
    const heard = new Map(output.buses.flatMap(([channel, bus]) => (channel < channels ? [[channel, take(bus)]] : [])));
    for (const [, bus] of output.buses) code.get(offset).get(zero).access(SIMD.store, bus);
    if (channels <= 2) {
      const [left, right] = [heard.get(0) ?? zero, heard.get(1) ?? zero];
      const parts =
        channels === 1
          ? [left]
          : [vectors.shuffle(left, right, [0, 4, 1, 5]), vectors.shuffle(left, right, [2, 6, 3, 7])];
      parts.forEach((part, index) =>
        code
          .get(frames)
          .get(part)
          .access(SIMD.store, 16 * index),
      );
      return;
    }
    // A channel with no bus is never written, and so stays silent.
    for (const [channel, samples] of heard) {
      for (let lane = 0; lane < 4; lane++) {
        code
          .get(frames)
          .get(samples)
          .access(SIMD.store32Lane, 4 * (lane * channels + channel), lane);
      }
    }
  });

  code.get(vectors.op(I32.lt, vectors.splatOf('f32', LOUDEST_SAMPLE)[0], peak)).simd(SIMD.anyTrue);
  code.when(() => emitRepair(vectors, graph, frames, peak));
  code
    .const(status)
    .const(status)
    .access(SIMD.load, STATUS.peak)
    .get(peak)
    .simd(I32.max)
    .access(SIMD.store, STATUS.peak);
  return func;
}

/** `run(end)` computes blocks until the one numbered `end`, or until it is halted. */
export function emitRun(
  { status, blockSize }: SignalGraph,
  parts: { input: number; graph: number; output: number },
): Func {
  const func = new Func(1);
  const { code } = func;
  const [end, block] = [0, func.integer()];
  code.const(status).load(STATUS.block).set(block);
  code.repeat(() => {
    const [step] = new Vectors(func, code).splatOf('f64', blockSize);
    code.const(status).const(status).access(SIMD.load64Splat, STATUS.clock).get(step).simd(LANEWISE.f64.add!);
    code.access(SIMD.store64Lane, STATUS.clock, 0);
    code.get(block).call(parts.input).call(parts.graph).get(block).call(parts.output);
    code.const(status).advance(block, 1).store(STATUS.block);
    code.get(block).get(end).byte(OP.ltU).const(status).load(STATUS.halt).byte(OP.eqz).byte(OP.and);
  });
  return func;
}
