import {
  control,
  defineMultichannel,
  type MultichannelInstance,
  signal,
  type SignalBox,
} from '../../../../runtime/authoring/index.ts';
import { Random } from '../../../shared/random.ts';
import { framesOf, planesOf, SOUND_MESSAGES, soundArgument, SoundSlot } from '../../sampling/sound-slot.ts';
import { SEED_ATTRIBUTE, SEED_MESSAGE, seeded } from '../parts/seeding.ts';
import { type Profile, profileOf, quietRoom } from './profile.ts';
import { Synthesis } from './synthesis.ts';

/** The work grows with the square of the count. */
const MOST_RECORDED_CHANNELS = 16;
const FADE_MILLISECONDS = 50;

function profileIn(box: SignalBox, { name, sound: source }: SoundSlot): Profile | undefined {
  if (!name) return quietRoom();
  if (!source || framesOf(source) === 0) return undefined;
  if (source.channels <= MOST_RECORDED_CHANNELS) return profileOf(box, planesOf(source), source.rate);
  box.warn(`it is silent, because ${name} has over ${MOST_RECORDED_CHANNELS} channels`);
  return undefined;
}

function create(box: SignalBox): MultichannelInstance<'in'> {
  const slot = new SoundSlot(box, () => box.recompile());
  const random = new Random(box);
  let [current, leaving]: (Synthesis | undefined)[] = [];
  let [madeFrom, fadeLeft] = ['', 0];

  /** At equal power, since the two sounds are unrelated. */
  function mixInLeaving(outputs: readonly Float32Array[], old: Float32Array[], step: number): void {
    leaving!.render(old);
    outputs.forEach((output, channel) =>
      output.forEach((x, i) => {
        const share = Math.max(0, fadeLeft - i * step);
        output[i] = x * Math.sqrt(1 - share) + old[channel][i] * Math.sqrt(share);
      }),
    );
    fadeLeft -= outputs[0].length * step;
    if (fadeLeft <= 0) leaving = undefined;
  }

  return {
    inlets: seeded(box, (seed) => random.restart({ seed, place: '' }), slot.messages).inlets,
    channels: () => slot.sound?.channels ?? (slot.name ? 1 : 2),
    prepare({ rate, blockSize, outletChannels: [channels] }) {
      slot.refresh();
      if (madeFrom !== `${slot.version} ${rate}`) {
        const profile = profileIn(box, slot);
        [leaving, fadeLeft] = [current?.channels === channels ? current : undefined, 1];
        current = profile && new Synthesis(box, profile, rate, random);
        madeFrom = `${slot.version} ${rate}`;
      }
      const old = Array.from({ length: channels }, () => new Float32Array(blockSize));
      return (_, outputs) => {
        if (current?.channels === channels) current.render(outputs);
        else for (const output of outputs) output.fill(0);
        if (leaving) mixInLeaving(outputs, old, 1000 / (FADE_MILLISECONDS * rate));
      };
    },
  };
}

export const noiselike = defineMultichannel({
  name: 'noiselike~',
  help: 'Endless noise with the spectrum, hum, level and stereo width of a recording: room tone from a few seconds of it.',
  example: '[noiselike~] => [dac~]',
  args: [soundArgument('The output has its channels. Without one, it is a quiet room in stereo.')],
  inlets: { in: control('Messages.') },
  outlets: { out: signal('The noise.') },
  attributes: SEED_ATTRIBUTE,
  messages: { ...SOUND_MESSAGES, ...SEED_MESSAGE },
  create,
});
