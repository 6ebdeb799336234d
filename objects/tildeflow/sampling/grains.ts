/** Asynchronous granular synthesis (Roads, 1991). */
import { defineMultichannel, dual, portable, signal, type SignalBox } from '../../../runtime/authoring/index.ts';
import { Random } from '../../shared/random.ts';
import { firstChannels, within } from '../../shared/routines.ts';
import { SEED_ATTRIBUTE, SEED_MESSAGE, seeded } from '../noise/parts/seeding.ts';
import { type Interpolator, interpolatorOf, type Playhead, RUN } from './interpolator.ts';
import { framesOf, type Sound, SOUND_MESSAGES, soundArgument, SoundSlot } from './sound-slot.ts';

/** A denser cloud is thinned to this many grains at once, which sounds the same. */
const MOST_OVERLAP = 64;
/** The mean square of a grain's envelope. */
const ENVELOPE_POWER = 13 / 35;

const inlets = {
  density: dual({ help: 'Grains a second, on average.', unit: 'Hz', default: 40, range: [0, 10000] }),
  size: dual({ help: 'The length of a grain.', unit: 'ms', default: 100, range: [1, 10000] }),
  position: dual({
    help: 'Where grains are taken, from the start of the sound to its end.',
    default: 0.5,
    range: [0, 1],
  }),
  pitch: dual({ help: 'Their transposition.', unit: 'semitones', default: 0, range: [-48, 48] }),
  position_spread: dual({
    help: 'The share of the sound, around the position, that they come from.',
    default: 0.1,
    range: [0, 1],
  }),
  pitch_spread: dual({
    help: 'How far their pitch strays, either way.',
    unit: 'semitones',
    default: 0,
    range: [0, 48],
  }),
  jitter: dual({ help: 'At 0 they come evenly, and at 1 wholly at random.', default: 1, range: [0, 1] }),
};

type Inlet = keyof typeof inlets;

interface Grain extends Playhead {
  readonly step: number;
  /** In samples of output. It is negative until the grain begins. */
  age: number;
  readonly length: number;
  readonly level: number;
}

/** What a box without a file scatters: one second of a sine. */
function sineOf(box: SignalBox): Sound {
  const buffer = box.allocate(box.rate);
  buffer.samples.set(buffer.samples.map((_, i) => 0.2 * portable.sin((2 * Math.PI * 440 * i) / box.rate)));
  return { buffer, channels: 1, rate: box.rate };
}

/** Folds what lies beyond 0 or 1 back inside. */
const reflected = (share: number): number => 1 - Math.abs(1 - Math.abs(share));

const valuesAt = (index: number, inputs: readonly Float32Array[], at: Record<Inlet, number>) => (name: Inlet) =>
  within(inputs[at[name]][index], inlets[name].range!);

class Cloud {
  private readonly grains: Grain[] = [];
  /** Until the next grain, in mean intervals. */
  private wait = 0;

  constructor(
    private readonly random: Random,
    private readonly reader: Interpolator,
  ) {}

  scatter(source: Sound, inputs: readonly Float32Array[], at: Record<Inlet, number>, rate: number): void {
    const [densities, sizes] = [inputs[at.density], inputs[at.size]];
    for (let index = 0; index < densities.length; index++) {
      const seconds = within(sizes[index], inlets.size.range!) / 1000;
      const density = Math.min(within(densities[index], inlets.density.range!), MOST_OVERLAP / seconds);
      for (this.wait -= density / rate; this.wait < 0;) {
        const valueOf = valuesAt(index, inputs, at);
        const exponential = -portable.log((1 - this.random.bipolar()) / 2);
        this.wait += 1 + valueOf('jitter') * (exponential - 1);
        // Grains add in power, so a dense cloud keeps the level of its sound.
        const level = 1 / Math.sqrt(Math.max(1, density * seconds * ENVELOPE_POWER));
        const length = Math.max(2, Math.round(seconds * rate));
        const { position, step } = this.stretchOf(source, valueOf, length, rate);
        this.grains.push({ source, position, step, loops: false, age: -index, length, level });
      }
    }
  }

  /** Where a grain starts and how fast it is read, such that it fits in the sound. */
  private stretchOf(source: Sound, valueOf: (name: Inlet) => number, length: number, rate: number) {
    const semitones = valueOf('pitch') + valueOf('pitch_spread') * this.random.bipolar();
    const step = (portable.exp2(within(semitones, inlets.pitch.range!) / 12) * source.rate) / rate;
    const share = reflected(valueOf('position') + (valueOf('position_spread') * this.random.bipolar()) / 2);
    const position = Math.round(share * Math.max(0, framesOf(source) - length * step));
    return { position, step };
  }

  render(outputs: readonly Float32Array[]): void {
    const { grains } = this;
    const size = outputs[0].length;
    let kept = 0;
    for (const output of outputs) output.fill(0);
    for (const grain of grains) {
      const end = Math.min(size, grain.length - grain.age);
      for (let at = Math.max(0, -grain.age); at < end; at += RUN)
        this.addRun(grain, outputs, at, Math.min(RUN, end - at));
      grain.age += size;
      if (grain.age < grain.length) grains[kept++] = grain;
    }
    grains.length = kept;
  }

  /** A grain rises and falls along a smooth step. */
  private addRun(grain: Grain, outputs: readonly Float32Array[], from: number, count: number): void {
    const { steps, gains } = this.reader;
    const { age, length, level } = grain;
    const slope = 2 / length;
    steps.fill(grain.step);
    for (let i = 0; i < count; i++) {
      const rise = 1 - Math.abs((age + from + i + 0.5) * slope - 1);
      gains[i] = level * rise * rise * (3 - 2 * rise);
    }
    this.reader.play(grain, outputs, from, count);
  }
}

export const grains = defineMultichannel({
  name: 'grains~',
  help: 'A cloud of short grains from a sound, for textures, freezes and slow motion.',
  example: '[grains~ @density 20 @size 150 @pitch_spread 7] => [dac~]',
  args: [soundArgument('The output has its channels. Without one, the grains are of a sine.'), 'density', 'size'],
  inlets,
  outlets: { out: signal('The cloud.') },
  attributes: SEED_ATTRIBUTE,
  messages: { ...SOUND_MESSAGES, ...SEED_MESSAGE },
  create(box) {
    const [slot, random] = [new SoundSlot(box), new Random(box)];
    const cloud = new Cloud(random, interpolatorOf(box));
    const sine = slot.name ? undefined : sineOf(box);
    return {
      inlets: seeded(box, (seed) => random.restart({ seed, place: '' }), slot.messages).inlets,
      channels: () => slot.sound?.channels ?? 1,
      prepare(setup) {
        const at = firstChannels(setup);
        slot.refresh();
        return (inputs, outputs) => {
          const source = slot.sound ?? sine;
          if (source) cloud.scatter(source, inputs, at, setup.rate);
          cloud.render(outputs);
        };
      },
    };
  },
});
