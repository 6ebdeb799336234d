/** Fourier transforms of whole blocks, none of them normalised. */
import { ModuleWriter } from '../compiler/wasm/module.ts';
import { cos, sin } from '../math/index.ts';
import { type Addresses, Butterflies, FACTOR_BYTES, POINT_BYTES } from './butterflies.ts';

const KINDS = ['complex', 'real', 'realInverse'] as const;
const PAGE = 65536;
/** Buffers a power of two apart would compete for the same lines of the cache. */
const GAP = 320;

function layOut(size: number): { at: Addresses; bytes: number } {
  let bytes = 0;
  const take = (length: number) => (bytes += length + GAP) - length - GAP;
  const work = [take(POINT_BYTES * size), take(POINT_BYTES * size)] as const;
  const [twiddles, partings] = [take((3 * FACTOR_BYTES * size) / 4), take((FACTOR_BYTES * size) / 2)];
  const at = { work, twiddles, partings, re: take(8 * size), im: take(8 * size) };
  return { at, bytes };
}

function fillFactors(doubles: Float64Array, size: number, { twiddles, partings }: Addresses): void {
  function set(table: number, index: number, turns: number): void {
    const [re, im] = [cos(2 * Math.PI * turns), -sin(2 * Math.PI * turns)];
    doubles.set([re, re, -im, im], (table + FACTOR_BYTES * index) / 8);
  }
  for (let k = 0; k < size / 4; k++)
    for (const power of [1, 2, 3]) set(twiddles, 3 * k + power - 1, (power * k) / size);
  for (let k = 0; k <= size / 2; k++) set(partings, k, 0.25 + k / (2 * size));
}

/** A complex transform of `size` points, which also serves for a real one of twice as many. */
export class Transform {
  private readonly run: Record<(typeof KINDS)[number], () => void>;
  /** Each has twice the size. */
  private readonly re: Float32Array;
  private readonly im: Float32Array;
  private readonly firstRe: Float32Array;
  private readonly firstIm: Float32Array;

  constructor(private readonly size: number) {
    const { at, bytes } = layOut(size);
    const pages = Math.ceil(bytes / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    fillFactors(new Float64Array(memory.buffer), size, at);
    [this.re, this.im] = [at.re, at.im].map((address) => new Float32Array(memory.buffer, address, 2 * size));
    [this.firstRe, this.firstIm] = [this.re, this.im].map((part) => part.subarray(0, size));
    const writer = new ModuleWriter();
    for (const kind of KINDS) writer.add(new Butterflies(size, at)[kind](), kind);
    const module = new WebAssembly.Module(writer.encode());
    this.run = new WebAssembly.Instance(module, { engine: { memory, routines() {} } }).exports as typeof this.run;
  }

  /** With the parts of both input and output swapped, it is the inverse. */
  complex(re: Float32Array, im: Float32Array, outRe: Float32Array, outIm: Float32Array): void {
    this.re.set(re);
    this.im.set(im);
    this.run.complex();
    outRe.set(this.firstRe);
    outIm.set(this.firstIm);
  }

  /** Bins above Nyquist are zero. */
  real(samples: Float32Array, re: Float32Array, im: Float32Array): void {
    const { size } = this;
    this.re.set(samples);
    this.run.real();
    re.fill(0, size).set(this.firstRe);
    im.fill(0, size).set(this.firstIm);
    re[size] = this.re[size];
    im[0] = 0;
  }

  realInverse(re: Float32Array, im: Float32Array, samples: Float32Array): void {
    this.re.set(re);
    this.im.set(im);
    this.im[0] = this.im[this.size] = 0;
    this.run.realInverse();
    samples.set(this.re);
  }
}
