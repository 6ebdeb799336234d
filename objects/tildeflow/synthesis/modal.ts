/**
 * Modal synthesis. Each mode is a complex one-pole, z = x + r·e^(iω)·z₁ (Mathews and Smith, 2003), whose frequency and
 * decay can change while it rings without a step in its level. Four modes run side by side in the lanes.
 */
import {
  add,
  type Atoms,
  cell,
  clamp,
  defineSignal,
  div,
  double,
  dual,
  floatOf,
  lanes,
  lt,
  max,
  mul,
  type Num,
  type Ports,
  type Real,
  select,
  setting,
  signal,
  type SignalBox,
  type SignalInstance,
  single,
  sqrt,
  state,
  sub,
  sumLanes,
} from '../../../runtime/authoring/index.ts';
import { sumOf } from '../../shared/dsp/fir.ts';
import { cos, exp, sin, TWO_PI } from '../../shared/dsp/index.ts';
import { isEventDue, isEventPending, postEvent } from '../../shared/event-timing.ts';

const MOST_MODES = 256;
/** At this rate, one sample of height 1 strikes as a bang does. Other rates keep the same frequency response. */
const REFERENCE_RATE = 48000;
const STRIKE = cell('strike', 'f32');

const PARTS = [
  { stem: 'freq', help: 'frequency', unit: 'Hz', range: [0, 100000] },
  { stem: 'gain', help: 'first amplitude, when it is struck with 1', range: [-1000, 1000] },
  { stem: 'decay', help: 'time to fall by 60 dB', unit: 'ms', range: [0.1, 600000] },
] as const;

/** The first three modes of a free bar. Modes that the arguments leave unfinished take the first one's values. */
const WOODEN_BAR = [440, 0.1, 400, 1213, 0.05, 200, 2378, 0.025, 100];

/** The name of the bank's `index`th number: freq, gain, decay, freq2, gain2… */
const nameOf = (index: number): string => PARTS[index % 3].stem + (index < 3 ? '' : Math.floor(index / 3) + 1);

/** How many modes have inlets. */
const writtenModes = ({ length }: Atoms): number => Math.min(Math.ceil((length || WOODEN_BAR.length) / 3), MOST_MODES);

function inlets(args: Atoms): Ports {
  const modes = Array.from({ length: 3 * writtenModes(args) }, (_, index) => {
    const { stem, help, ...limits } = PARTS[index % 3];
    const initial = WOODEN_BAR[args.length === 0 ? index : index % 3];
    return [nameOf(index), dual({ ...limits, help: `A mode's ${help}.`, default: initial })];
  });
  return {
    in: signal('What excites the modes. A bang strikes them, a float strikes that hard, and a list replaces them.'),
    ...Object.fromEntries(modes),
    pitch: dual({ help: 'Multiplies every frequency.', default: 1 }),
    length: dual({ help: 'Multiplies every decay.', default: 1, range: [0.001, 100] }),
  };
}

const BANK_SIZE = cell('!modes', 'i32');

function create(box: SignalBox): SignalInstance {
  const [size, strength] = [box.cell(BANK_SIZE), box.cell(STRIKE)];
  const written = writtenModes(box.args);
  const cellOf = (index: number) =>
    index < 3 * written ? box.parameter(nameOf(index)) : box.cell(cell(nameOf(index), 'f32'));

  function faultOf(atoms: Atoms): string | undefined {
    if (atoms.some((atom) => typeof atom !== 'number')) return 'the modes must be numbers: FREQ GAIN DECAY for each';
    return atoms.length > 3 * MOST_MODES ? `there can be at most ${MOST_MODES} modes` : undefined;
  }

  function list(atoms: Atoms): void {
    const fault = faultOf(atoms) ?? (atoms.length % 3 === 0 ? undefined : 'each mode needs FREQ GAIN DECAY');
    if (fault) return box.warn(fault);
    atoms.forEach((atom, index) => cellOf(index).set(floatOf(atom)));
    // Modes that are left over take no more input, and ring out.
    for (let mode = atoms.length / 3; mode < size.get(); mode++) cellOf(3 * mode + 1).set(0);
    if (atoms.length / 3 <= size.get()) return;
    size.set(atoms.length / 3);
    box.recompile();
  }

  function strike(force: number): void {
    strength.set(force + (isEventPending(box) ? strength.get() : 0));
    postEvent(box);
  }

  const fault = faultOf(box.args);
  if (fault) throw new Error(fault);
  box.args.forEach((atom, index) => cellOf(index).set(floatOf(atom)));
  size.set(written);
  return { inlets: [{ list, float: strike, bang: () => strike(1) }] };
}

type Mode = Readonly<Record<'cosine' | 'sine' | 'loss' | 'gain', Num>>;

const NO_MODE: Mode = { cosine: 0, sine: 0, loss: 0, gain: 0 };

/** Single precision cannot hold r·cos ω closely enough for a long decay, so `loss` takes out what rounding left in. */
function modeOf(freq: Real, gain: Real, milliseconds: Real, rate: number): Mode {
  const angle = mul(double(freq), TWO_PI / rate);
  const [cosine, sine] = [single(cos(angle)), single(sin(angle))];
  const rounded = sqrt(add(mul(double(cosine), cosine), mul(double(sine), sine)));
  const radius = exp(div((-3 * Math.LN10 * 1000) / rate, double(milliseconds)));
  const isBelowNyquist = lt(angle, Math.PI);
  return {
    cosine,
    sine,
    loss: select(isBelowNyquist, sub(1, div(radius, rounded)), 0.01),
    gain: select(isBelowNyquist, gain, 0),
  };
}

/** The imaginary part, which starts at 0 when it is struck. */
function fourModes(x: Real, modes: readonly Mode[]): Real {
  const [a, b = NO_MODE, c = NO_MODE, d = NO_MODE] = modes;
  const [cosine, sine, loss, gain] = (['cosine', 'sine', 'loss', 'gain'] as const).map((part) =>
    lanes(a[part], b[part], c[part], d[part]),
  );
  const [re, im] = [state('f32', { wide: true }), state('f32', { wide: true })];
  const damped = (y: Real) => sub(y, mul(loss, y));
  re.set(add(damped(sub(mul(cosine, re.value), mul(sine, im.value))), mul(gain, x)));
  return im.set(damped(add(mul(sine, re.value), mul(cosine, im.value))));
}

export const modal = defineSignal({
  name: 'modal~',
  help: 'A bank of resonators, which rings like a struck bar, bell or pot.',
  example: '[loadbang] -> [metro 600] -> [modal~ 520 0.2 1500 1410 0.1 900 2730 0.06 400] => [dac~]',
  args: [{ name: 'modes', type: 'rest', help: 'FREQ GAIN DECAY for each mode. Without any, it is a wooden bar.' }],
  inletOfArgument: (index) => index + 1,
  inlets,
  outlets: { out: signal('The sum of the modes.') },
  messages: { 'FREQ GAIN DECAY …': `Replaces the bank, with up to ${MOST_MODES} modes.` },
  create,
  variant: (box) => box.cell(BANK_SIZE).get(),
  kernel(inputs, { rate, blockSize, variant: count }) {
    const valueOf = (index: number): Real => {
      const [low, high] = PARTS[index % 3].range;
      return inputs[nameOf(index)] ?? clamp(setting(cell(nameOf(index), 'f32')), low, high);
    };
    const x = add(mul(inputs.in, REFERENCE_RATE / rate), select(isEventDue(blockSize), setting(STRIKE), 0));
    const modes = Array.from({ length: count }, (_, mode) => {
      const [freq, gain, decay] = [0, 1, 2].map((part) => valueOf(3 * mode + part));
      return modeOf(mul(freq, max(0, inputs.pitch)), gain, mul(decay, inputs.length), rate);
    });
    const fours = Array.from({ length: Math.ceil(count / 4) }, (_, four) => modes.slice(4 * four, 4 * four + 4));
    return sumLanes(sumOf(fours.map((four) => fourModes(x, four))));
  },
});
