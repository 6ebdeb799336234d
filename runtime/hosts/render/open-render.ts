import type { EngineInput } from '../../engine/patch/options.ts';
import { type MasterHost, needsMastering } from '../../sound/mastering/options.ts';
import { temporarySpool } from '../node/sound/files.ts';
import { UsageError } from '../node/errors.ts';
import { readNamedFile } from '../node/find-patch.ts';
import { fitScore, type KeptSpan } from './fit-score.ts';
import { checkDeadline, type Job, type Run, type Services, startJob } from './run.ts';
import { DEFAULT_RATE, DEFAULT_SECONDS } from './settings.ts';
import type { SoundSource } from '../../sound/formats/types.ts';

/** How long the engine may keep the event loop waiting, and with it Ctrl-C. */
const TURN_MILLISECONDS = 50;

export interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
  /** Of sound so far, in this pass. */
  readonly seconds: number;
}

export interface RenderHost extends Omit<Services, 'input'> {
  /** Once it is aborted, the sound ends early. */
  readonly signal?: { readonly aborted: boolean };
  readonly onProgress?: (progress: Progress) => void;
  /** Where scratch files go. Default: the system's temporary folder. */
  readonly scratchFolder?: string;
  /** Stands in for `startJob`. */
  readonly start?: (job: Job, services: Services) => Run | Promise<Run>;
}

/** A patch that has started, and whose sound has not been asked for yet. */
export interface Render {
  readonly rate: number;
  readonly channels: number;
  /** The length that the sound will have, unless the patch quits. */
  readonly frames: number;
  /** Ask once. With a loudness target or a loop, the patch runs before this resolves. */
  sound(): Promise<SoundSource>;
  /** The peak of all that was read, where it is known without looking at the samples. */
  knownPeak(): number | undefined;
  /** Await this between reads: it lets signals in, and holds the render to its timeout. */
  pause(): Promise<void>;
  /** Why the patch has been silent throughout, if it has. */
  silence(): string | undefined;
  close(succeeded: boolean): void;
}

async function openInput({ settings }: Job, { codecs }: RenderHost, host: MasterHost) {
  const { input: path, duration } = settings;
  if (path === undefined) return undefined;
  const [{ openInputFile }, { prepareInput }] = await Promise.all([
    import('../node/sound/input-file.ts'),
    import('../../sound/mastering/input.ts'),
  ]);
  if (path === '-' && (await import('node:tty')).isatty(0)) throw new UsageError('--input - needs a pipe on stdin');
  const sound = await openInputFile(path, path === '-' ? 'stdin' : path, { ...host, codecs });
  try {
    const rate = settings.rate ?? sound.rate;
    const frames = duration === undefined ? undefined : Math.round(duration * rate);
    return { ...(await prepareInput(sound, { rate, frames, mastering: settings }, host)), ownChannels: sound.channels };
  } catch (error) {
    sound.close();
    throw error;
  }
}

const readSong = async (path: string | undefined) =>
  path === undefined ? undefined : (await import('../../tools/midi/read.ts')).readMidi(readNamedFile(path), path);

function causeOfSilence(run: Run, input: EngineInput | undefined): string {
  const { hasOutput, inputChannels } = run.engine;
  if (!hasOutput) return 'The patch has no [dac~]. End a chain with => [dac~].';
  const likely = run.likelyControls();
  const causes = [
    ...(inputChannels > 0 && !input ? ['The patch listens to [adc~]. Give it a sound with --input.'] : []),
    ...(likely.length > 0 ? [`It may wait for a click. Try ${likely.join(', ')}. "tildeflow check" lists more.`] : []),
  ];
  return causes.join(' ') || 'A gain may be 0, or a control may never be set: try a [loadbang], an "at" line or --set.';
}

/** Passes on the MIDI of the part of the run that is kept, timed from that part's start. */
const within =
  ({ start, length }: KeptSpan, onMidi: NonNullable<Services['onMidi']>): Services['onMidi'] =>
  (sent) => {
    const milliseconds = sent.milliseconds - 1000 * start;
    if (milliseconds > -1e-6 && milliseconds < 1000 * length - 1e-6) onMidi({ ...sent, milliseconds });
  };

/** The next `total` frames of the engine. */
function sourceOfRun({ engine }: Run, rate: number, total: number, host: RenderHost): SoundSource {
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
      hasEnded = count < wanted;
      done += count;
      return count;
    },
  };
}

/** Reports the reading of a sound as one of some passes. */
function reported(sound: SoundSource, pass: number, passes: number, { onProgress }: RenderHost): SoundSource {
  const { rate, channels, frames } = sound;
  let done = 0;
  const read = (into: Float32Array) => {
    const count = sound.read(into);
    done += count;
    onProgress?.({ fraction: (pass + Math.min(done / (frames || 1), 1)) / passes, seconds: done / rate });
    return count;
  };
  return { rate, channels, frames, read, close: () => sound.close() };
}

/** Opens the input, then loads and starts the patch. */
export async function openRender(given: Job, host: RenderHost): Promise<Render> {
  const { timeout, duration, tail = 0 } = given.settings;
  const timed = { ...given, deadline: timeout === undefined ? undefined : Date.now() + 1000 * timeout };
  let turnStart = Date.now();
  const masterHost = {
    spool: () => temporarySpool(host.scratchFolder),
    warn: (message: string) => host.onWarning?.({ severity: 'warning', message }),
    async pause() {
      checkDeadline(timed);
      if (Date.now() - turnStart < TURN_MILLISECONDS) return;
      await new Promise(setImmediate);
      turnStart = Date.now();
    },
  };

  const song = await readSong(given.settings.midi);
  const input = await openInput(given, host, masterHost);
  const rate = input?.rate ?? given.settings.rate ?? DEFAULT_RATE;
  const inputChannels = input?.ownChannels ?? given.settings.inputChannels;
  if ((given.settings.inputChannels ?? inputChannels) !== inputChannels) {
    masterHost.warn(`the input has ${inputChannels} channels, so [input~] gives that many`);
  }
  const settings = { ...given.settings, rate, inputChannels };
  const frames = input?.frames ?? Math.round((duration ?? song?.seconds ?? DEFAULT_SECONDS) * rate);
  const isMastered = needsMastering(settings);
  const length = frames + Math.round(tail * rate);
  const mastering = isMastered ? await import('../../sound/mastering/index.ts') : undefined;
  const total = mastering?.framesToRender(frames, rate, settings) ?? length;
  const kept = { start: (total - length) / rate, length: length / rate };
  const score = settings.score && fitScore(settings.score, kept, masterHost.warn);
  const job = { ...timed, song, settings: { ...settings, score } };
  const onMidi = host.onMidi && within(kept, host.onMidi);
  const { catalogue, codecs, onPrint, onPost, onWarning, onFile, start = startJob } = host;
  const services = { catalogue, codecs, onPrint, onPost, onWarning, onFile, onMidi, input };
  let run: Run;
  try {
    if (settings.host !== 'webaudio') run = await start(job, services);
    else run = await (await import('./offline.ts')).startInWorklet(job, services, total);
  } catch (error) {
    input?.close();
    throw error;
  }

  let mastered: SoundSource | undefined;
  return {
    rate,
    channels: run.engine.channels,
    frames: length,
    async sound() {
      const passes = settings.lufs === undefined && settings.peak === undefined ? 1 : 2;
      const raw = reported(sourceOfRun(run, rate, total, host), 0, passes, host);
      if (!mastering) return raw;
      mastered = await mastering.master(raw, frames, settings, masterHost);
      return passes === 2 ? reported(mastered, 1, passes, host) : mastered;
    },
    knownPeak: () => (isMastered ? undefined : run.engine.peak),
    pause: masterHost.pause,
    silence: () =>
      run.engine.peak === 0 && (run.engine.hasOutput || !onMidi) ? causeOfSilence(run, input) : undefined,
    close(succeeded) {
      mastered?.close();
      input?.close();
      run.close(succeeded);
    },
  };
}
