/**
 * Convolution without delay, after Gardner (1995): the start of the response is cut into short partitions, and the
 * rest into ever longer ones, which cost less and have time to gather their input.
 */
import { ModuleWriter } from '../compiler/wasm/module.ts';
import { SLOT_BYTES, type StageLayout, StageWriter } from './convolution-stage.ts';
import { twiddlesFor } from './convolution-twiddles.ts';

const BLOCK = 64;
const PARTITION_SIZES = [BLOCK, 1024, 16384];
const PAGE = 65536;
/** Buffers a power of two apart would compete for the same lines of the cache. */
const GAP = 320;

function layOut(length: number): { stages: StageLayout[]; bytes: number } {
  let bytes = 0;
  const take = (floats: number) => (bytes += 4 * floats + GAP) - 4 * floats - GAP;
  const sizes = PARTITION_SIZES.filter((size) => size === BLOCK || length > 2 * size);
  const ringSize = 2 * sizes.at(-1)!;
  const shared = { ringSize, input: take(ringSize), output: take(ringSize), work: take(ringSize), result: take(BLOCK) };
  const stages = sizes.map((size, index) => {
    const start = index === 0 ? 0 : size;
    const partitions = Math.max(1, Math.ceil(((sizes[index + 1] ?? length) - start) / size));
    const [inputSpectra, responseSpectra] = [0, 1].map(() => take(2 * size * (partitions + 1)));
    return {
      ...shared,
      size,
      start,
      partitions,
      inputSpectra,
      responseSpectra,
      twiddles: take(2 * size),
      ahead: take(2 * size),
    };
  });
  return { stages, bytes };
}

type StageFunction = (position: number, slot: number) => void;

interface Stage {
  readonly size: number;
  readonly partitions: number;
  readonly even: StageFunction;
  readonly odd: StageFunction;
  isOdd: boolean;
  /** Where the newest spectrum of the input is kept. */
  slot: number;
}

/** Convolves one channel with one response. */
export class Convolver {
  /** How many samples `process` takes at a time. */
  static readonly BLOCK = BLOCK;

  /** The memory that a response of this length needs. */
  static bytesFor = (length: number): number => layOut(length).bytes;

  private readonly stages: Stage[];
  private readonly input: Float32Array;
  private readonly result: Float32Array;
  private position = 0;

  constructor(response: Float32Array) {
    const { stages, bytes } = layOut(response.length);
    const writer = new ModuleWriter();
    for (const stage of stages) {
      writer.add(new StageWriter(stage).learn(), `learn${stage.size}`);
      for (const turn of ['even', 'odd'] as const) writer.add(new StageWriter(stage).run(turn), `${turn}${stage.size}`);
    }
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE) });
    const module = new WebAssembly.Module(writer.encode());
    const functions = new WebAssembly.Instance(module, { engine: { memory, routines() {} } }).exports;
    const { input, result, ringSize } = stages[0];
    this.input = new Float32Array(memory.buffer, input, ringSize);
    this.result = new Float32Array(memory.buffer, result, BLOCK);

    this.stages = stages.map(({ size, start, partitions, twiddles }) => {
      new Float32Array(memory.buffer, twiddles).set(twiddlesFor(size));
      for (let partition = 0, from = start; partition < partitions; partition++, from += size) {
        this.input.fill(0, 0, size).set(response.subarray(from, from + size));
        (functions[`learn${size}`] as StageFunction)(0, partition * SLOT_BYTES);
      }
      const [even, odd] = ['even', 'odd'].map((turn) => functions[`${turn}${size}`] as StageFunction);
      return { size, partitions, even, odd, isOdd: false, slot: 0 };
    });
  }

  /** Takes one block, and gives that block of the result, which holds until the next call. */
  process(block: Float32Array): Float32Array {
    const { input, stages, position } = this;
    const end = position + BLOCK;
    input.set(block, position);
    for (let index = 0; index < stages.length && (end & (stages[index].size - 1)) === 0; index++)
      runStage(stages[index], end);
    this.position = end & (input.length - 1);
    return this.result;
  }
}

function runStage(stage: Stage, end: number): void {
  stage.slot = (stage.slot || stage.partitions) - 1;
  if (stage.isOdd) stage.odd(4 * (end - stage.size), stage.slot * SLOT_BYTES);
  else stage.even(4 * (end - stage.size), stage.slot * SLOT_BYTES);
  stage.isOdd = !stage.isOdd;
}
