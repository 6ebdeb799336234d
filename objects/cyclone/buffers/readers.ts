/** Objects that read a buffer where a signal says. */
import {
  abs,
  add,
  clamp,
  control,
  defineSignal,
  div,
  double,
  dual,
  eq,
  floor,
  ge,
  gt,
  int,
  type KernelBuffer,
  le,
  max,
  mul,
  numbered,
  type Real,
  select,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  steering,
  sub,
  trunc,
} from '../../../runtime/authoring/index.ts';
import { cosOfTurns, cubic } from '../../shared/dsp/index.ts';
import { buffir } from './buffir.ts';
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
import { cycle } from './cycle.ts';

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

export const readers = [index, lookup, wave, cycle, buffir];
