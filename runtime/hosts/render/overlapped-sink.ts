import type { ByteSink } from '../../sound/formats/types.ts';
import type { OutputFile } from '../node/output-file.ts';

/** The most that `room` gives, small enough to stay in the processor's cache. */
export const MOST_SAMPLES = 1 << 16;
const WORTH_A_THREAD = 1 << 20;
const CAPACITY = WORTH_A_THREAD + 8 * MOST_SAMPLES;

/** Gathers bytes in one buffer while another thread writes out the other. */
export class OverlappedSink implements ByteSink {
  readonly writeAt?: ByteSink['writeAt'];
  private filling = new Uint8Array(CAPACITY);
  private leaving: Uint8Array<ArrayBuffer> | undefined;
  private filled = 0;
  private writing: Promise<void> | undefined;
  private readonly isDevice: boolean;

  constructor(private readonly file: OutputFile) {
    this.isDevice = file.isDevice;
    const { writeAt } = file;
    this.writeAt =
      writeAt &&
      ((bytes, position) => {
        this.writeNow();
        writeAt(bytes, position);
      });
  }

  /** Space for samples at the place where the next bytes go. Writing it as it is copies nothing. */
  room(samples: number): Float32Array {
    return new Float32Array(this.filling.buffer, 4 * Math.ceil(this.filled / 4), samples);
  }

  write(bytes: Uint8Array): void {
    const end = this.filled + bytes.length;
    if (end > this.filling.length) {
      const larger = new Uint8Array(2 * end);
      larger.set(this.filling);
      this.filling = larger;
    }
    if (bytes.buffer !== this.filling.buffer || bytes.byteOffset !== this.filled) this.filling.set(bytes, this.filled);
    this.filled = end;
  }

  /** Call after each write. */
  async pass(): Promise<void> {
    // Handing over to a thread costs more than writing to the null device.
    if (this.isDevice) return this.writeNow();
    if (this.filled < WORTH_A_THREAD) return;
    await this.writing;
    this.writing = this.file.writeInBackground(this.filling.subarray(0, this.filled));
    // A failure is thrown where it is next awaited.
    this.writing.catch(() => {});
    [this.filling, this.leaving] = [this.leaving ?? new Uint8Array(CAPACITY), this.filling];
    this.filled = 0;
  }

  /** Waits for the other thread. Only after this may `writeAt` and `writeNow` be used, or the file closed. */
  async settle(): Promise<void> {
    await this.writing;
  }

  writeNow(): void {
    this.file.write(this.filling.subarray(0, this.filled));
    this.filled = 0;
  }
}
