/** Deals notes to a fixed number of voices, as a keyboard instrument does. Each MIDI channel has its own pedal and bend. */

export interface Voice {
  start(pitch: number, velocity: number): void;
  end(pitch: number): void;
  retune(pitch: number): void;
}

/** In the order in which voices are given up for a new note. */
const [FREE, PEDALLED, HELD] = [0, 1, 2];

interface Slot {
  readonly voice: Voice;
  state: number;
  /** NaN before its first note. */
  key: number;
  channel: number;
  /** Its place in the order of all starts and ends. */
  since: number;
}

export class Keyboard {
  private readonly slots: Slot[];
  private readonly pedals = new Set<number>();
  private readonly bends = new Map<number, number>();
  private events = 0;

  constructor(voices: readonly Voice[]) {
    this.slots = voices.map((voice) => ({ voice, state: FREE, key: NaN, channel: NaN, since: 0 }));
  }

  note(key: number, velocity: number, channel: number): void {
    const same = this.slots.filter((slot) => slot.key === key && slot.channel === channel);
    if (velocity > 0) {
      // A string that the pedal holds is struck again, and does not sound twice.
      const slot = same.find(({ state }) => state === PEDALLED) ?? leastNeeded(this.slots);
      if (slot.state !== FREE) this.release(slot);
      Object.assign(slot, { state: HELD, key, channel, since: ++this.events });
      slot.voice.start(this.pitchOf(slot), velocity);
    } else {
      const held = same.filter(({ state }) => state === HELD);
      if (held.length > 0) this.lift(leastNeeded(held));
    }
  }

  pedal(isDown: boolean, channel: number): void {
    if (isDown) return void this.pedals.add(channel);
    this.pedals.delete(channel);
    for (const slot of this.slots) if (slot.channel === channel && slot.state === PEDALLED) this.release(slot);
  }

  /** Notes that are dying away bend too. */
  bend(semitones: number, channel: number): void {
    this.bends.set(channel, semitones);
    for (const slot of this.slots) if (slot.channel === channel) slot.voice.retune(this.pitchOf(slot));
  }

  /** Lets go of every key of a channel. */
  liftAll(channel: number): void {
    for (const slot of this.slots) if (slot.channel === channel && slot.state === HELD) this.lift(slot);
  }

  /** Ends every note of a channel, or of all, whatever the pedal does. */
  stop(channel?: number): void {
    for (const slot of this.slots)
      if (slot.state !== FREE && slot.channel === (channel ?? slot.channel)) this.release(slot);
  }

  private pitchOf({ key, channel }: Slot): number {
    return Math.fround(key + (this.bends.get(channel) ?? 0));
  }

  private lift(slot: Slot): void {
    if (this.pedals.has(slot.channel)) slot.state = PEDALLED;
    else this.release(slot);
  }

  private release(slot: Slot): void {
    Object.assign(slot, { state: FREE, since: ++this.events });
    slot.voice.end(this.pitchOf(slot));
  }
}

const leastNeeded = (slots: readonly Slot[]): Slot =>
  slots.reduce((best, slot) => ((slot.state - best.state || slot.since - best.since) < 0 ? slot : best));
