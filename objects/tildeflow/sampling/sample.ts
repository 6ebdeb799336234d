import { control, defineMultichannel, dual, signal, type SignalBox } from '../../../runtime/authoring/index.ts';
import { reportClock } from '../../pd/signal/report-clock.ts';
import { samplesUntilNow } from '../../shared/event-timing.ts';
import { firstChannels, within } from '../../shared/routines.ts';
import { interpolatorOf, type Playhead, RUN } from './interpolator.ts';
import { framesOf, SOUND_MESSAGES, soundArgument, SoundSlot } from './sound-slot.ts';

const SPEEDS = [-16, 16] as const;
const FADE_MILLISECONDS = 5;
/** Of playheads that fade out at once. Only triggers at an audio rate bring so many. */
const MOST_FADING = 8;

interface Head extends Playhead {
  readonly level: number;
  /** The last step, at which it goes on while it fades out, and the share of that fade that is left. */
  step: number;
  left: number;
}

class Player {
  private playing: Head | undefined;
  private readonly fading: Head[] = [];
  /** Messages that wait for their sample of the next block. A level of 0 stops. */
  private readonly events: { wait: number; readonly level: number }[] = [];
  private wasTriggered = false;
  private readonly done;
  private readonly reader;
  private readonly loop;

  constructor(
    private readonly box: SignalBox,
    private readonly slot: SoundSlot,
  ) {
    this.done = reportClock(box, () => box.outlets[1].bang());
    this.reader = interpolatorOf(box);
    this.loop = box.parameter('loop');
  }

  post(level: number): void {
    if (level !== 0 && !this.slot.name) this.box.warn('it has nothing to play', 'Give it a file, or send "open FILE".');
    // In a canvas that is switched off, they would pile up.
    if (this.events.push({ wait: samplesUntilNow(this.box), level }) > MOST_FADING) this.events.shift();
  }

  /** Renders from each start or stop to the next. */
  play(triggers: Float32Array, speeds: Float32Array, outputs: readonly Float32Array[], rate: number): void {
    const { events } = this;
    let from = 0;
    for (const output of outputs) output.fill(0);
    for (let index = 0; index < triggers.length; index++) {
      const rises = triggers[index] > 0 && !this.wasTriggered;
      this.wasTriggered = triggers[index] > 0;
      if (!rises && !(events.length > 0 && events[0].wait <= index)) continue;
      this.render(speeds, outputs, from, index, rate);
      from = index;
      while (events.length > 0 && events[0].wait <= index) this.start(events.shift()!.level, speeds[index]);
      if (rises) this.start(triggers[index], speeds[index]);
    }
    this.render(speeds, outputs, from, triggers.length, rate);
    for (const event of events) event.wait -= triggers.length;
  }

  private start(level: number, speed: number): void {
    const { playing, fading } = this;
    const source = this.slot.sound;
    // One that has not moved yet has not been heard.
    if (playing && !Number.isNaN(playing.step) && fading.push(playing) > MOST_FADING) fading.shift();
    this.playing = undefined;
    if (level === 0 || !source || framesOf(source) === 0) return;
    const last = framesOf(source) - 1;
    const skipped = within(Math.round((this.box.parameter('start').get() * source.rate) / 1000), [0, last]);
    this.playing = { source, position: speed < 0 ? last - skipped : skipped, loops: false, level, step: NaN, left: 1 };
  }

  private render(speeds: Float32Array, outputs: readonly Float32Array[], from: number, to: number, rate: number): void {
    const { fading } = this;
    for (let at = from; at < to; at += RUN) {
      const count = Math.min(RUN, to - at);
      for (let index = fading.length - 1; index >= 0; index--) {
        if (!this.fadeOut(fading[index], outputs, at, count, rate)) fading.splice(index, 1);
      }
      if (!this.playing || this.playOn(this.playing, speeds, outputs, at, count, rate)) continue;
      this.playing = undefined;
      this.done.delay(0);
    }
  }

  /** This and the next return whether there is more to play. */
  private playOn(
    head: Head,
    speeds: Float32Array,
    outputs: readonly Float32Array[],
    from: number,
    count: number,
    rate: number,
  ) {
    const { steps, gains } = this.reader;
    const ratio = head.source.rate / rate;
    for (let i = 0; i < count; i++) steps[i] = within(speeds[from + i], SPEEDS) * ratio;
    gains.fill(head.level);
    head.step = steps[count - 1];
    head.loops = this.loop.get() !== 0;
    return this.reader.play(head, outputs, from, count);
  }

  private fadeOut(head: Head, outputs: readonly Float32Array[], from: number, count: number, rate: number): boolean {
    const { steps, gains } = this.reader;
    steps.fill(head.step);
    for (let i = 0; i < count; i++) {
      head.left = Math.max(0, head.left - 1000 / (FADE_MILLISECONDS * rate));
      gains[i] = head.level * head.left * head.left * (3 - 2 * head.left);
    }
    return this.reader.play(head, outputs, from, count) && head.left > 0;
  }
}

export const sample = defineMultichannel({
  name: 'sample~',
  help: 'Plays a sound file of any format and rate at its true pitch.',
  example: `[table wave 515]
[loadbang] -> (; wave sinesum 512 0.1 0.05 0.03)
[loadbang] -> [sample~ wave 2 @loop 1] => [dac~]`,
  args: [soundArgument('The output has its channels.'), 'speed'],
  inlets: {
    trigger: signal(
      'A bang plays from the start, a float plays at that gain, and 0 stops. A signal plays each time that it rises above 0, at that gain.',
    ),
    speed: dual({ help: '2 is an octave up. Below 0 it plays backwards, from the end.', default: 1, range: SPEEDS }),
  },
  outlets: { out: signal('The sound.'), done: control('A bang when it has played to its end.') },
  attributes: {
    loop: { help: '1 goes on from the other end, until it is stopped.', default: 0, range: [0, 1] },
    start: { help: 'How much to skip when it starts.', unit: 'ms', default: 0 },
  },
  messages: { stop: `Fades out in ${FADE_MILLISECONDS} ms.`, ...SOUND_MESSAGES },
  create(box) {
    const slot = new SoundSlot(box);
    const player = new Player(box, slot);
    const float = (level: number) => player.post(level);
    return {
      inlets: [{ float, bang: () => float(1), messages: { ...slot.messages, stop: () => float(0) } }],
      channels: () => slot.sound?.channels ?? 1,
      prepare(setup) {
        const at = firstChannels(setup);
        slot.refresh();
        return (inputs, outputs) => player.play(inputs[at.trigger], inputs[at.speed], outputs, setup.rate);
      },
    };
  },
});
