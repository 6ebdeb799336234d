import type { ByteSink, ByteSource, Spool } from './types.ts';

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const tagAt = (bytes: Uint8Array, at: number, length = 4): string =>
  String.fromCharCode(...bytes.subarray(at, at + length));

export const ascii = (text: string): Uint8Array => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

/** An unsigned integer of `size` bytes, least significant first. */
export const little = (size: number, value: number): Uint8Array =>
  Uint8Array.from({ length: size }, (_, index) => Math.floor(value / 2 ** (8 * index)) % 256);

export const big = (size: number, value: number): Uint8Array => little(size, value).reverse();

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** A file held in memory. */
export class MemoryFile implements ByteSource, ByteSink, Spool {
  size: number;
  private store: Uint8Array;

  constructor(bytes: Uint8Array = new Uint8Array(0)) {
    this.store = bytes;
    this.size = bytes.length;
  }

  get bytes(): Uint8Array {
    return this.store.subarray(0, this.size);
  }

  read(into: Uint8Array, position: number): number {
    const part = this.bytes.subarray(position, position + into.length);
    into.set(part);
    return part.length;
  }

  write(bytes: Uint8Array): void {
    this.writeAt(bytes, this.size);
  }

  writeAt(bytes: Uint8Array, position: number): void {
    const end = position + bytes.length;
    if (end > this.store.length) {
      const larger = new Uint8Array(Math.max(end, 2 * this.store.length));
      larger.set(this.bytes);
      this.store = larger;
    }
    this.store.set(bytes, position);
    this.size = Math.max(this.size, end);
  }

  close(): void {}
}

/** Reads a file or a pipe from front to back. Results are short only at the end. */
export class ByteReader {
  position = 0;
  private ahead: Uint8Array = new Uint8Array(0);

  constructor(readonly source: ByteSource) {}

  fill(into: Uint8Array): number {
    let filled = Math.min(into.length, this.ahead.length);
    into.set(this.ahead.subarray(0, filled));
    this.ahead = this.ahead.subarray(filled);
    while (filled < into.length) {
      const count = this.source.read(into.subarray(filled), this.position + filled);
      if (count === 0) break;
      filled += count;
    }
    this.position += filled;
    return filled;
  }

  take(count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    return bytes.subarray(0, this.fill(bytes));
  }

  peek(count: number): Uint8Array {
    const bytes = this.take(count);
    this.ahead = concat([bytes, this.ahead]);
    this.position -= bytes.length;
    return bytes;
  }

  /** A pipe can only go forward. */
  seek(position: number): void {
    if (this.source.size !== undefined) {
      this.position = Math.min(position, this.source.size);
      this.ahead = new Uint8Array(0);
      return;
    }
    while (this.position < position) {
      if (this.take(Math.min(position - this.position, 1 << 16)).length === 0) return;
    }
  }
}
