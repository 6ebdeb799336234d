import {
  type Atoms,
  control,
  defineMultichannel,
  floatOf,
  numbered,
  signal,
  type SoundSource,
} from '../../../runtime/authoring/index.ts';
import { attempt } from '../../shared/messages.ts';
import { parseFileMessage, TYPE_FLAGS } from './flags.ts';
import { channelCount, openFile, rawLayout, warnOfRate } from './sound-files.ts';

const isOneCord = (args: Atoms) => args[0] === '-m';

export const readsf = defineMultichannel({
  name: 'readsf~',
  help: 'Plays a sound file from disk, sample for sample, at whatever rate the patch runs.',
  example: [
    '[table take 4800]',
    '[loadbang] -> (write take.wav take) -> [soundfiler] -> (open take.wav, start) -> [readsf~] => [dac~]',
  ].join('\n'),
  args: [
    { name: 'channels', type: 'any', help: 'From 1 to 64. With `-m` before it, they share one multichannel outlet' },
    { name: 'buffer', type: 'float', help: "The size of Pd's buffer, which is not needed here" },
  ],
  inlets: { in: control('open, then 1 to start and 0 to stop') },
  outlets: (args) => ({
    ...(isOneCord(args)
      ? { out: signal('The channels of the file') }
      : numbered('out', channelCount(args), signal('A channel of the file'))),
    done: control('A bang when the file has ended'),
  }),
  messages: {
    'open FILE [ONSET [HEADER CHANNELS BYTES b|l]]':
      'Gets ready to play from frame ONSET. A HEADER size other than 0 reads bare samples; -1 means no header.',
    start: 'Plays the open file.',
    stop: 'Stops, and closes the file.',
    'channels N': 'With `-m`, changes the number of channels.',
    print: 'Reports the state.',
  },
  create(box) {
    if (typeof box.args[0] === 'string' && !isOneCord(box.args))
      throw new Error(`no flag ${box.args[0]}: the only one is -m`);
    const done = box.clock(() => box.outlets.at(-1)!.bang());
    let width = isOneCord(box.args) ? channelCount(box.args.slice(1)) : 1;
    let state: 'idle' | 'open' | 'playing' = 'idle';
    // As in Pd, a file that could not be opened can be started, and ends at once.
    let file: SoundSource | undefined;
    let block = new Float32Array(0);
    /** The file's name, until its rate has been held against the box's, which is known only once DSP runs. */
    let unchecked: string | undefined;

    function stop(): void {
      file?.close();
      file = undefined;
      state = 'idle';
    }

    function open(atoms: Atoms): void {
      const { file: name, names } = parseFileMessage(atoms, TYPE_FLAGS);
      const [onset, header, channels, bytes, endianness] = names;
      stop();
      state = 'open';
      const bare = [header, Math.max(floatOf(channels), 1), Math.max(floatOf(bytes), 2), endianness];
      const skip = Math.max(Math.floor(floatOf(onset)) || 0, 0);
      file = openFile(box, name, skip, floatOf(header) === 0 ? undefined : rawLayout(box, bare));
      unchecked = floatOf(header) === 0 ? name : undefined;
    }

    function start(): void {
      if (state === 'open') state = 'playing';
      else box.warn('there is no file to start', 'Send "open FILE" before each start.');
    }

    function setChannels(atoms: Atoms): void {
      if (!isOneCord(box.args)) return box.warn('"channels" needs the flag -m');
      width = channelCount(atoms);
      box.recompile();
    }

    const readBlock = () => file?.read(block);

    function play(outputs: readonly Float32Array[], rate: number): void {
      if (file && unchecked !== undefined) warnOfRate(box, unchecked, file.rate, rate);
      unchecked = undefined;
      const size = outputs[0].length;
      const channels = file?.channels ?? 0;
      if (block.length !== size * channels) block = new Float32Array(size * channels);
      const frames = attempt(box, readBlock) ?? 0;
      for (let channel = 0; channel < channels && channel < outputs.length; channel++) {
        const output = outputs[channel];
        for (let frame = 0; frame < frames; frame++) output[frame] = block[frame * channels + channel];
      }
      if (frames === size) return;
      stop();
      done.delay(0);
    }

    return {
      inlets: [
        {
          float: (value) => (value === 0 ? stop() : start()),
          messages: {
            open: (atoms) => attempt(box, () => open(atoms)),
            start,
            stop,
            channels: setChannels,
            print: () => box.post(`${box.name}: ${state}`),
          },
        },
      ],
      channels: () => width,
      prepare:
        ({ rate }) =>
        (_, outputs) => {
          for (const output of outputs) output.fill(0);
          if (state === 'playing') play(outputs, rate);
        },
      dispose: stop,
    };
  },
});
