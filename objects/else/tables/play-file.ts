import { type Atoms, control, type Routine, type SoundSource, symbolOf } from '../../../runtime/authoring/index.ts';
import { openFile, warnOfRate } from '../../pd/files/sound-files.ts';
import { attempt } from '../../shared/messages.ts';
import { type Messages, multichannelObject } from '../parts/declare.ts';
import { isOn } from '../parts/numbers.ts';
import { ALL_CHANNELS, signalsOut } from '../parts/ports.ts';
import { SOUND_EXAMPLE } from './load-file.ts';
import { FILE_ARGUMENTS, fileArguments, fileChannels } from './players.ts';

const FLAGS = { '-loop': 'As `loop 1`.', '-mc': 'Gives all channels on one cord.' };

export const playFile = multichannelObject({
  name: 'play.file~',
  help: 'Plays a sound file of any format from disk, sample for sample.',
  example: `[else/play.file~ 1 ${SOUND_EXAMPLE} 1 1] => [dac~]`,
  flags: FLAGS,
  args: FILE_ARGUMENTS,
  inlets: { in: control('A bang plays from the start. A float plays or stops.') },
  outlets: (args, box) => ({
    ...(args.includes('-mc') ? ALL_CHANNELS : signalsOut(fileChannels(args, FLAGS, box))),
    done: control('A bang when the file has ended.'),
  }),
  messages: {
    'start, stop': 'Plays from the start, or stops.',
    'pause, continue': 'Holds it, and lets it go on.',
    'open FILE': 'Stops, and chooses a file.',
    'set FILE': 'Chooses the file for the next start.',
    'loop N': 'Unless 0, it repeats.',
  },
  create(box, { rest, flags }) {
    const first = fileArguments(rest);
    const width = flags.has('mc') ? fileChannels(box.args, FLAGS, box) : 1;
    const done = box.clock(() => box.outlets.at(-1)!.bang());
    let [name, isLooping, isPaused] = [first.file, first.loops, false];
    let source: SoundSource | undefined;
    let block = new Float32Array(0);

    function stop(): void {
      source?.close();
      source = undefined;
    }
    function start(): void {
      stop();
      isPaused = false;
      source = attempt(box, () => openFile(box, name, 0, undefined));
      if (source) warnOfRate(box, name, source.rate, box.rate);
    }
    /** Fills the outputs from frame `at` on, and says how many frames it gave. */
    function copy(file: SoundSource, outputs: readonly Float32Array[], at: number): number {
      const { channels } = file;
      const wanted = (outputs[0].length - at) * channels;
      if (block.length !== wanted) block = new Float32Array(wanted);
      const frames = attempt(box, () => file.read(block)) ?? 0;
      outputs.slice(0, channels).forEach((output, channel) => {
        for (let frame = 0; frame < frames; frame++) output[at + frame] = block[frame * channels + channel];
      });
      return frames;
    }
    const routine: Routine = (_, outputs) => {
      for (const output of outputs) output.fill(0);
      for (let [at, isFresh] = [0, false]; source && !isPaused; isFresh = true) {
        const frames = copy(source, outputs, at);
        if ((at += frames) === outputs[0].length) return;
        done.delay(0);
        // An empty file would loop for ever.
        if (isLooping && (frames > 0 || !isFresh)) start();
        else stop();
      }
    };
    const set = ([file]: Atoms) => void (name = symbolOf(file));
    const messages: Messages = {
      start,
      stop,
      set,
      open: (atoms) => {
        stop();
        set(atoms);
      },
      pause: () => void (isPaused = true),
      continue: () => void (isPaused = false),
      loop: ([flag]) => void (isLooping = isOn(flag)),
    };
    return {
      inlets: [{ bang: start, float: (state) => (state ? start() : stop()), messages }],
      loadbang: () => first.startsAtLoad && start(),
      channels: () => width,
      prepare: () => routine,
      dispose: stop,
    };
  },
});
