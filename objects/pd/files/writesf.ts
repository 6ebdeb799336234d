import { type Atoms, defineMultichannel, numbered, signal, type SoundSink } from '../../../runtime/authoring/index.ts';
import { attempt } from '../../shared/messages.ts';
import { parseFileMessage } from './flags.ts';
import { channelCount, createFile, planFile, WRITE_FLAGS } from './sound-files.ts';

const BUFFER_FRAMES = 8192;

export const writesf = defineMultichannel({
  name: 'writesf~',
  help: 'Records its signals to a sound file, which is complete after stop or when the patch ends.',
  example: 'recorder = [writesf~]\n[osc~ 440] => recorder\n[loadbang] -> (open -bytes 3 tone.wav, start) -> recorder',
  args: [
    { name: 'channels', type: 'float', help: 'From 1 to 64' },
    { name: 'buffer', type: 'float', help: "The size of Pd's buffer, which is not needed here" },
  ],
  inlets: (args) =>
    numbered('in', channelCount(args), signal('A channel of the file, or several on a multichannel cord')),
  outlets: {},
  messages: {
    'open [FLAGS] FILE': 'Creates the file. Flags: -bytes 2|3|4, -rate N, -big, -little, -wave, -aiff, -caf, -next.',
    start: 'Starts recording.',
    stop: 'Stops, and completes the file.',
    print: 'Reports the state.',
  },
  create(box) {
    // Those of the cords, and those of the file that is open.
    let [sent, channels] = [channelCount(box.args), 1];
    let rate = box.rate;
    let file: SoundSink | undefined;
    let recording = false;
    let buffer = new Float32Array(0);
    let filled = 0;

    /** A file that fails is given up, so that the fault is reported once. */
    function flush(): void {
      const target = file;
      const samples = buffer.subarray(0, filled * channels);
      file = undefined;
      filled = 0;
      attempt(box, () => {
        target?.write(samples);
        file = target;
      });
    }

    function stop(): void {
      flush();
      attempt(box, () => file?.close());
      file = undefined;
      recording = false;
    }

    function open(atoms: Atoms): void {
      stop();
      channels = sent;
      const { flags, file: given } = parseFileMessage(atoms, WRITE_FLAGS);
      const { name, settings } = planFile(given, flags, { rate, channels });
      file = createFile(box, name, settings);
      if (buffer.length !== BUFFER_FRAMES * channels) buffer = new Float32Array(BUFFER_FRAMES * channels);
    }

    function start(): void {
      if (file) recording = true;
      else box.warn('there is no file to record to', 'Send "open FILE" before each start.');
    }

    function record(inputs: readonly Float32Array[]): void {
      for (let frame = 0; file && recording && frame < inputs[0].length; frame++) {
        for (let channel = 0; channel < channels; channel++)
          buffer[filled * channels + channel] = channel < inputs.length ? inputs[channel][frame] : 0;
        if (++filled === BUFFER_FRAMES) flush();
      }
    }

    const print = () => box.post(`${box.name}: ${!file ? 'idle' : recording ? 'recording' : 'open'}`);
    return {
      inlets: [{ messages: { open: (atoms) => attempt(box, () => open(atoms)), start, stop, print } }],
      channels(inlets) {
        sent = Object.values(inlets).reduce((sum, count) => sum + count);
        return [];
      },
      prepare(setup) {
        if (file && sent !== channels) box.warn(`it now gets ${sent} channels, but its open file has ${channels}`);
        rate = setup.rate;
        return record;
      },
      dispose: stop,
    };
  },
});
