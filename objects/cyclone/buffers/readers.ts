/** Objects that read a buffer where a signal says. */
import {
  abs,
  add,
  and,
  type Atoms,
  blockState,
  buffer,
  clamp,
  control,
  defineSignal,
  div,
  double,
  dual,
  eq,
  floatOf,
  floor,
  flush,
  ge,
  gt,
  int,
  type Int,
  type KernelBuffer,
  lastOf,
  le,
  lt,
  max,
  mul,
  numbered,
  or,
  pass,
  passWhile,
  type Real,
  scratchBlock,
  select,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  state,
  steering,
  sub,
  symbolOf,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { cosOfPhase, cosOfTurns, cubic, phaseOf, TURN } from '../../shared/dsp/index.ts';
import { argument } from '../../shared/messages.ts';
import { settingInOrder } from '../signal/parts.ts';
import {
  BUFFER_NAME,
  BufferBinding,
  CHANNEL,
  channelBuffer,
  CHANNELS,
  channelsOf,
  SET_BUFFER,
  WAVE_BUFFER,
} from './channels.ts';

const OUT = { out: signal('What it reads.') };

function reading(box: SignalBox, count = 1): SignalInstance {
  const { set, find } = new BufferBinding(box, count);
  return { inlets: [{ messages: { set } }], prepare: find };
}

const lastIndexOf = (table: KernelBuffer): Real => int.toDouble(int.sub(table.length, 1));

const index = defineSignal({
  name: 'index~',
  help: 'Reads the sample of a buffer that is nearest to an index.',
  example: `${WAVE_BUFFER}\n[cyclone/count~ 0 2400 1] -> [cyclone/index~ wave] => [dac~]`,
  args: [BUFFER_NAME, CHANNEL],
  inlets: { index: steering(signal('The index.')), channel: control('The channel, from 1.') },
  outlets: OUT,
  messages: SET_BUFFER,
  create(box) {
    const { set, setChannel, find } = new BufferBinding(box, 1, channelsOf(box.args[1]) - 1);
    return { inlets: [{ messages: { set } }, { float: setChannel }], prepare: find };
  },
  kernel: ({ index }) => channelBuffer().read(int.truncate(add(double(index), 0.5))),
});

const lookup = defineSignal({
  name: 'lookup~',
  help: 'Shapes a signal with a buffer as its transfer function.',
  example: `${WAVE_BUFFER}\n[osc~ 110] -> [cyclone/lookup~ wave] => [dac~]`,
  args: [BUFFER_NAME, 'start', 'end'],
  inlets: {
    in: steering(signal('From −1 to 1; beyond that, it gives 0.')),
    start: dual({ help: 'The index for −1.' }),
    end: dual({ help: 'The index after that for 1.', default: 512 }),
  },
  outlets: OUT,
  messages: SET_BUFFER,
  create: (box) => reading(box),
  kernel({ in: x, start, end }) {
    const table = channelBuffer();
    const edge = (own: Real, other: Real) =>
      clamp(sub(trunc(own), select(gt(own, other), 1, 0)), 0, lastIndexOf(table));
    const [from, to] = [edge(start, end), edge(end, start)];
    const position = add(from, mul(add(double(x), 1), 0.5, sub(to, from)));
    const [near, far] = [0, 1].map((offset) => table.read(int.add(int.truncate(position), offset)));
    return select(le(abs(x), 1), add(near, mul(sub(far, near), single(sub(position, floor(position))))), 0);
  },
});

const INTERPOLATIONS = { none: 0, linear: 1, coarse: 2, cosine: 3, cubic: 4, spline: 5, hermite: 6, lagrange: 7 };

/** The cubic from b to c with these slopes at its ends. */
const hermite = (b: Real, c: Real, first: Real, last: Real, t: Real): Real => {
  const rise = sub(c, b);
  const [square, cube] = [sub(mul(rise, 3), mul(first, 2), last), sub(add(first, last), mul(rise, 2))];
  return add(b, mul(t, add(first, mul(t, add(square, mul(t, cube))))));
};

/** The formulas are those of Paul Bourke's "Interpolation methods". Cubic and spline are Hermite with set tensions. */
function interpolated(points: Real[], t: Real, mode: Real, bias: Real, tension: Real): Real {
  const [a, b, c, d] = points;
  const isHermite = eq(mode, INTERPOLATIONS.hermite);
  const lean = select(isHermite, bias, 0);
  const slack = mul(sub(1, select(isHermite, tension, select(eq(mode, INTERPOLATIONS.cubic), -1, 0))), 0.5);
  const slopeAt = (before: Real, at: Real, after: Real) =>
    mul(slack, add(mul(sub(at, before), add(1, lean)), mul(sub(after, at), sub(1, lean))));
  const curved = select(
    eq(mode, INTERPOLATIONS.lagrange),
    cubic(points, t),
    hermite(b, c, slopeAt(a, b, c), slopeAt(b, c, d), t),
  );
  const share = select(
    eq(mode, INTERPOLATIONS.cosine),
    mul(sub(1, cosOfTurns(mul(t, 0.5))), 0.5),
    select(eq(mode, 0), 0, t),
  );
  return select(ge(mode, INTERPOLATIONS.cubic), curved, add(b, mul(sub(c, b), share)));
}

const wave = defineSignal({
  name: 'wave~',
  help: 'Reads a stretch of a buffer as one cycle of a wave.',
  example: `${WAVE_BUFFER}\n[phasor~ 110] -> [cyclone/wave~ wave 0 10] => [dac~]`,
  args: [BUFFER_NAME, 'start', 'end', CHANNELS],
  inlets: {
    phase: steering(signal('From 0 to 1.')),
    start: dual({ help: 'Where the stretch begins.', unit: 'ms' }),
    end: dual({ help: "Where it ends; 0 is the buffer's end.", unit: 'ms' }),
  },
  outlets: (args) => numbered('out', channelsOf(args[3]), signal('A channel.')),
  attributes: {
    interp: { help: 'How it reads between samples.', names: INTERPOLATIONS, default: 1, range: [0, 7] },
    interp_bias: { help: 'For hermite.' },
    interp_tension: { help: 'For hermite.' },
  },
  messages: SET_BUFFER,
  create: (box) => reading(box, channelsOf(box.args[3])),
  variant: (box) => ({
    count: channelsOf(box.args[3]),
    isLinear: box.parameter('interp').get() === INTERPOLATIONS.linear && !box.takesMessages(0),
  }),
  kernel({ phase, start, end, interp, interp_bias: bias, interp_tension: tension }, { rate, variant }) {
    const last = max(0, lastIndexOf(channelBuffer()));
    const indexAt = (time: Real) => clamp(trunc(mul(double(time), rate / 1000)), 0, last);
    const first = indexAt(start);
    const size = add(max(0, sub(select(gt(end, 0), indexAt(end), last), first)), 1);
    const position = mul(clamp(phase, 0, 1), size);
    const [whole, t] = [floor(position), single(sub(position, floor(position)))];
    const placeOf = (at: Real) => int.truncate(add(first, sub(at, mul(size, floor(div(at, size))))));
    const places = [-1, 0, 1, 2].map((offset) => placeOf(add(whole, offset)));
    return Array.from({ length: variant.count }, (_, channel) => {
      const points = places.map(channelBuffer(channel).read);
      if (variant.isLinear) return add(points[1], mul(sub(points[2], points[1]), t));
      return interpolated(points, t, trunc(interp), bias, tension);
    });
  },
});

const CLASSIC_SIZE = 512;
const WHOLE = -1;
const isNamed = new WeakSet<SignalBox>();

const cycle = defineSignal({
  name: 'cycle~',
  help: 'An oscillator that plays a cosine, or one cycle from a buffer.',
  example: '[cyclone/cycle~ 440] -> [*~ 0.1] => [dac~]',
  args: [
    argument(
      'settings',
      'rest',
      `The frequency, a buffer of which ${CLASSIC_SIZE} samples are read, and the first of them.`,
    ),
  ],
  inletOfArgument: (index, args) => (index === 0 && typeof args[0] === 'number' ? 0 : undefined),
  inlets: {
    frequency: steering(dual({ help: 'The frequency.', unit: 'Hz' })),
    phase: steering(dual({ help: 'Added to the phase, in cycles.' })),
  },
  outlets: { out: signal('The wave.') },
  attributes: {
    buffer: { help: 'A buffer to read whole.', fixed: true },
    buffer_offset: { help: "The cycle's first sample." },
    buffer_sizeinsamps: { help: `The cycle's length; 0 is ${CLASSIC_SIZE}, and −1 the whole buffer.` },
  },
  messages: {
    'set [NAME [OFFSET]]': `Reads ${CLASSIC_SIZE} samples of a buffer, or with no name the cosine.`,
    'setall NAME, buffer NAME': 'Reads a whole buffer.',
  },
  create(box) {
    const [offset, size] = ['buffer_offset', 'buffer_sizeinsamps'].map((name) => box.parameter(name));
    const whole = symbolOf(box.attribute('buffer'));
    const name = whole || (box.args.find((atom) => typeof atom === 'string') ?? '');
    const binding = new BufferBinding(box, 1, 0, name);
    if (name) isNamed.add(box);
    if (typeof box.args[0] === 'number') box.parameter('frequency').set(box.args[0]);
    if (box.args.includes(name)) offset.set(floatOf(box.args[box.args.indexOf(name) + 1], offset.get()));
    if (whole && size.get() === 0) size.set(WHOLE);
    function use(atoms: Atoms, length: number): void {
      if (isNamed.has(box) !== (symbolOf(atoms[0]) !== '')) box.recompile();
      isNamed[symbolOf(atoms[0]) ? 'add' : 'delete'](box);
      binding.set(atoms);
      offset.set(floatOf(atoms[1]));
      size.set(length);
    }
    const setall = (atoms: Atoms) => use(atoms, WHOLE);
    return { inlets: [{ messages: { set: (atoms) => use(atoms, 0), setall, buffer: setall } }], prepare: binding.find };
  },
  variant: (box) => isNamed.has(box),
  kernel({ frequency, phase, buffer_offset: offset, buffer_sizeinsamps: given }, { rate, variant: hasTable }) {
    const running = state('i32');
    running.set(int.add(running.value, phaseOf(mul(double(frequency), 1 / rate))));
    const angle = int.add(running.value, phaseOf(phase));
    if (!hasTable) return cosOfPhase(angle);
    const table = channelBuffer();
    const size = int.select(lt(given, 0), table.length, int.select(lt(given, 1), CLASSIC_SIZE, int.truncate(given)));
    const position = mul(int.unsignedToDouble(angle), mul(int.toDouble(size), 1 / TURN));
    // A cycle ends on the sample after it, but a whole buffer goes round to its first.
    const [near, far] = [0, 1].map((ahead) => {
      const place = int.add(int.truncate(position), ahead);
      const index = int.add(int.select(or(int.lt(place, size), ge(given, 0)), place, 0), int.truncate(max(offset, 0)));
      return select(int.lt(index, table.length), table.read(index), 0);
    });
    const read = add(near, mul(sub(far, near), single(sub(position, floor(position)))));
    return select(int.gt(table.length, 0), read, cosOfPhase(angle));
  },
});

const MOST_TAPS = 4096;

const buffir = defineSignal({
  name: 'buffir~',
  help: 'Convolves a signal with a stretch of a buffer.',
  example: `${WAVE_BUFFER}\n[noise~] -> [cyclone/buffir~ wave 0 240] -> [*~ 0.1] => [dac~]`,
  args: [BUFFER_NAME, 'offset', 'size'],
  inlets: {
    in: signal('The signal.'),
    offset: dual({ help: "The stretch's first sample. It is read once a block." }),
    size: dual({ help: 'Its length, likewise.', range: [0, MOST_TAPS] }),
  },
  outlets: { out: signal('The result.') },
  messages: { 'set NAME OFFSET SIZE': 'Sets the arguments.', clear: 'Forgets the input.' },
  create(box) {
    const [binding, history] = [new BufferBinding(box), box.allocate(0)];
    function set(atoms: Atoms): void {
      binding.set(atoms);
      settingInOrder(box, ['offset', 'size'])(atoms.slice(1));
    }
    box.bind('history', history);
    return {
      inlets: [{ messages: { set, clear: () => history.samples.fill(0) } }],
      prepare({ blockSize }) {
        history.resize(2 * ringFor(blockSize));
        binding.find();
      },
    };
  },
  // The input is kept twice in a row, so that each tap adds one run of samples to the block.
  kernel({ in: x, offset, size }, { blockSize }) {
    const [taps, history, sum, ring] = [channelBuffer(), buffer('history'), scratchBlock(), ringFor(blockSize)];
    const [head, tap] = [blockState('i32'), blockState('i32')];
    let [first, count] = [int.of(0), int.of(0)];
    pass(true, () => {
      for (const copy of [0, ring]) history.writeBlock(int.add(head.value, copy), flush(x));
      sum.write(0);
      first = lastOf(int.truncate(max(offset, 0)));
      count = lastOf(int.truncate(size));
    });
    const isLeft = (place: Int) => and(int.lt(place, count), int.lt(place, int.sub(taps.length, first)));
    passWhile(isLeft(int.of(0)), () => {
      sum.add(
        mul(taps.read(int.add(first, tap.value)), history.readBlock(int.sub(int.add(head.value, ring), tap.value))),
      );
      const hasMore = isLeft(int.add(tap.value, 1));
      tap.set(int.select(hasMore, int.add(tap.value, 1), 0));
      return hasMore;
    });
    const next = int.add(head.value, blockSize);
    head.set(int.select(int.lt(next, ring), next, 0));
    return sum.read();
  },
});

const ringFor = (blockSize: number): number => (Math.ceil(MOST_TAPS / blockSize) + 1) * blockSize;

export const readers = [index, lookup, wave, cycle, buffir];
