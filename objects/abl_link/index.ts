/** Ableton Link as a session with no peers. It follows logical time, and opens no socket. */
import {
  type Atoms,
  control,
  defineControl,
  type Family,
  floatOf,
  TICKS_PER_MILLISECOND,
} from '../../runtime/authoring/index.ts';
import { USUAL_BLOCK_SIZE } from '../pd/signal/block-size.ts';
import { argument, clamp, withFloat } from '../shared/messages.ts';

const TICKS_PER_MINUTE = 60_000 * TICKS_PER_MILLISECOND;

/** The tempo and the play state, which all the boxes of a patch share. */
class Session {
  /** 0 until the first box sets it. */
  tempo = 0;
  isPlaying = false;
  private origin = { time: 0, beat: 0 };

  beatAt(time: number): number {
    return this.origin.beat + ((time - this.origin.time) * this.tempo) / TICKS_PER_MINUTE;
  }

  /** Link allows 20 to 999 beats a minute. */
  setTempo(tempo: number, time: number): void {
    this.origin = { time, beat: this.beatAt(time) };
    this.tempo = clamp(tempo || 0, 20, 999);
  }
}

const newSession = () => new Session();

const link = defineControl({
  name: 'abl_link~',
  help: 'A clock of beats and steps. It never meets other programs, whatever `connect` says.',
  example: '[abl_link~/abl_link~ 4 0 4 120] -> [print step]',
  args: [
    argument('resolution', 'float', 'Steps in a beat. Default: 1.'),
    argument('beat', 'float', 'The first beat. Default: 0.'),
    argument('quantum', 'float', 'Beats in a bar. Default: 4.'),
    argument('tempo', 'float', 'Beats in a minute. Default: 120.'),
  ],
  inlets: { in: control('The messages.') },
  outlets: {
    step: control("The step's number in its bar, as it begins."),
    phase: control('The beats since the bar began, for each block.'),
    beat: control('The beats in all, for each block.'),
    tempo: control('The tempo, when it changes.'),
    playing: control('1 or 0, when that changes.'),
  },
  messages: {
    'tempo BPM': 'Sets the tempo of all such boxes.',
    'resolution N': 'Sets the steps in a beat.',
    'reset BEAT QUANTUM': 'Starts again at a beat, by default 0.',
    'play 0|1': 'Sets the play state, which does not stop the clock.',
    'offset MS': 'Runs this much ahead.',
    'connect 0|1': 'Does nothing.',
  },
  create(box) {
    const [step, phase, beat, tempo, playing] = box.outlets;
    const session = box.shared(newSession);
    if (session.tempo === 0) session.setTempo(floatOf(box.args[3]) || 120, box.now());
    let [resolution, quantum, lead] = [floatOf(box.args[0], 1), 4, 0];
    let [shift, lastStep] = [0, -Infinity];
    /** The beat that the next block is to start from. */
    let restart: number | undefined;
    const sent = { tempo: 0, isPlaying: false };

    function reset([first, beats]: Atoms): void {
      restart = floatOf(first);
      if (floatOf(beats) > 0) quantum = floatOf(beats);
    }
    function tick(): void {
      clock.delay((USUAL_BLOCK_SIZE * 1000) / box.rate);
      const shared = session.beatAt(box.now() + lead * TICKS_PER_MILLISECOND);
      if (restart !== undefined) [shift, lastStep, restart] = [restart - shared, -Infinity, undefined];
      const now = shared + shift;
      const inBar = now - quantum * Math.floor(now / quantum);
      if (sent.isPlaying !== session.isPlaying) playing.float(Number((sent.isPlaying = session.isPlaying)));
      if (sent.tempo !== session.tempo) tempo.float((sent.tempo = session.tempo));
      beat.float(now);
      phase.float(inBar);
      const stepStart = now - inBar + Math.floor(inBar * resolution) / resolution;
      if (!(stepStart > lastStep + 1e-9)) return;
      lastStep = stepStart;
      step.float(Math.floor(inBar * resolution));
    }
    const clock = box.clock(tick);
    reset(box.args.slice(1));
    const messages = {
      reset,
      tempo: withFloat(box, (value) => session.setTempo(value, box.now())),
      resolution: withFloat(box, (value) => (resolution = value)),
      play: withFloat(box, (value) => (session.isPlaying = value !== 0)),
      offset: withFloat(box, (value) => (lead = value)),
      connect() {},
    };
    return { inlets: [{ messages }], loadbang: () => clock.delay(0) };
  },
});

export const families: readonly Family[] = [{ title: 'Time', objects: [link] }];
