import {
  cell,
  clamp,
  control,
  defineSignal,
  dual,
  floatOf,
  int,
  type Int,
  mul,
  numbered,
  type Real,
  sampleIndex,
  signal,
  type SignalBox,
  type SignalInstance,
  state,
  sub,
} from '../../../runtime/authoring/index.ts';
import { readsChannels } from '../../shared/channel-width.ts';
import { tableCosine, withTableError } from '../../shared/dsp/cosine-table.ts';
import { cosOfPhase, phaseOf, sinOfPhase, TURN, turnsOf } from '../../shared/dsp/index.ts';
import { congruentialStart } from '../../shared/seeding.ts';
import { cosineKindOf, prepareCosine } from './cosine.ts';
import { exactPosition, isExact } from './exact.ts';
import { blockPhase, fineStep, oscillatorInlets, phaseMethods, runningPhase, turnsPerSample } from './phase.ts';

/** With several arguments, each copy of the box holds one of them, and heeds only that one's inlet. */
function valueEach(box: SignalBox): SignalInstance {
  const { args, channelIndex } = box;
  if (args.length < 2 || !readsChannels(box, 56)) return {};
  const value = box.parameter('value');
  value.set(floatOf(args[channelIndex]));
  const float = (index: number) => (given: number) => void (index === channelIndex && value.set(given));
  return { inlets: args.map((_, index) => ({ float: float(index) })), channels: () => args.length };
}

const sig = defineSignal<string>({
  name: 'sig~',
  help: 'Turns a float into a steady signal. Several arguments give as many channels, each with an inlet.',
  example: '[sig~ 440] -> [osc~] -> [*~ 0.1] => [dac~]',
  args: ['value'],
  inletOfArgument: (index) => (index > 0 ? index : undefined),
  inlets: (args) => ({
    value: dual({ help: 'The value.' }),
    ...numbered('value', Math.max(0, args.length - 1), control('The value of a further channel.'), 1),
  }),
  outlets: { out: signal('The value, at every sample.') },
  create: valueEach,
  kernel: ({ value }) => value,
});

const SHORTEST_STEADY_BLOCK = 16;

/** cos(a + b) = cos a · cos b − sin a · sin b, where a changes once a block, and b is the same in every block. */
function steadyCosine(a: Int, turns: Real): Real {
  const b = int.mul(sampleIndex, phaseOf(turns));
  return clamp(sub(mul(cosOfPhase(a), cosOfPhase(b)), mul(sinOfPhase(a), sinOfPhase(b))), -1, 1);
}

const osc = defineSignal({
  name: 'osc~',
  help: 'A cosine oscillator.',
  example: '[osc~ 440] -> [*~ 0.1] => [dac~]',
  args: ['freq'],
  inlets: oscillatorInlets,
  outlets: { out: signal('The wave, from -1 to 1.') },
  create: (box) => ({ inlets: [undefined, phaseMethods(box)], prepare: prepareCosine(box) }),
  variant: cosineKindOf,
  kernel({ freq }, { rate, blockSize, connected, variant }) {
    const turns = turnsPerSample(freq, rate);
    if (variant.kind === 'table') return tableCosine(exactPosition(turns, variant.points, blockSize), variant.points);
    const isSteady = !connected.freq && blockSize >= SHORTEST_STEADY_BLOCK;
    const phase = isSteady ? blockPhase(turns, blockSize) : runningPhase(fineStep(turns, blockSize));
    const cosine = (from: Int) => (isSteady ? steadyCosine(from, turns) : cosOfPhase(from));
    if (variant.kind === 'true') return cosine(phase);
    return withTableError(variant.points, (lead) => cosine(int.add(phase, Math.round(lead * TURN))));
  },
});

const phasor = defineSignal({
  name: 'phasor~',
  help: 'A ramp that rises from 0 to 1, over and over.',
  example: '[phasor~ 110] -> [-~ 0.5] -> [*~ 0.2] => [dac~]',
  args: ['freq'],
  inlets: oscillatorInlets,
  outlets: { out: signal('The ramp.') },
  create: (box) => ({ inlets: [undefined, phaseMethods(box)] }),
  variant: isExact,
  kernel({ freq }, { rate, blockSize, variant: exactly }) {
    const turns = turnsPerSample(freq, rate);
    return exactly ? exactPosition(turns, 1, blockSize) : turnsOf(runningPhase(phaseOf(turns)));
  },
});

/** The constants of Pd's generator, by Miller Puckette. */
const GENERATOR = { multiplier: 435898247, increment: 382842987, bits: 31 };

/** Pd's 31-bit word, doubled and made signed: it steps by the same multiplier, and is the sample as it stands. */
const WORD = cell('word', 'i32');
const wordOf = (seed: number): number => (seed << 1) ^ 0x80000000;

/** Pd seeds each [noise~] from the one created before it. */
const lastSeed = () => ({ value: 307 });

const noise = defineSignal({
  name: 'noise~',
  help: "Uniform white noise, from Pd's generator.",
  example: '[noise~] -> [*~ 0.1] => [dac~]',
  inlets: { in: control('Takes `seed`.') },
  outlets: { out: signal('The noise, from -1 to 1.') },
  attributes: { seed: { help: 'Starts the generator from this whole number.' } },
  messages: { 'seed N': 'Restarts the generator from N.' },
  create(box) {
    const [word, last] = [box.cell(WORD), box.shared(lastSeed)];
    last.value = Math.imul(last.value, 1319);
    word.set(wordOf(box.seed === undefined ? last.value : congruentialStart(box, GENERATOR)));
    return { inlets: [{ messages: { seed: ([seed]) => word.set(wordOf(floatOf(seed))) } }] };
  },
  kernel() {
    const word = state(WORD);
    word.set(int.add(int.mul(word.value, GENERATOR.multiplier), 2 * GENERATOR.increment));
    return mul(int.toSingle(word.value), 1 / 0x80000000);
  },
});

export const sources = [sig, osc, phasor, noise];
