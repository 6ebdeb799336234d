/** Objects that play tables and sound files. */
import { type Atoms, type Box, symbolOf } from '../../../runtime/authoring/index.ts';
import { argument, attempt, ignoring } from '../../shared/messages.ts';
import { type Flags, listArgument, numberArgument, readFlags, signalObject } from '../parts/declare.ts';
import { isOn, times, wholeWithin } from '../parts/numbers.ts';
import { signalsOut } from '../parts/ports.ts';
import { channelTable, requireTable } from '../parts/tables.ts';
import { channelsOfFile, loadFile, MOST_FILE_CHANNELS, SOUND_EXAMPLE } from './load-file.ts';
import { DONE, PLAY_INLET, playback, PLAYBACK, PLAYBACK_FLAGS, playbackVariant, playTables } from './playback.ts';

const tabplayer = signalObject({
  name: 'tabplayer~',
  help: 'Plays a table, or the channels of a [sample~], at any speed.',
  example: `[else/sample~ take ${SOUND_EXAMPLE}]\n[loadbang] -> [else/tabplayer~ take] => [dac~]`,
  ...PLAYBACK,
  flags: PLAYBACK_FLAGS,
  args: [argument('table', 'any', 'Its name.'), numberArgument('channels', 'Default: 1.')],
  inlets: PLAY_INLET,
  outlets: (args) => ({
    ...signalsOut(
      wholeWithin(
        readFlags(args, PLAYBACK_FLAGS).rest.findLast((atom) => typeof atom === 'number'),
        1,
        MOST_FILE_CHANNELS,
      ),
    ),
    ...DONE,
  }),
  messages: { ...PLAYBACK.messages, 'set NAME': 'Uses another table.' },
  create(box, { rest }) {
    let name = symbolOf(rest[0]);
    const { methods, rescale, watch } = playback(box, () => channelTable(box, name)?.length ?? 0);
    function find(): void {
      times(box.outlets.length - 1, (i) => box.bind(`channel ${i}`, (i ? channelTable : requireTable)(box, name, i)));
      rescale();
    }
    const set = ([next]: Atoms) => {
      name = symbolOf(next);
      find();
    };
    return {
      inlets: [{ ...methods, messages: { ...methods.messages, set } }],
      prepare: () => {
        find();
        watch();
      },
    };
  },
  variant: playbackVariant,
  kernel: playTables,
});

/** `[CHANNELS] FILE AUTOSTART LOOP` */
export function fileArguments(rest: Atoms) {
  const [channels, file, autostart, loop] = typeof rest[0] === 'number' ? rest : [undefined, ...rest];
  return { channels, file: symbolOf(file), startsAtLoad: isOn(autostart), loops: isOn(loop) };
}

export const FILE_ARGUMENTS = [
  listArgument(
    'settings',
    "The number of channels if it is not the file's, the file, whether to play at load, and whether to loop.",
  ),
];

/** Without a count among the arguments, there are as many as the file has. */
export function fileChannels(args: Atoms, flags: Flags, box?: Box): number {
  const { channels, file } = fileArguments(readFlags(args, flags).rest);
  return wholeWithin(channels ?? (box && file ? channelsOfFile(box, file) : 1), 1, MOST_FILE_CHANNELS);
}

const player = signalObject({
  name: 'player~',
  help: 'Loads a sound file, and plays it at any speed.',
  example: `[else/player~ 1 ${SOUND_EXAMPLE} 1 1] => [dac~]`,
  ...PLAYBACK,
  flags: PLAYBACK_FLAGS,
  args: FILE_ARGUMENTS,
  inlets: PLAY_INLET,
  outlets: (args, box) => ({ ...signalsOut(fileChannels(args, PLAYBACK_FLAGS, box)), ...DONE }),
  messages: { ...PLAYBACK.messages, 'open FILE': 'Loads another file.' },
  create(box, { rest }) {
    const tables = times(box.outlets.length - 1, () => box.allocate(0));
    const { methods, rescale, watch } = playback(box, () => tables[0].length);
    const { file, startsAtLoad, loops } = fileArguments(rest);
    function open([name]: Atoms): void {
      for (const one of tables) one.samples.fill(0);
      const loaded = attempt(box, () => loadFile(box, symbolOf(name), () => tables));
      if (loaded) methods.messages.sr([loaded.rate]);
      rescale();
    }
    tables.forEach((one, i) => box.bind(`channel ${i}`, one));
    if (loops) box.parameter('loop').set(1);
    if (file) open([file]);
    const messages = { ...methods.messages, open, ...ignoring('show hide') };
    return { inlets: [{ ...methods, messages }], loadbang: () => startsAtLoad && methods.bang(), prepare: watch };
  },
  variant: playbackVariant,
  kernel: playTables,
});

export const players = [tabplayer, player];
