/** The bytes of a MIDI cable. */

export const [NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROLLER, PROGRAM, PRESSURE, BEND] = [8, 9, 10, 11, 12, 13, 14];

const SYSTEM = 0xf0;
const REAL_TIME = 0xf8;

/** Puts channel messages together from bytes, with running status. System messages are passed over. */
export class MidiStream {
  private status = 0;
  private first: number | undefined;

  /** `kind` is the status byte's upper half, and `channel` counts from 0. */
  constructor(private readonly deliver: (kind: number, channel: number, first: number, second: number) => void) {}

  readonly take = (value: number): void => {
    const byte = Math.trunc(value);
    if (!(byte >= 0) || (byte >= REAL_TIME && byte < 0x100)) return;
    if (byte >= 0x80) return this.reset(byte < SYSTEM ? byte : 0);
    if (this.status === 0) return;
    const [kind, { first }] = [this.status >> 4, this];
    const isShort = kind === PROGRAM || kind === PRESSURE;
    this.first = isShort || first !== undefined ? undefined : byte;
    if (this.first === undefined) this.deliver(kind, this.status & 15, first ?? byte, byte);
  };

  reset(status = 0): void {
    [this.status, this.first] = [status, undefined];
  }
}
