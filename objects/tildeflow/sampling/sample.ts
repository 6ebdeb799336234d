import { control, defineMultichannel, dual, signal, type SignalBox } from '../../../runtime/authoring/index.ts';
import { reportClock } from '../../pd/signal/report-clock.ts';
import { samplesUntilNow } from '../../shared/event-timing.ts';
import { firstChannels, within } from '../../shared/routines.ts';
import { Interpolator, type Playhead, wrapped } from './interpolator.ts';
import { framesOf, SOUND_MESSAGES, soundArgument, SoundSlot } from './sound-slot.ts';

const SPEEDS = [-16, 16] as const;
const FADE_MILLISECONDS = 5;
/** Of playheads that fade out at once. Only triggers at an audio rate bring so many. */
const MOST_FADING = 8;

/** Flat to 84 % of half the rate, and 78 dB down at half the rate. */
const interpolator = () => new Interpolator(64, 0.92, 7.8);

interface FadingPlayhead extends Playhead {
  /** The share of its fade that is left, and the gain with which that began. */
  left: number;
  readonly level: number;
}

class Player {
  private playing: Playhead | undefined;
  private fading: FadingPlayhead[] = [];
  /** Messages that wait for their sample of the next block. A level of 0 stops. */
  private readonly events: { wait: number; readonly level: number }[] = [];
  private lastTrigger = 0;
  private readonly done;
  private readonly reader;
  private readonly loop;

  constructor(
    private readonly box: SignalBox,
    private readonly slot: SoundSlot,
  ) {
    this.done = reportClock(box, () => box.outlets[1].bang());
    this.reader = box.shared(interpolator);
    this.loop = box.parameter('loop');
  }

  post(level: number): void {
    if (level !== 0 && !this.slot.name) this.box.warn('it has nothing to play', 'Give it a file, or send "open FILE".');
    // In a canvas that is switched off, they would pile up.
    if (this.events.push({ wait: samplesUntilNow(this.box), level }) > MOST_FADING) this.events.shift();
  }

  play(triggers: Float32Array, speeds: Float32Array, outputs: readonly Float32Array[], rate: number): void {
    const { events } = this;
    const loops = this.loop.get() !== 0;
    for (const output of outputs) output.fill(0);
    for (let index = 0; index < triggers.length; index++) {
      while (events.length > 0 && events[0].wait <= index) this.start(events.shift()!.level, speeds[index]);
      if (triggers[index] > 0 && !(this.lastTrigger > 0)) this.start(triggers[index], speeds[index]);
      this.lastTrigger = triggers[index];
      if (this.fading.length > 0) this.fade(outputs, index, rate);
      const head = this.playing;
      if (!head) continue;
      head.step = (within(speeds[index], SPEEDS) * head.source.rate) / rate;
      head.loops = loops;
      if (this.advance(head, outputs, index)) continue;
      this.playing = undefined;
      this.done.delay(0);
    }
    for (const event of events) event.wait -= triggers.length;
  }

  private start(level: number, speed: number): void {
    const { playing, fading } = this;
    const source = this.slot.sound;
    if (playing && fading.push({ ...playing, left: 1, level: playing.gain }) > MOST_FADING) fading.shift();
    this.playing = undefined;
    if (level === 0 || !source || framesOf(source) === 0) return;
    const last = framesOf(source) - 1;
    const skipped = within(Math.round((this.box.parameter('start').get() * source.rate) / 1000), [0, last]);
    this.playing = { source, position: speed < 0 ? last - skipped : skipped, step: 0, gain: level, loops: false };
  }

  /** Returns whether there is more to play. */
  private advance(head: Playhead, outputs: readonly Float32Array[], index: number): boolean {
    const frames = framesOf(head.source);
    this.reader.addFrame(head, outputs, index);
    head.position += head.step;
    if (head.position >= 0 && head.position < frames) return true;
    if (!head.loops || frames === 0) return false;
    head.position = wrapped(head.position, frames);
    return true;
  }

  private fade(outputs: readonly Float32Array[], index: number, rate: number): void {
    for (const head of this.fading) {
      head.left = Math.max(0, head.left - 1000 / (FADE_MILLISECONDS * rate));
      head.gain = head.level * head.left * head.left * (3 - 2 * head.left);
      if (!this.advance(head, outputs, index)) head.left = 0;
    }
    if (this.fading.some(hasFaded)) this.fading = this.fading.filter((head) => !hasFaded(head));
  }
}

const hasFaded = ({ left }: FadingPlayhead): boolean => left <= 0;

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
