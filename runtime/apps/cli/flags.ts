/** The flags that several commands share. */
import { statSync } from 'node:fs';
import { parse } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Limits } from '../../engine/messages/limits.ts';
import { engineSettingsOf, type PatchSource } from '../../engine/patch/options.ts';
import { checkMastering } from '../../sound/mastering/options.ts';
import { messageOf, UsageError } from '../../hosts/node/errors.ts';
import { findPatch } from '../../hosts/node/find-patch.ts';
import { checkedTags, type PatchSettings, type RenderSettings } from '../../hosts/render/settings.ts';
import { scoreFile, timedAssignment } from './score-flags.ts';
import { err } from './terminal.ts';
import {
  assignment,
  decibels,
  kilobits,
  limit,
  MOST_SEED,
  pdVersion,
  repeated,
  seconds,
  tag,
  wholeNumber,
} from './values.ts';

export interface PatchFlags extends Omit<PatchSettings, 'paths' | 'limits' | 'libraries'> {
  readonly lib?: readonly string[];
  readonly at?: PatchSettings['score'];
  readonly eval?: string;
  readonly path?: readonly string[];
  readonly limit?: Partial<Limits>;
}

export type RenderFlags = PatchFlags &
  Omit<RenderSettings, keyof PatchSettings | 'tags'> & { readonly tag?: RenderSettings['tags'] };

/** What stands for the file of a patch given by `-e`. */
const INLINE = '-e';

function seed(text: string): number {
  if (text !== 'random') return wholeNumber(0, MOST_SEED)(text);
  const picked = Math.floor(Math.random() * 1e9);
  err.line(`seed: ${picked}`);
  return picked;
}

function folders(path: string, earlier?: readonly string[]): string[] {
  if (!statSync(path, { throwIfNoEntry: false })) throw new InvalidArgumentError('There is no such folder.');
  return repeated(path, earlier);
}

export const withExamples = (command: Command, ...examples: string[]): Command =>
  command.addHelpText(
    'after',
    `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((line) => `  tildeflow ${line}`).join('\n')}`,
  );

export const withObjectsFlag = (command: Command): Command =>
  command.option('--objects <file>', 'load your own objects from a JavaScript module (repeatable)', repeated);

/** Where a patch's parts are found, and what happens if one is not. */
export const withFindingFlags = (command: Command): Command =>
  command
    .option('--path <dir>', 'look here for abstractions and sounds (repeatable)', folders)
    .option('--lib <name>', 'prefer the objects of this library, such as else (repeatable)', repeated)
    .option('--compatibility <version>', 'behave as an older Pd did, such as 0.53', pdVersion)
    .option('--keep-going', 'warn of unknown objects and leave them inert, as Pd does')
    .option('--allow-read <dir>', 'let the patch read under this folder (repeatable)', folders);

/** The flags that decide whether a patch loads. */
export const withLoadFlags = (command: Command): Command =>
  withObjectsFlag(withFindingFlags(command.optionsGroup('Loading:')))
    .option('-e, --eval <text>', 'the patch itself, in place of a file')
    .option('--limit <name=value>', 'change a limit on runaway patches (repeatable)', limit);

/** The flags of any command that runs a patch. They give `PatchFlags`. */
export const withPatchFlags = (command: Command): Command =>
  withLoadFlags(command)
    .optionsGroup('Running:')
    .option('--set <name=value>', 'set a param, a [receive] or a control that "check" lists (repeatable)', assignment)
    .option('--at <time:name=value>', 'the same at a time, such as 2s:density=200 (repeatable)', timedAssignment)
    .option('--score <file>', "many of those, in [qlist]'s format (repeatable)", scoreFile)
    .option('--input-channels <n>', 'how many [input~] gives where no file tells (default: 2)', wholeNumber(1, 1024))
    .option('--seed <n>', 'pick the noise streams: a whole number, or "random"', seed)
    .option('--exact', "use Pd's cosine table, order of sums and rounding; slower")
    .option('--allow-write <dir>', 'let the patch write under this folder (repeatable)', folders)
    .option('--allow-net', 'let the patch use the network');

/** The flags of any command that renders offline. They give `RenderFlags`. */
export const withRenderFlags = (command: Command): Command =>
  withPatchFlags(
    command
      .optionsGroup('Sound:')
      .option('--duration <time>', "10, 2.5s, 90m, 8h or 1:30 (default: the input's length, else 10s)", seconds)
      .option('--rate <hz>', "sample rate (default: the input's, else 48000)", wholeNumber(1000, 768_000))
      .option('--channels <n>', 'default: the highest [dac~] channel in use', wholeNumber(1, 1024))
      .addOption(new Option('--format <format>', 'default: s24').choices(['s16', 's24', 'f32']))
      .option('--input <file>', 'feed [adc~] from a sound file, or - for stdin')
      .option('--midi <file>', 'play a MIDI file into [notein] and its kin')
      .optionsGroup('Finishing:')
      .option('--loop', 'make the end run seamlessly into the start')
      .option('--intro <time>', 'with --loop: a lead-in, which is played once', seconds)
      .option('--trim [dB]', 'cut the silence from both ends (default: under -60)', decibels)
      .option('--lufs <level>', 'bring the loudness to this level, such as -16', decibels)
      .option('--peak <dB>', 'the true peak: a target, or a ceiling with --lufs', decibels)
      .option('--fade-in <time>', 'fade in', seconds)
      .option('--fade-out <time>', 'fade out', seconds)
      .option('--tail <time>', 'run on for this long after the input ends', seconds),
  )
    .option('--timeout <time>', 'fail if a render takes longer than this', seconds)
    .addOption(new Option('--host <host>', 'what pulls the blocks').choices(['direct', 'webaudio']));

/** The flags of the commands that write sound files. They give the rest of `RenderFlags`. */
export const withFileFlags = (command: Command): Command =>
  command
    .optionsGroup('File:')
    .option('--bitrate <kbps>', 'of .mp3, .ogg and .opus, in kbit/s', kilobits)
    .option('--tag <name=value>', 'set a tag, such as title=Rain or cover=rain.jpg (repeatable)', tag);

/** The patch that the `[patch]` argument or `-e` gives. */
export function patchOf(argument: string | undefined, flags: Pick<PatchFlags, 'eval'>): PatchSource {
  if (flags.eval === undefined) {
    if (argument === undefined) throw new UsageError('name a patch, such as "rain" or a file, or give one with -e');
    return findPatch(argument);
  }
  if (argument !== undefined) throw new UsageError(`give either ${argument} or -e, not both`);
  return { file: INLINE, content: flags.eval };
}

/** What a patch's output is called by default. */
export const stemOf = ({ file }: PatchSource): string => (file === INLINE ? 'out' : parse(file).name);

export function patchSettingsOf(flags: PatchFlags): PatchSettings {
  const { objects, allowRead, allowWrite, allowNet } = flags;
  const score = (flags.score ?? flags.at) && [...(flags.score ?? []), ...(flags.at ?? [])];
  const engine = engineSettingsOf({ ...flags, score, limits: flags.limit, libraries: flags.lib });
  return { ...engine, objects, allowRead, allowWrite, allowNet, paths: flags.path };
}

export function renderSettingsOf(flags: RenderFlags): RenderSettings {
  const { duration, format, bitrate, input, midi, host, timeout } = flags;
  const { loop, intro, trim, lufs, peak, fadeIn, fadeOut, tail } = flags;
  const mastering = { loop, intro, trim, lufs, peak, fadeIn, fadeOut, tail };
  let tags: RenderSettings['tags'];
  try {
    checkMastering(mastering);
    tags = flags.tag && checkedTags(flags.tag, loop);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  return { ...patchSettingsOf(flags), ...mastering, duration, format, bitrate, tags, input, midi, host, timeout };
}
