import type { NamedReceivers } from '../../authoring/box.ts';
import { floatOf } from '../../authoring/messages.ts';
import type { Engine } from '../../engine/run/engine.ts';
import type { EngineOptions } from '../../engine/patch/options.ts';
import { likelyControls } from '../../tools/inspect/likely-controls.ts';
import { type MidiSong, playMidi } from '../../tools/midi/play.ts';
import type { Codecs } from '../../sound/formats/types.ts';
import { type FileEvent, NodeEnvironment } from '../node/environment.ts';
import { Timeout } from '../node/errors.ts';
import { createEngine, type EngineConfig } from '../worklet/config.ts';
import type { RenderSettings } from './settings.ts';
import { unheardIn } from './unheard.ts';

/** The config of one offline render. */
export interface Job extends EngineConfig<RenderSettings> {
  /** What `settings.midi` holds. */
  readonly song?: MidiSong;
  /** When `settings.timeout` is up, as `Date.now()` counts. */
  readonly deadline?: number;
}

/** Bytes that the patch sends to a MIDI port, which counts from 0. */
export interface SentMidi {
  readonly milliseconds: number;
  readonly port: number;
  readonly bytes: readonly number[];
}

/** What a run needs that is not data. */
export interface Services extends Pick<
  EngineOptions,
  'catalogue' | 'input' | 'parsed' | 'onPrint' | 'onPost' | 'onWarning' | 'onPoll'
> {
  readonly codecs?: Codecs;
  readonly onMidi?: (sent: SentMidi) => void;
  readonly onFile?: (event: FileEvent) => void;
}

/** A started patch, wherever it runs. */
export interface Run {
  readonly engine: Pick<Engine, 'channels' | 'inputChannels' | 'hasOutput' | 'peak' | 'render'>;
  /** Flags that might make a silent patch sound, the likeliest first. */
  likelyControls(): readonly string[];
  /** Unless it `succeeded`, the files that the patch was still writing are discarded. */
  close(succeeded: boolean): void;
}

export function checkDeadline({ deadline = Infinity, settings }: Job): void {
  if (Date.now() > deadline) throw new Timeout(settings.timeout!);
}

/** Builds the boxes on real, confined files, and runs nothing. */
export function loadJob(job: Job, { codecs, onFile, onMidi, ...services }: Services) {
  const { source, settings, outputFolder } = job;
  const inputs = [settings.input, settings.midi].filter((path) => path !== undefined);
  const environment = new NodeEnvironment({ ...settings, patch: source.file, inputs, outputFolder, codecs, onFile });
  const engine = createEngine(job, { ...services, environment, expectedSeconds: settings.duration });
  if (onMidi) {
    engine.listen('#midiout', (_, atoms) => {
      const [milliseconds = 0, port = 0, ...bytes] = atoms.map((atom) => floatOf(atom));
      onMidi({ milliseconds, port: Math.max(0, port | 0), bytes: bytes.map((byte) => byte & 255) });
    });
  }
  const close = (succeeded: boolean) => {
    if (!succeeded) environment.discardUnfinished();
    else for (const warning of unheardIn(engine, job)) services.onWarning?.(warning);
    engine.dispose();
    environment.network?.close();
  };
  return { engine, environment, close, likelyControls: () => waysToPlay(engine, job) };
}

function waysToPlay(engine: Engine, { settings, song }: Job): string[] {
  const worked = new Set([...Object.keys(settings.set ?? {}), ...(settings.score ?? []).map(({ name }) => name)]);
  const waitsForNotes = !song && (engine.channel('#notein') as NamedReceivers).isHeard;
  return [...(waitsForNotes ? ['--midi FILE'] : []), ...likelyControls(engine.controls(), worked)];
}

export function startJob(job: Job, services: Services, program?: Engine['program']) {
  const run = loadJob(job, services);
  try {
    if (job.deadline !== undefined) {
      run.engine.onPoll = () => {
        services.onPoll?.();
        checkDeadline(job);
      };
    }
    if (job.song) playMidi(run.engine, job.song);
    run.engine.start(program);
    return run;
  } catch (error) {
    run.close(false);
    throw error;
  }
}
