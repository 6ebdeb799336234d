import {
  type Atoms,
  cell,
  defineSignal,
  floatOf,
  int,
  type Routine,
  type SampleBuffer,
  select,
  setting,
  type SignalBox,
} from '../../../runtime/authoring/index.ts';
import { type Inputs, interpret } from './interpret.ts';
import { fitsKernel, traceExpression } from './kernel.ts';
import { parseFormula } from './parse.ts';
import { isChain, latest, type Line, lineName, linesIn, linkCell, sampleAt, traceBuffer, traceChain } from './past.ts';
import { inletName, portsOfDialect } from './ports.ts';
import { SignalScope } from './signal-box.ts';
import type { Formula } from './tree.ts';

const STOPPED = cell('stopped', 'i32');
/** Until the signal graph is built, `set` needs somewhere to write. */
const FIRST_BLOCK_SIZE = 64;

/** What a box remembers of each input and output that its expressions look back on. */
class Memory {
  readonly lines: readonly Line[];
  readonly buffers: ReadonlyMap<string, SampleBuffer>;
  private blockSize = FIRST_BLOCK_SIZE;

  constructor(
    private readonly box: SignalBox,
    private readonly formula: Formula,
  ) {
    this.lines = linesIn(formula.expressions);
    this.buffers = new Map(this.lines.map(({ name }) => [name, box.allocate(2 * this.blockSize)]));
  }

  resize(blockSize: number): void {
    if (blockSize === this.blockSize) return;
    for (const buffer of this.buffers.values()) {
      const newest = buffer.samples.slice(-Math.min(blockSize, this.blockSize));
      buffer.resize(2 * blockSize);
      buffer.samples.fill(0).set(newest, 2 * blockSize - newest.length);
    }
    this.blockSize = blockSize;
  }

  set(atoms: Atoms): void {
    const [first, ...values] = atoms;
    if (typeof first === 'string') this.write(this.named(first), values);
    else atoms.forEach((value, port) => this.write(lineName('y', port), [value]));
  }

  clear([which]: Atoms): void {
    const silence = Array<number>(this.blockSize).fill(0);
    if (which !== undefined) this.write(this.named(String(which)), silence);
    else for (const { name } of this.lines) this.write(name, silence);
  }

  private named(word: string): string {
    const [, side, digits] = /^([xy])(\d*)$/.exec(word) ?? [];
    const port = Number(digits || 1) - 1;
    if (side === 'x' && this.formula.inlets[port] === 'x') return lineName(side, port);
    if (side === 'y' && this.formula.expressions[port]) return lineName(side, port);
    this.box.warn(`there is no signal "${word}"`, 'Inputs are x1, x2… and outputs y1, y2…');
    return word;
  }

  /** The newest comes first. Both the chain and the buffer get them, since the block size decides which is read. */
  private write(name: string, values: Atoms): void {
    const line = this.lines.find((line) => line.name === name);
    if (!line) return;
    const { samples } = this.buffers.get(name)!;
    const links = isChain(line, Infinity) ? line.reach : 0;
    values.slice(0, this.blockSize).forEach((atom, i) => {
      samples[samples.length - 1 - i] = floatOf(atom);
      if (i < links) this.box.cell(linkCell(name, i + 1)).set(floatOf(atom));
    });
  }
}

/** Sample by sample, and within a sample from the first expression to the last. */
function routineOf(
  box: SignalBox,
  { expressions }: Formula,
  scope: SignalScope,
  memory: Memory,
  size: number,
): Routine {
  const { lines, buffers } = memory;
  const stopped = box.cell(STOPPED);
  const views: Float32Array[] = [];
  const lineOf = (side: 'x' | 'y', port: number) => lines.findIndex(({ name }) => name === lineName(side, port));
  const blockOfLine = lines.map(({ side, port }) => (side === 'x' ? scope.blockOf(port) : -1));
  const lineOfOutput = expressions.map((_, port) => lineOf('y', port));
  let blocks: readonly Float32Array[] = [];
  let sample = 0;
  const inputs: Inputs = {
    inlet(index) {
      const block = scope.blockOf(index);
      return () => blocks[block][sample];
    },
    past(side, port, offset) {
      const line = lineOf(side, port);
      return () => sampleAt(views[line], size + sample, latest(side, offset()));
    },
  };
  const runs = expressions.map((node) => interpret(node, scope, inputs));
  return (ins, outs) => {
    if (stopped.get()) return outs.forEach((out) => out.fill(0));
    blocks = ins;
    for (let i = 0; i < lines.length; i++) {
      views[i] = buffers.get(lines[i].name)!.samples.copyWithin(0, size);
      if (blockOfLine[i] >= 0) views[i].set(ins[blockOfLine[i]], size);
    }
    for (sample = 0; sample < size; sample++) {
      for (let i = 0; i < runs.length; i++) {
        outs[i][sample] = runs[i]();
        if (lineOfOutput[i] >= 0) views[lineOfOutput[i]][size + sample] = outs[i][sample];
      }
    }
  };
}

const formulaOf = (box: SignalBox) => parseFormula('fexpr~', box.args, box.words);

export const filterExpr = defineSignal({
  name: 'fexpr~',
  help: 'Works out expressions sample by sample, with earlier inputs ($x1[-1]) and outputs ($y1[-1]) and all that [expr] has.',
  example: '[noise~] -> [fexpr~ 0.02*$x1 + 0.98*$y1[-1]] => [dac~]',
  ...portsOfDialect('fexpr~'),
  messages: {
    'set VALUE…': 'Sets the last sample of each output.',
    'set NAME VALUE…': 'Sets the earlier samples of an input (x1) or an output (y1), the newest first.',
    'clear [NAME]': 'Forgets the earlier samples of one input or output, or of all.',
    stop: 'Falls silent, and keeps the earlier samples.',
    start: 'Goes on.',
  },
  create(box) {
    const formula = formulaOf(box);
    const scope = new SignalScope(box, formula);
    const memory = new Memory(box, formula);
    const stopped = box.cell(STOPPED);
    const messages = {
      set: (atoms: Atoms) => memory.set(atoms),
      clear: (atoms: Atoms) => memory.clear(atoms),
      stop: () => stopped.set(1),
      start: () => stopped.set(0),
    };
    return {
      inlets: [{ messages }, ...scope.inlets.slice(1)],
      prepare({ blockSize }) {
        const buffered = memory.lines.filter((line) => !isChain(line, blockSize));
        // A kernel keeps past outputs only in a chain of states, so a longer or computed offset needs the interpreter.
        const isCompiled = fitsKernel(formula.expressions) && buffered.every(({ side }) => side === 'x');
        memory.resize(blockSize);
        scope.prepare(isCompiled);
        if (!isCompiled) return routineOf(box, formula, scope, memory, blockSize);
        for (const { name } of buffered) box.bind(name, memory.buffers.get(name));
      },
      dispose: () => scope.dispose(),
    };
  },
  variant: (box) => ({ expressions: formulaOf(box).expressions, isExact: box.isExact }),
  kernel(inputs, { variant: { expressions, isExact }, blockSize }) {
    const isRunning = int.eq(setting(STOPPED), 0);
    const lines = linesIn(expressions).map((line) => {
      const input = line.side === 'x' ? inputs[inletName(line.port)] : undefined;
      const isBuffered = input && !isChain(line, blockSize);
      const traced = isBuffered ? traceBuffer(line, input, isRunning, blockSize) : traceChain(line, input, isRunning);
      return { ...line, ...traced, input };
    });
    const results = expressions.map((expression) =>
      traceExpression(expression, inputs, isExact, ({ side, port, operands }, offset) =>
        lines.find((line) => line.name === lineName(side, port))!.at(operands[0], offset),
      ),
    );
    for (const line of lines) line.advance?.(line.input ?? results[line.port]);
    return results.map((result) => select(isRunning, result, 0));
  },
});
