/** The spectra of known instruments, each a loudness for every band of every input. */
import { indexOfGreatest } from '../harmonics.ts';
import { coarseInverseRoot } from './loudness.ts';

const TEMPLATE_LENGTH = 100;
const LEAST_SQUARE = 1e-15;

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, i) => sum + x * b[i], 0);

/** `values` in whole rows of `length`. */
export const rowsOf = (values: readonly number[], length: number): number[][] =>
  Array.from({ length: Math.floor(values.length / length) }, (_, i) => values.slice(i * length, (i + 1) * length));

export class Templates {
  private spectra: number[][] = [];
  /** How many hits make one template. 0 when it is not learning. */
  private hitsEach = 0;
  /** How many the newest has had, or 0 if it is complete. */
  private hits = 0;

  get count(): number {
    return this.spectra.length;
  }

  get isLearning(): boolean {
    return this.hitsEach > 0;
  }

  replace(spectra: number[][]): void {
    this.spectra = spectra;
    this.hits = 0;
  }

  /** Starts afresh, or with 0 stops and keeps what it has. */
  learn(hitsEach: number): void {
    this.hitsEach = hitsEach;
    this.replace(this.isLearning ? [] : this.spectra);
  }

  forgetLast(): void {
    this.replace(this.spectra.slice(0, -1));
  }

  /** A template is the mean of its hits, each scaled to the same length. */
  add(spectrum: readonly number[]): void {
    const { hits } = this;
    const scale = TEMPLATE_LENGTH * coarseInverseRoot(Math.max(dot(spectrum, spectrum), LEAST_SQUARE));
    const mean = hits > 0 ? this.spectra.pop()! : spectrum;
    this.spectra.push(spectrum.map((loudness, i) => (hits * mean[i] + scale * loudness) / (hits + 1)));
    this.hits = (hits + 1) % this.hitsEach;
  }

  /** 0 if there are none. */
  nearest(spectrum: readonly number[]): number {
    return indexOfGreatest(this.spectra.map((template) => dot(template, spectrum)));
  }

  /** Pd's file: a line for each input of each template. */
  toText(filters: number): string {
    const lineOf = (row: number[]) => `${row.map((loudness) => `${loudness.toFixed(2).padStart(6)} `).join('')}\n`;
    return rowsOf(this.spectra.flat(), filters).map(lineOf).join('');
  }
}
