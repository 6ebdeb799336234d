import type { Tags } from '../../sound/formats/tags/tags.ts';
import type { SoundSource } from '../../sound/formats/types.ts';
import { introFrames, type MasterHost, needsMastering, needsTwoPasses } from '../../sound/mastering/options.ts';
import type { Playback, Recording } from '../../sound/mastering/spool.ts';
import { temporarySpool } from '../node/sound/files.ts';
import { fitScore, fitSong, keptMidi } from './fit-events.ts';
import { type Progress, reported } from './progress.ts';
import { framesWithoutInput, openInput, readSong, type RenderInput } from './render-input.ts';
import { checkDeadline, type Job, type Run, type Services, startJob } from './run.ts';
import { DEFAULT_RATE } from './settings.ts';

/** How long the engine may keep the event loop waiting, and with it Ctrl-C. */
const TURN_MILLISECONDS = 50;

export interface RenderHost extends Omit<Services, 'input'> {
  /** Once it is aborted, the sound ends early. */
  readonly signal?: { readonly aborted: boolean };
  readonly onProgress?: (progress: Progress) => void;
  /** Where scratch files go. Default: the system's temporary folder. */
  readonly scratchFolder?: string;
  /** Whether the input's tags will be used. */
  readonly needsTags?: boolean;
  /** Stands in for `startJob`. */
  readonly start?: (job: Job, services: Services) => Run | Promise<Run>;
}

/** A patch that has started, and whose sound has not been asked for yet. */
export interface Render extends Required<MasterHost> {
  readonly rate: number;
  readonly channels: number;
  /** The input's, if the render has as many channels. */
  readonly speakers: number | undefined;
  readonly inputTags: Tags | undefined;
  /** The length that the sound will have, unless the patch quits or it is trimmed. */
  readonly frames: number;
  /** Ask once, for this or for `recording`. If the sound is measured or looped, the patch runs before this resolves. */
  sound(): Promise<SoundSource>;
  /** The whole sound in scratch space, which is half of the progress. It is closed with the render. */
  recording(): Promise<Recording>;
  /** The peak of all that was read, where it is known without looking at the samples. */
  knownPeak(): number | undefined;
  /** Why the patch has been silent throughout, if it has. */
  silence(): string | undefined;
  close(succeeded: boolean): void;
}

function causeOfSilence(run: Run, input: RenderInput | undefined): string {
  const { hasOutput, inputChannels } = run.engine;
  if (!hasOutput) return 'The patch has no [dac~]. End a chain with => [dac~].';
  const likely = run.likelyControls();
  const causes = [
    ...(inputChannels > 0 && !input ? ['The patch listens to [adc~]. Give it a sound with --input.'] : []),
    ...(likely.length > 0 ? [`It may wait to be played. Try ${likely.join(', ')}. "tildeflow check" lists more.`] : []),
  ];
  return causes.join(' ') || 'A gain may be 0, or a control may never be set: try a [loadbang], an "at" line or --set.';
}

/** The next `total` frames of the engine. It then runs on, unheard, for `extra` frames. */
function sourceOfRun({ engine }: Run, rate: number, total: number, extra: number, host: RenderHost): SoundSource {
  const { channels } = engine;
  let done = 0;
  let hasEnded = false;
  return {
    rate,
    channels,
    frames: total,
    close() {},
    read(into) {
      if (hasEnded || host.signal?.aborted) return 0;
      const wanted = Math.min(Math.floor(into.length / channels), total - done);
      const count = engine.render(into.subarray(0, wanted * channels));
      done += count;
      hasEnded = count < wanted || done === total;
      if (done === total && extra > 0) engine.render(new Float32Array(extra * channels));
      return count;
    },
  };
}

/** Its `pause` lets signals in, and holds the render to its timeout. */
function masterHostOf(job: Job, host: RenderHost): Required<MasterHost> {
  let turnStart = Date.now();
  return {
    spool: () => temporarySpool(host.scratchFolder),
    warn: (message) => host.onWarning?.({ severity: 'warning', message }),
    async pause() {
      checkDeadline(job);
      if (Date.now() - turnStart < TURN_MILLISECONDS) return;
      await new Promise(setImmediate);
      turnStart = Date.now();
    },
  };
}

/** Works out how long the patch must run, and starts it. */
async function startRun(given: Job, input: RenderInput | undefined, host: RenderHost) {
  const warn = (message: string) => host.onWarning?.({ severity: 'warning', message });
  const rate = input?.rate ?? given.settings.rate ?? DEFAULT_RATE;
  const inputChannels = input?.ownChannels ?? given.settings.inputChannels;
  if ((given.settings.inputChannels ?? inputChannels) !== inputChannels) {
    warn(`the input has ${inputChannels} channels, so [input~] gives that many`);
  }
  const settings = { ...given.settings, rate, inputChannels };
  const frames = input?.frames ?? framesWithoutInput(settings, given.song, rate);
  const length = introFrames(settings, rate) + frames + Math.round((settings.tail ?? 0) * rate);
  const mastering = needsMastering(settings) ? await import('../../sound/mastering/index.ts') : undefined;
  const total = mastering?.framesToRender(frames, rate, settings) ?? length;
  const timing = { rate, intro: introFrames(settings, rate), frames, total, isLoop: Boolean(settings.loop) };
  const isCutByTail = Boolean(settings.tail) && (settings.duration !== undefined || input !== undefined);
  const song = given.song && (settings.loop || isCutByTail ? await fitSong(given.song, timing) : given.song);
  // An event on a song's last tick is due just after the last frame.
  const extra = song && !settings.loop && Math.round(song.seconds * rate) === total ? 1 : 0;
  const score = settings.score && fitScore(settings.score, timing, warn);
  const onMidi = host.onMidi && keptMidi({ ...timing, total: total + extra }, host.onMidi);

  const job = { ...given, song, settings: { ...settings, score } };
  const { catalogue, codecs, onPrint, onPost, onWarning, onFile, onPoll, start = startJob } = host;
  const services = { catalogue, codecs, onPrint, onPost, onWarning, onFile, onMidi, onPoll, input };
  const run =
    settings.host === 'webaudio'
      ? await (await import('./offline.ts')).startInWorklet(job, services, total + extra)
      : await start(job, services);
  return { run, frames, length, mastering, raw: sourceOfRun(run, rate, total, extra, host) };
}

/** Opens the input, then loads and starts the patch. */
export async function openRender(given: Job, host: RenderHost): Promise<Render> {
  const { settings } = given;
  const deadline = settings.timeout === undefined ? undefined : Date.now() + 1000 * settings.timeout;
  const job = { ...given, deadline, song: await readSong(settings.midi) };
  const masterHost = masterHostOf(job, host);
  const input = await openInput(settings, { ...masterHost, codecs: host.codecs, needsTags: host.needsTags });
  const { run, frames, length, mastering, raw } = await startRun(job, input, host).catch((error: unknown) => {
    input?.close();
    throw error;
  });
  const { rate, channels } = raw;
  const speakers = input?.ownChannels === channels ? input.speakers : undefined;

  const opened: { close(): void }[] = [];
  const kept = <Kept extends { close(): void }>(sound: Kept) => (opened.push(sound), sound);
  async function finished(share: number): Promise<Playback> {
    const sound = reported({ ...raw, speakers }, [0, share], host.onProgress);
    return mastering ? kept(await mastering.master(sound, frames, settings, masterHost)) : sound;
  }

  const silence = () =>
    run.engine.peak === 0 && (run.engine.hasOutput || !host.onMidi) ? causeOfSilence(run, input) : undefined;
  let [isClosed, lastSilence]: [boolean, string | undefined] = [false, undefined];
  return {
    ...masterHost,
    rate,
    channels,
    speakers,
    inputTags: input?.tags,
    frames: length,
    sound: async () =>
      needsTwoPasses(settings) ? reported(await finished(0.5), [0.5, 1], host.onProgress) : finished(1),
    async recording() {
      const sound = await finished(0.5);
      return sound.recording ?? kept(await (await import('../../sound/mastering/spool.ts')).record(sound, masterHost));
    },
    knownPeak: () => (mastering ? undefined : run.engine.peak),
    silence: () => (isClosed ? lastSilence : silence()),
    close(succeeded) {
      // The controls go with the patch, so they are looked at first.
      if (succeeded && !isClosed) lastSilence = silence();
      isClosed = true;
      for (const sound of opened) sound.close();
      input?.close();
      run.close(succeeded);
    },
  };
}
