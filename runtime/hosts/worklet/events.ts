/** Messages and MIDI that a program gives to an engine, now or on a sample, and the MIDI that it gets back. */
import type { Diagnostic } from '../../../parser/diagnostic.ts';
import { floatOf } from '../../authoring/messages.ts';
import type { Values } from '../../engine/patch/options.ts';
import type { Engine } from '../../engine/run/engine.ts';
import { listsOf } from '../../tools/midi/play.ts';
import { MidiStream } from '../../tools/midi/stream.ts';
import { warningsOf } from './messages.ts';

export type PatchEvent = { readonly name: string; readonly message: Values } | { readonly midi: readonly number[] };

export interface MidiMessage {
  /** In seconds. */
  readonly time: number;
  /** One whole message, with its status byte. */
  readonly bytes: readonly number[];
  /** Only for a port after the first: 2 for channels 17 to 32, and so on. */
  readonly port?: number;
}

export function deliver(engine: Engine, event: PatchEvent): void {
  if ('name' in event) return engine.set(event.name, event.message);
  for (const [name, list] of listsOf(event.midi)) if (engine.listeners.hear(name)) engine.set(name, list);
}

/** `frame` counts from the engine's start. If nothing has the event's name by then, the patch goes on with a warning. */
export function deliverAt(engine: Engine, frame: number, event: PatchEvent, warn: (fault: Diagnostic) => void): void {
  engine.atFrame(frame, () => {
    try {
      if ('name' in event) engine.check(event.name, event.message);
    } catch (error) {
      return warningsOf(error).forEach((warning) => warn(warning));
    }
    deliver(engine, event);
  });
}

/** Times count from the engine's start. Returns the function that stops listening. */
export function listenToMidi(engine: Engine, emit: (message: MidiMessage) => void): () => void {
  const streams = new Map<number, MidiStream>();
  return engine.listen('#midiout', (_, atoms) => {
    const [milliseconds = 0, index = 0, ...given] = atoms.map((atom) => floatOf(atom));
    const port = index > 0 ? { port: index + 1 } : {};
    if (!streams.has(index)) streams.set(index, new MidiStream());
    const onMessage = (bytes: number[]) => emit({ time: milliseconds / 1000, bytes, ...port });
    for (const byte of given) streams.get(index)!.take(byte & 255, onMessage);
  });
}

/** Events that wait for their time. They are kept outside the engine, so that they outlast a swap of versions. */
export class EventQueue {
  /** In order of time, and at one time in the order of arrival. */
  private readonly waiting: { readonly frame: number; readonly event: PatchEvent }[] = [];

  add(frame: number, event: PatchEvent): void {
    const { waiting } = this;
    waiting.splice(waiting.findLastIndex((other) => other.frame <= frame) + 1, 0, { frame, event });
  }

  takeBefore(frame: number) {
    return this.waiting.length > 0 && this.waiting[0].frame < frame ? this.waiting.shift() : undefined;
  }
}
