import {
  add,
  type Atoms,
  defineSignal,
  double,
  dual,
  floatOf,
  floor,
  ge,
  int,
  lt,
  max,
  mul,
  or,
  select,
  signal,
  type SignalBox,
  single,
  state,
  steering,
  sub,
  symbolOf,
} from '../../../runtime/authoring/index.ts';
import { cosOfPhase, phaseOf, TURN } from '../../shared/dsp/index.ts';
import { argument } from '../../shared/messages.ts';
import { BufferBinding, channelBuffer } from './channels.ts';

const CLASSIC_SIZE = 512;
const WHOLE = -1;
const isNamed = new WeakSet<SignalBox>();

export const cycle = defineSignal({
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
