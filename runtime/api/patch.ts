import { map, type Observable, type ObservableInput, type Subscription } from 'rxjs';
import type { Diagnostic } from '../../parser/diagnostic.ts';
import type { Library } from '../authoring/declaration.ts';
import type { Engine } from '../engine/run/engine.ts';
import { deliver, deliverAt, listenToMidi, type PatchEvent } from '../hosts/worklet/events.ts';
import { loadLibraries, withLibraries } from '../hosts/worklet/lazy-libraries.ts';
import { Levels } from '../hosts/worklet/levels.ts';
import { plainMessage } from '../hosts/worklet/messages.ts';
import { deinterleave, type PlanarInput } from '../hosts/worklet/planes.ts';
import { readTable, writeTable } from '../hosts/worklet/tables.ts';
import { engineOf, type HostResources, type EngineConfig } from '../hosts/worklet/config.ts';
import { type ControlDescription as Control, visibleControls } from '../tools/inspect/controls.ts';
import {
  catalogueOf,
  checkedMessage,
  checkedMidi,
  checkedSamples,
  checkTime,
  framesIn,
  patchSourceOf,
  configOf,
} from './options.ts';
import { PatchObservables } from './observables.ts';
import { checkParam, paramsOf } from './params.ts';
import type { Platform } from './platform.ts';
import { cut, lengthOfAll, planesOf, streamOf } from './sound-arrays.ts';
import type {
  Message,
  Meter,
  MidiMessage,
  NodeAccess,
  Param,
  Patch,
  PatchOptions,
  Source,
  StreamOptions,
  TimedMessage,
  Value,
} from './types.ts';

const BLOCK = 64;
const PIECE_FRAMES = 4096;

const NO_INPUT: readonly Float32Array[] = [];
const isNoArray = (plane: unknown) => typeof plane !== 'object';

class DirectPatch implements Patch {
  readonly #outlets = new PatchObservables();
  readonly #engine: Engine;
  readonly #outside: HostResources;
  readonly #input: PlanarInput;
  #samples = new Float32Array();
  /** The start of `#samples`, as long as the last piece. */
  #piece = this.#samples;
  /** Prints and warnings from loading, kept until there can be subscribers. Undefined once the patch has started. */
  #early: Diagnostic[] | undefined = [];
  #levels: Levels | undefined;
  #frames = 0;
  #depth = 0;
  #failure: { readonly error: unknown } | undefined;
  readonly prints = this.#outlets.prints.asObservable();
  readonly warnings = this.#outlets.warnings.asObservable();
  readonly midiOut = this.#outlets.onDemand<MidiMessage>((emit) => listenToMidi(this.#engine, emit));
  readonly meters = this.#outlets.onDemand<Meter>((emit) => {
    const levels = (this.#levels = new Levels(this.channels, this.rate, (frames) =>
      emit({ time: (this.#frames + frames) / this.rate, peak: [...levels.peak], rms: [...levels.rms] }),
    ));
    return () => (this.#levels = undefined);
  });

  constructor(config: EngineConfig, catalogue: readonly Library[], resources: HostResources) {
    this.#outside = resources;
    const { engine, input } = engineOf(config, catalogue, {
      environment: resources.environmentFor(config),
      onPost: (line) => this.#outlets.prints.next(line),
      onPrint: (line) => this.#outlets.prints.next(line),
      onWarning: (warning) => void (this.#early ? this.#early.push(warning) : this.#outlets.warnings.next(warning)),
    });
    [this.#engine, this.#input] = [engine, input];
  }

  get rate(): number {
    return this.#engine.rate;
  }

  get channels(): number {
    return this.#engine.channels;
  }

  get inputChannels(): number {
    return this.#engine.inputChannels;
  }

  get time(): number {
    return this.#frames / this.rate;
  }

  get params(): ReadonlyMap<string, Param> {
    return paramsOf(this.#engine);
  }

  get receivers(): readonly string[] {
    return this.#engine.receivers();
  }

  get controls(): readonly Control[] {
    return visibleControls(this.#engine.controls());
  }

  sends(name: string): Observable<Message> {
    return this.#outlets.onDemand((emit) =>
      this.#engine.listen(name, (selector, atoms) => emit(plainMessage(selector, atoms))),
    );
  }

  timedSends(name: string): Observable<TimedMessage> {
    return this.sends(name).pipe(map((values) => ({ time: this.#engine.time, values })));
  }

  set(name: string, value: Value): void {
    checkParam(this.#engine.params, name);
    this.send(name, value);
  }

  send(name: string, ...message: Message): void {
    const values = checkedMessage(message);
    this.#use((engine) => engine.set(name, values));
  }

  sendAt(time: number, name: string, ...given: Message): void {
    checkTime(time);
    const message = checkedMessage(given);
    this.#use((engine) => engine.check(name, message));
    this.#deliverAt(time, { name, message });
  }

  midi(bytes: ArrayLike<number>, time?: number): void {
    const event = { midi: checkedMidi(bytes) };
    checkTime(time ?? 0);
    if (time === undefined) this.#use((engine) => deliver(engine, event));
    else this.#deliverAt(time, event);
  }

  writeTable(name: string, samples: Float32Array): void {
    this.#use((engine) => writeTable(engine, name, checkedSamples(samples)));
  }

  readTable(name: string): Float32Array<ArrayBuffer> {
    return this.#use((engine) => readTable(engine, name));
  }

  drive(name: string, values: ObservableInput<Value | Message>): Subscription {
    return this.#outlets.drive(values, (message) => this.send(name, ...message));
  }

  pull(output: readonly Float32Array[], input?: readonly Float32Array[]): number {
    const length = lengthOfAll(output);
    if (input?.some(isNoArray)) throw new TypeError('the input is one array for each channel');
    if (input && this.#frames % BLOCK !== 0) {
      throw new RangeError(
        `the patch computes ${BLOCK} frames at a time, so only its last input may have another length`,
      );
    }
    if (this.#depth > 0) throw new Error('a subscriber cannot ask its own patch for sound');
    this.#input.offer(input ?? NO_INPUT);
    const first = this.#frames;
    // Games call this in their audio loop, so it makes no closure and no other garbage.
    this.#enter();
    try {
      this.#startOnce();
      for (let at = 0; at < length && at === this.#frames - first && !this.#outlets.isClosed; at += PIECE_FRAMES) {
        const frames = this.#renderPiece(Math.min(length - at, PIECE_FRAMES));
        deinterleave(this.#piece, this.channels, frames, output, at);
        this.#levels?.take(this.#piece, frames);
        this.#frames += frames;
      }
    } finally {
      this.#leave();
    }
    if (this.#frames - first < length) for (const plane of output) plane.fill(0, this.#frames - first);
    return this.#frames - first;
  }

  render(duration: number, input?: readonly Float32Array[]): Float32Array<ArrayBuffer>[] {
    const planes = planesOf(this.channels, framesIn(duration, this.rate));
    return cut(planes, this.pull(planes, input));
  }

  stream(options?: StreamOptions) {
    return streamOf(this, () => this.#outlets.isClosed, options);
  }

  close(): void {
    if (this.#outlets.isClosed) return;
    this.#outlets.close();
    if (this.#depth === 0) this.#free();
  }

  #deliverAt(time: number, event: PatchEvent): void {
    this.#use((engine) => deliverAt(engine, time * this.rate, event, (fault) => this.#outlets.warnings.next(fault)));
  }

  #use<Result>(action: (engine: Engine) => Result): Result {
    this.#enter();
    try {
      this.#startOnce();
      return action(this.#engine);
    } finally {
      this.#leave();
    }
  }

  #enter(): void {
    this.#outlets.checkOpen();
    if (this.#failure) throw this.#failure.error;
    this.#depth++;
  }

  /** A subscriber may have closed the patch meanwhile. */
  #leave(): void {
    if (--this.#depth === 0 && this.#outlets.isClosed) this.#free();
  }

  /** The patch starts on first use, so that subscribers hear its loadbangs. */
  #startOnce(): void {
    const early = this.#early;
    if (!early) return;
    this.#early = undefined;
    for (const warning of early) this.#outlets.warnings.next(warning);
    try {
      this.#engine.start();
    } catch (error) {
      this.#fail(error);
    }
    this.#samples = new Float32Array(PIECE_FRAMES * this.channels);
  }

  #renderPiece(frames: number): number {
    if (this.#piece.length !== frames * this.channels) this.#piece = this.#samples.subarray(0, frames * this.channels);
    try {
      return this.#engine.render(this.#piece);
    } catch (error) {
      return this.#fail(error);
    }
  }

  /** A limit stops a patch in the middle of a message, so its state is inconsistent and it cannot resume. */
  #fail(error: unknown): never {
    this.#failure = { error };
    this.#outside.discardUnfinished();
    throw error;
  }

  #free(): void {
    this.#engine.dispose();
    this.#outside.close();
  }
}

export async function loadPatchOn(
  platform: Platform,
  source: Source,
  options: PatchOptions & NodeAccess,
): Promise<Patch> {
  const given = configOf(await patchSourceOf(source, platform), options.rate ?? 48_000, options);
  const catalogue = await catalogueOf(options.objects, platform);
  await loadLibraries(catalogue, options.libraries);
  const config = (await platform.withFiles?.(given, catalogue)) ?? given;
  return withLibraries(() => new DirectPatch(config, catalogue, platform.resources()));
}
