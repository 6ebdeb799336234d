/** Objects that compare each block with the one before, bin by bin. */
import {
  add,
  and,
  type Atoms,
  buffer,
  cell,
  defineSignal,
  eq,
  floatOf,
  flush,
  int,
  pass,
  sampleIndex,
  scratchBlock,
  select,
  setting,
  signal,
  type SignalBox,
  type SignalInstance,
  sub,
} from '../../../runtime/authoring/index.ts';
import { argument } from '../../shared/messages.ts';
import { countOf } from '../parts.ts';
import { slewed, slid } from './followers.ts';
import { wrappedPhase } from './math.ts';

const IN = { in: signal('A frame in each block.') };
const OUT = { out: signal('The result.') };
const framing = (box: string) => `[osc~ 700] -> [cyclone/${box}] -> [*~ 0.01] => [dac~]`;

/** Gives the kernel one block of memory, as `buffer('frame')`. */
function keepingFrame(box: SignalBox): SignalInstance {
  const frame = box.allocate(0);
  box.bind('frame', frame);
  return { prepare: ({ blockSize }) => frame.resize(blockSize) };
}

const frameaccum = defineSignal({
  name: 'frameaccum~',
  help: 'Adds up each bin over all blocks, as for a running phase.',
  example: framing('frameaccum~ 1'),
  args: ['wrap'],
  inlets: IN,
  outlets: OUT,
  attributes: { wrap: { help: '1 keeps the sums between −π and π.' } },
  create: keepingFrame,
  kernel({ in: x, wrap }) {
    const frame = buffer('frame');
    pass(true, () => {
      const sum = add(frame.readBlock(0), x);
      frame.writeBlock(0, flush(select(eq(wrap, 0), sum, wrappedPhase(sum))));
    });
    return frame.readBlock(0);
  },
});

const framedelta = defineSignal({
  name: 'framedelta~',
  help: 'Gives the change in each bin since the block before.',
  example: framing('framedelta~'),
  inlets: IN,
  outlets: OUT,
  create: keepingFrame,
  kernel({ in: x }) {
    const [frame, change] = [buffer('frame'), scratchBlock()];
    pass(true, () => change.write(sub(x, frame.readBlock(0))));
    pass(true, () => frame.writeBlock(0, x));
    return change.read();
  },
});

const [MODE, UP, DOWN] = ['mode', 'up', 'down'].map((name) => cell(name, 'f32'));
const [SLIDING, CLIPPING] = [1, 2];

const vectral = defineSignal({
  name: 'vectral~',
  help: 'Smooths each bin from one frame to the next.',
  example:
    'smooth = [cyclone/vectral~ 64] -> [*~ 0.1] => [dac~]\n[cyclone/count~ 0 64 1] -> smooth.0, smooth.1\n[noise~] -> smooth.in\n[loadbang] -> (slide 20 20) -> smooth',
  args: [argument('size', 'float', 'The bins in a frame. Default: 512.')],
  inlets: { read: signal('The bin to give.'), write: signal('The bin that comes in.'), in: signal('Its value.') },
  outlets: OUT,
  messages: {
    'slide UP DOWN, rampsmooth UP DOWN': 'Smooths as [slide~] does.',
    'deltaclip MOST LEAST': 'Smooths as [deltaclip~] does.',
    clear: 'Starts again from 0.',
    'size N': 'Sets the size.',
  },
  create(box) {
    const frames = ['input', 'output'].map((name) => {
      const frame = box.allocate(0);
      box.bind(name, frame);
      return frame;
    });
    const size = ([bins]: Atoms) => frames.forEach((frame) => frame.resize(Math.max(64, countOf(bins, 512, 2 ** 20))));
    const choosing = (mode: number) => (atoms: Atoms) =>
      [MODE, UP, DOWN].forEach((key, i) => box.cell(key).set(i ? floatOf(atoms[i - 1]) : mode));
    size(box.args);
    const [slide, clear] = [choosing(SLIDING), () => frames[1].samples.fill(0)];
    return { inlets: [{ messages: { slide, rampsmooth: slide, deltaclip: choosing(CLIPPING), clear, size } }] };
  },
  kernel({ read, write, in: x }) {
    const [input, output, bin] = [buffer('input'), buffer('output'), int.truncate(read)];
    const [mode, up, down] = [MODE, UP, DOWN].map(setting);
    pass(true, () => input.write(int.truncate(write), x));
    const [next, last] = [input.read(bin), output.read(sampleIndex)];
    const smooth = select(eq(mode, SLIDING), slid(next, last, up, down), slewed(next, last, down, up));
    const result = flush(select(eq(mode, 0), next, smooth));
    output.write(sampleIndex, result);
    return select(and(int.ge(bin, 0), int.lt(bin, input.length)), result, 0);
  },
});

export const frames = [frameaccum, framedelta, vectral];
