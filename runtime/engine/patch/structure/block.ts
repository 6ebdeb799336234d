/** `block~` and `switch~`, which give a canvas its own block size and rate. */
import type { Blocking, Box, Instance, SignalBox } from '../../../authoring/box.ts';
import { type Argument, control, defineSignal } from '../../../authoring/declaration.ts';
import { type Atoms, declared, floatOf, type Value } from '../../../authoring/messages.ts';
import { ne } from '../../../dsp/control/operations.ts';
import { hintToRaise } from '../../messages/limits.ts';
import { cell } from '../../../dsp/kernel/state.ts';
import type { LiveBox } from '../live-box.ts';
import type { LiveCanvas } from '../live-canvas.ts';
import type { LiveSignalBox } from '../signal-box.ts';
import { BLOCK_SIZE } from '../context.ts';

interface Request {
  /** 0 is the parent's size. */
  readonly size: number;
  readonly overlap: number;
  readonly up: number;
  readonly down: number;
  /** How many samples later than usual its blocks fall. */
  readonly offset: number;
}

interface BlockInstance extends Instance {
  request: Request;
  readonly isSwitch: boolean;
}

/** How a canvas's blocks relate to its parent's. */
export interface Reblocking extends Blocking {
  readonly box: LiveSignalBox;
  readonly isSwitch: boolean;
  /** The block size rounded up to a power of two, which is what Pd schedules by. */
  readonly span: number;
  /** It runs `repeats` times in every `period`th block of its parent. One of the two is 1. */
  readonly period: number;
  readonly repeats: number;
  /** Which block of the period it runs in. */
  readonly phase: number;
  /** The parent's block size at this canvas's rate. */
  readonly resampledParentSize: number;
  readonly changesBlocks: boolean;
}

export const IS_ON = cell('on', 'i32');
/** Parent blocks until the canvas runs next. */
export const WAIT = cell('wait', 'i32');
const PERIOD = cell('period', 'i32');
const PHASE = cell('phase', 'i32');

const isPowerOfTwo = (n: number) => n >= 1 && n < 2 ** 31 && (n & (n - 1)) === 0;
const powerOfTwoAbove = (n: number) => 2 ** (32 - Math.clz32(n - 1));

function requestFrom(box: Box, atoms: Atoms): Request {
  const [size, overlap, factor, offset] = [0, 1, 2, 3].map((index) => Math.max(0, floatOf(atoms[index])) || 0);
  const checked = (value: number, what: string) => {
    const whole = Math.trunc(value) || 1;
    if (!isPowerOfTwo(whole)) box.warn(`${what} must be a power of 2`);
    return isPowerOfTwo(whole) ? whole : 1;
  };
  return {
    size: Math.trunc(size),
    overlap: checked(overlap, 'the overlap'),
    up: checked(Math.max(1, factor), 'upsampling'),
    down: checked(factor > 0 && factor < 1 ? 1 / factor : 1, 'downsampling'),
    offset: box.pdVersion >= 56 && size >= 1 ? Math.trunc(offset) : 0,
  };
}

function create(box: SignalBox, isSwitch: boolean): BlockInstance {
  const isOn = box.cell(IS_ON);
  isOn.set(isSwitch ? 0 : 1);
  function set(atoms: Atoms): void {
    instance.request = requestFrom(box, atoms);
    box.recompile();
  }
  function bang(): void {
    const { context } = box as unknown as LiveBox;
    const hasRun = isSwitch && !isOn.get() && context.runOnce(box.canvas);
    if (!hasRun) box.warn('a bang works only on a [switch~] that is off, once DSP has started');
  }
  const float = declared((value: Value) => isSwitch && isOn.set(ne(value, 0)));
  const instance = { request: requestFrom(box, box.args), isSwitch, inlets: [{ float, bang, messages: { set } }] };
  return instance;
}

export const isBlockBox = ({ instance }: LiveBox): boolean => instance !== undefined && 'request' in instance;

export function reblockingOf(canvas: LiveCanvas, parent: Blocking): Reblocking | undefined {
  const box = canvas.boxes.findLast(isBlockBox) as LiveSignalBox | undefined;
  if (!box) return undefined;
  const { request, isSwitch } = box.instance as BlockInstance;
  const parentSpan = powerOfTwoAbove(parent.blockSize);
  const blockSize = request.size || parent.blockSize;
  const [overlap, down] = [Math.min(request.overlap, blockSize), Math.min(request.down, parentSpan)];
  const rate = (parent.rate * overlap * request.up) / down;
  const { limits, options } = canvas.context;
  const demand = Math.max(blockSize, (rate / options.rate) * BLOCK_SIZE);
  if (demand > limits.block) box.refuse(`${demand} samples at a time is over ${limits.block}`, hintToRaise('block'));
  const span = powerOfTwoAbove(blockSize);
  const resampledParentSize = (parentSpan * request.up) / down;
  const hops = span / overlap / resampledParentSize;
  return {
    ...{ box, isSwitch, blockSize, span, rate, resampledParentSize, overlap: overlap * parent.overlap },
    period: Math.max(1, hops),
    phase: Math.trunc(request.offset / overlap / resampledParentSize) % Math.max(1, hops),
    repeats: Math.max(1, Math.round(1 / hops)),
    changesBlocks: blockSize !== parent.blockSize || overlap !== 1 || resampledParentSize !== parentSpan,
  };
}

/** As in Pd, large blocks are counted from the start of DSP, whenever their size was set. */
export function keepInStep({ box, period, phase }: Reblocking): void {
  if (box.cell(PERIOD).get() === period && box.cell(PHASE).get() === phase) return;
  box.cell(PERIOD).set(period);
  box.cell(PHASE).set(phase);
  box.cell(WAIT).set((phase - box.context.blocksComputed) & (period - 1));
}

/** The rate and block size of a canvas as they stand, whether or not DSP has started. */
export function blockingAt(canvas: LiveCanvas): Blocking {
  const { parent, context } = canvas;
  const outer = parent ? blockingAt(parent) : { rate: context.options.rate, blockSize: BLOCK_SIZE, overlap: 1 };
  return reblockingOf(canvas, outer) ?? outer;
}

const args: Argument[] = [
  { name: 'size', type: 'float', help: "Samples in a block; 0 is the parent's size." },
  { name: 'overlap', type: 'float', help: 'A power of 2.' },
  { name: 'resampling', type: 'float', help: 'A power of 2: above 1 upsamples, below 1 downsamples.' },
  { name: 'offset', type: 'any', help: 'In a `.pd` file, puts off its blocks by this many samples.' },
];
const messages = { 'set SIZE OVERLAP RESAMPLING': 'Changes the arguments. The offset may follow.' };

export const blocks = [
  defineSignal({
    name: 'block~',
    help: 'Sets the block size, overlap and resampling of the canvas that it is in.',
    example: `patch comb {
  [block~ 1]
  echo = [delread~ $0-line 0.5] -> [*~ 0.7]
  [inlet~], echo -> [outlet~], [delwrite~ $0-line 1]
}
[noise~] -> [*~ 0.1] -> [comb] => [dac~]`,
    args,
    messages,
    inlets: { in: control('Messages.') },
    outlets: {},
    create: (box) => create(box, false),
  }),
  defineSignal({
    name: 'switch~',
    help: 'Like `block~`, and turns the signals of its canvas on and off. It starts off.',
    example: `patch voice {
  [inlet] -> [switch~]
  [osc~ 440] -> [*~ 0.1] -> [outlet~]
}
tone = [voice] => [dac~]
at 50ms: (1) -> tone`,
    args,
    messages: { ...messages, bang: 'While off, computes one block.' },
    inlets: { on: control('0 is off, and anything else on.') },
    outlets: {},
    create: (box) => create(box, true),
  }),
];
