/** The library's public types. */
/// <reference lib="dom" preserve="true" />
import type { Observable, ObservableInput, Subscription } from 'rxjs';
import type { Diagnostic } from '../../parser/diagnostic.ts';
import type { ObjectDeclaration } from '../authoring/declaration.ts';
import type { Limits } from '../engine/messages/limits.ts';
import type { Access } from '../hosts/worklet/config.ts';
import type { MidiMessage } from '../hosts/worklet/events.ts';
import type { ControlDescription as Control } from '../tools/inspect/controls.ts';

export interface PatchText {
  readonly text: string | Uint8Array;
  /** Its name in messages. The extension `.pd` picks Pd's format, and its folder is searched for abstractions. */
  readonly file?: string;
}

/** A patch's text, or where to find it: a path or an example's name in Node, a URL in a browser. */
export type Source = PatchText | string | URL;

/** A file's text or bytes, or a sound that is decoded already. */
export type FileContent = string | Uint8Array | ArrayBuffer | AudioBuffer;

/** A number or a symbol. */
export type Value = number | string;

/** As a message box would hold it: `[]` is a bang, `[440]` a float, `[1, 2]` a list and `['amp', 0.5]` has a selector. */
export type Message = readonly Value[];

export interface Param {
  readonly name: string;
  /** As the patch declares it. Only a param whose default is a symbol takes symbols. */
  readonly default: Value;
  /** Infinite where the patch gives no range. */
  readonly min: number;
  readonly max: number;
  readonly value: Value;
}

/** The levels of a twentieth of a second, by channel. Full scale is 1. */
export interface Meter {
  /** Seconds of sound so far. */
  readonly time: number;
  readonly peak: readonly number[];
  readonly rms: readonly number[];
}

export interface LiveMeter extends Meter {
  /** The share of real time spent computing. */
  readonly load: number;
  /** How often, while the meters had subscribers, the sound was late by more than the device's buffer. */
  readonly dropouts: number;
}

export interface TimedMessage {
  /** In seconds, on the clock of `sendAt`. */
  readonly time: number;
  readonly values: Message;
}

export type { Control, MidiMessage };

export interface CommonOptions {
  /** Default: the highest `[dac~]` channel in use. */
  readonly channels?: number;
  /** How many channels `[input~]` gives, where no file tells. Default: 2. */
  readonly inputChannels?: number;
  readonly seed?: number;
  /** Replaces a param's default, or else goes to that receiver or control right after load. */
  readonly set?: Readonly<Record<string, Value | Message>>;
  /** Unknown objects are warnings and stay inert. */
  readonly keepGoing?: boolean;
  readonly limits?: Partial<Limits>;
  /** Libraries whose objects come before others of the same name, such as `else`. */
  readonly libraries?: readonly string[];
  /** Behave as an older Pd did, such as `0.53`. Otherwise a `.pd` file follows Pd 0.56. */
  readonly compatibility?: number;
  /** Use Pd's cosine table, order of sums and rounding. It is slower, and matters for chaotic feedback. */
  readonly exact?: boolean;
  /** Abstractions and sounds held in memory, by their paths from the patch's folder. */
  readonly files?: Readonly<Record<string, FileContent>>;
}

/** How far a patch may reach on a machine that has files. */
export interface NodeAccess extends Access {
  /** Where the files that the patch writes land. Default: the current folder. */
  readonly outputFolder?: string;
}

export interface PatchOptions extends CommonOptions {
  /** Default: 48000. */
  readonly rate?: number;
  /** Your own objects, or modules that export them. */
  readonly objects?: readonly (ObjectDeclaration | string | URL)[];
}

export interface PatchNodeOptions extends CommonOptions {
  /** Modules that export your own objects. The audio thread has to import them itself. */
  readonly objects?: readonly (string | URL)[];
  /** Keeps the output within full scale. */
  readonly limiter?: boolean;
}

/** What every running patch offers. Its Observables complete when it is closed. */
export interface Controls {
  readonly channels: number;
  /** The highest `[adc~]` channel in use. */
  readonly inputChannels: number;
  readonly params: ReadonlyMap<string, Param>;
  /** The names that something in the patch receives. */
  readonly receivers: readonly string[];
  /** The toggles, sliders and other boxes that a person would see, and that `send` works by their ids. */
  readonly controls: readonly Control[];
  /** The lines of `[print]`, `[print~]` and `print` messages. */
  readonly prints: Observable<string>;
  readonly warnings: Observable<Diagnostic>;
  /** What the patch sends to a name. */
  sends(name: string): Observable<Message>;
  /** The same, with the logical time of each. */
  timedSends(name: string): Observable<TimedMessage>;
  /** What `[noteout]` and its kin send. */
  readonly midiOut: Observable<MidiMessage>;
  /** Throws a `PatchError` if there is no such param, or the value is outside its range. */
  set(name: string, value: Value): void;
  /** Sends a message to a receiver or a param, or works a control. With no values, it is a bang or a click. */
  send(name: string, ...message: Message): void;
  /** `send` at a time in seconds: the context's on a node, else the patch's `time`. A time in the past means now. */
  sendAt(time: number, name: string, ...message: Message): void;
  /** Gives one MIDI message to `[notein]` and its kin, now or at a time as for `sendAt`. */
  midi(bytes: ArrayLike<number>, time?: number): void;
  /** Resizes a table and fills it. */
  writeTable(name: string, samples: Float32Array): void;
  /** Sends each value on, until the patch is closed. A value that is refused becomes a warning. */
  drive(name: string, values: ObservableInput<Value | Message>): Subscription;
}

export interface StreamOptions {
  /** Seconds. Default: until the patch quits or is closed. */
  readonly duration?: number;
  /** Frames in each block. Default: 4096. */
  readonly blockSize?: number;
  readonly signal?: AbortSignal;
}

/** A patch that computes sound when it is asked for some. Sound is one array for each channel. */
export interface Patch extends Controls {
  readonly rate: number;
  /** Seconds of sound so far. */
  readonly time: number;
  readonly meters: Observable<Meter>;
  /** Fills `output`, with `input` on `[adc~]`. Returns the number of frames, which is short only after `; pd quit`. */
  pull(output: readonly Float32Array[], input?: readonly Float32Array[]): number;
  /** The next `duration` seconds. */
  render(duration: number, input?: readonly Float32Array[]): Float32Array<ArrayBuffer>[];
  /** Computes each block only when it is asked for. */
  stream(options?: StreamOptions): AsyncGenerator<Float32Array<ArrayBuffer>[], void>;
  /** A copy. Throws a `PatchError` if there is no such table. */
  readTable(name: string): Float32Array<ArrayBuffer>;
  /** Finishes the files that the patch is writing, and frees it. */
  close(): void;
}

/** A patch in a Web Audio graph. Its input feeds `[adc~]`, and its `parameters` are the patch's params. */
export interface PatchNode extends AudioWorkletNode, Controls {
  readonly meters: Observable<LiveMeter>;
  /** Tells why the patch fell silent: `; pd quit`, or an error that `warnings` has reported. */
  readonly ended: Observable<'quit' | 'error'>;
  /**
   * Swaps in another version with no click, keeping params and the state of unchanged boxes.
   * If it has an error, this rejects and the old one plays on.
   */
  update(source: Source, options?: Pick<CommonOptions, 'files'>): Promise<void>;
  /** A copy. Rejects with a `PatchError` if there is no such table. */
  readTable(name: string): Promise<Float32Array<ArrayBuffer>>;
  /** Resolves once the audio thread has taken all that was sent. Await it before an offline context starts. */
  flush(): Promise<void>;
  /** Disconnects and frees the patch. Closing its context does this too. */
  close(): Promise<void>;
}
