/** What each output file of a render will be, and whether it can be. */
import { checkSettings, containerOf, isLossy, rateFor } from '../../sound/formats/formats.ts';
import { usualSpeakers } from '../../sound/formats/speakers.ts';
import {
  FRONT_COVER,
  isEmpty,
  keyOf,
  lasting,
  merged,
  mimeOf,
  NO_TAGS,
  type Tags,
} from '../../sound/formats/tags/tags.ts';
import type { Container, EncoderSettings } from '../../sound/formats/types.ts';
import { introFrames } from '../../sound/mastering/options.ts';
import { FileError, messageOf, UsageError } from '../node/errors.ts';
import { readNamedFile } from '../node/find-patch.ts';
import { checkWritable, isStdout, isStream } from '../node/output-file.ts';
import { realPath } from '../node/real-path.ts';
import type { Render, RenderHost } from './open-render.ts';
import { COVER, DEFAULT_FORMAT, DEFAULT_RATE, type RenderSettings } from './settings.ts';

export function containerFor(output: string): Container {
  const container = containerOf(output) ?? (isStream(output) ? 'wav' : undefined);
  if (container) return container;
  throw new UsageError(
    `cannot tell the format of ${output}: end its name with .wav, .aiff, .flac, .mp3, .ogg or .opus`,
  );
}

function problemOf(settings: EncoderSettings): string | undefined {
  try {
    checkSettings(settings);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Refuses settings that the containers cannot have, whatever the patch and its input turn out to be. */
export function checkOutput(kinds: Container | readonly Container[], settings: RenderSettings): void {
  const containers = [kinds].flat();
  const { format = DEFAULT_FORMAT, channels = 2, bitrate, rate } = settings;
  if (bitrate !== undefined && !containers.some(isLossy)) {
    throw new UsageError(`--bitrate is for .mp3, .ogg and .opus, and a .${containers[0]} file loses nothing`);
  }
  for (const container of containers) {
    // A rate that is asked for must be that of one of the files. Opus has only one, whatever its sound was made at.
    const mayResample =
      container === 'opus' || rate === undefined || containers.some((one) => rateFor(one, rate, bitrate) === rate);
    // An input may bring one of the lower rates, at which MP3 has other bitrates.
    const problems = (rate === undefined ? [DEFAULT_RATE, DEFAULT_RATE / 2] : [rate]).map((one) =>
      problemOf({ container, format, channels, bitrate, rate: mayResample ? rateFor(container, one, bitrate) : one }),
    );
    if (problems.every(Boolean)) throw new UsageError(problems[0]);
  }
}

/** Refuses, before anything is rendered, outputs that could not be written. */
export function checkOutputs(outputs: readonly string[], settings: RenderSettings, { onWarning }: RenderHost): void {
  if (outputs.length === 0) throw new UsageError('name at least one file to write');
  const containers = outputs.map(containerFor);
  checkOutput(containers, settings);
  for (const output of outputs) if (!isStream(output)) checkWritable(output);
  const places = outputs.map((output) => (isStdout(output) ? '-' : isStream(output) ? output : realPath(output)));
  const repeated = places.findIndex((place, index) => places.indexOf(place) < index);
  if (repeated >= 0) throw new UsageError(`${outputs[repeated]} is named twice as an output`);
  if (settings.format !== undefined && containers.every(isLossy)) {
    const message = `--format has no effect on a .${containers[0]} file`;
    onWarning?.({ severity: 'warning', message, hint: 'Give --bitrate for another quality.' });
  }
}

/** The input's tags, with those of the settings over them. */
export function tagsOf(inputTags: Tags = NO_TAGS, { tags = {} }: RenderSettings, { onFile }: RenderHost): Tags {
  const fields = Object.entries(tags).filter(([name]) => keyOf(name) !== COVER);
  const cover = Object.entries(tags).findLast(([name]) => keyOf(name) === COVER)?.[1];
  const all = merged(lasting(inputTags), { fields, pictures: [] });
  if (cover === undefined) return all;
  if (cover === '') return { ...all, pictures: [] };
  onFile?.({ kind: 'read', path: cover });
  const data = readNamedFile(cover);
  const mime = mimeOf(data);
  if (!mime) throw new FileError(`the cover ${cover} is not a JPEG or PNG picture`);
  return { ...all, pictures: [{ type: FRONT_COVER, mime, description: '', data }] };
}

/** What the container has no place for. */
function lossesOf({ container, tags, speakers, loopStart }: EncoderSettings): string[] {
  const hasPictures = (tags?.pictures.length ?? 0) > 0;
  if (container === 'caf') return hasPictures ? ['cover'] : [];
  if (container !== 'au') return [];
  return [!isEmpty(tags) && 'tags', Boolean(speakers) && 'speaker layout', Boolean(loopStart) && 'loop points'].filter(
    (loss) => loss !== false,
  );
}

/** How a render is encoded for one output. Throws if it cannot be, and warns of what will be left out. */
export function encodingOf(output: string, render: Render, settings: RenderSettings, tags: Tags): EncoderSettings {
  const { format = DEFAULT_FORMAT, loop, bitrate } = settings;
  const { channels } = render;
  const container = containerFor(output);
  const rate = rateFor(container, render.rate, bitrate);
  const scaled = (frames: number) => Math.round((frames * rate) / render.rate);
  // Mono and plain stereo need no names for their speakers.
  const isPlain = channels === 1 || (channels === 2 && (render.speakers || usualSpeakers(2)) === usualSpeakers(2));
  const encoding = {
    ...{ container, format, rate, channels, bitrate, tags, loop },
    frames: scaled(render.frames),
    loopStart: scaled(introFrames(settings, render.rate)),
    speakers: isPlain ? undefined : render.speakers,
  };
  const problem = problemOf(encoding);
  if (problem) throw new UsageError(problem);
  const losses = lossesOf(encoding);
  if (losses.length > 0)
    render.warn(`a .${container} file has no place for the ${losses.join(' or the ')}; write .wav or .flac`);
  return encoding;
}
