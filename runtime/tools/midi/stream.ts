/** Cuts one MIDI port's stream of bytes into whole messages. */

const [SYSTEM_EXCLUSIVE, END_OF_EXCLUSIVE, FIRST_REAL_TIME] = [0xf0, 0xf7, 0xf8];

/** With its status byte. A system-exclusive message has no fixed length. */
export function lengthOf(status: number): number {
  if (status < SYSTEM_EXCLUSIVE) return status >> 5 === 0b110 ? 2 : 3;
  return status === 0xf2 ? 3 : status === 0xf1 || status === 0xf3 ? 2 : 1;
}

export class MidiStream {
  private dropped = 0;
  private pending: number[] = [];
  private runningStatus: number | undefined;

  /** Bytes that belong to no whole message so far. */
  get strays(): number {
    return this.dropped + this.pending.length;
  }

  take(byte: number, onMessage: (message: number[]) => void): void {
    if (byte >= FIRST_REAL_TIME) return onMessage([byte]);
    // Any status byte ends a system-exclusive message.
    if (byte >= 128 && this.pending[0] === SYSTEM_EXCLUSIVE) {
      onMessage([...this.pending.splice(0), END_OF_EXCLUSIVE]);
      if (byte === END_OF_EXCLUSIVE) return;
    }
    if (byte >= 128) {
      this.dropped += this.pending.length;
      this.pending = [];
      this.runningStatus = byte < SYSTEM_EXCLUSIVE ? byte : undefined;
    } else if (this.pending.length === 0) {
      if (this.runningStatus === undefined) return void this.dropped++;
      this.pending.push(this.runningStatus);
    }
    this.pending.push(byte);
    const [status] = this.pending;
    if (status !== SYSTEM_EXCLUSIVE && this.pending.length === lengthOf(status)) onMessage(this.pending.splice(0));
  }
}
