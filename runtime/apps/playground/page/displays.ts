/** The spectrum, the scope and the level meters. */
import { RATE } from '../project.ts';
import { byId } from './dom.ts';

const [LOWEST_HZ, HIGHEST_HZ] = [20, 20_000];
const [FLOOR_DB, CEILING_DB] = [-100, 0];
/** What an analyser loses in its window and in the negative frequencies. With it, a full-scale sine is at 0 dB. */
const ANALYSER_LOSS_DB = 13.56;
const [METER_FLOOR_DB, SILENCE_DB] = [-60, -90];
const SCOPE_FRAMES = 1024;
/** Milliseconds between changes of the figures, and for which the traces go on falling after a stop. */
const [READING_TIME, AFTERGLOW] = [250, 2000];

const GRID = 'rgb(255 255 255 / 7%)';
const LABEL = '#8b908a';
const [AMBER, MINT, RED] = ['#ffa245', '#62dfc0', '#ff5a4a'];

const decibels = (amplitude: number) => 20 * Math.log10(amplitude);
const shareOf = (hz: number) => Math.log(hz / LOWEST_HZ) / Math.log(HIGHEST_HZ / LOWEST_HZ);
const hzAt = (share: number) => LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** share;
const signed = (db: number, digits = 0) => db.toFixed(digits).replace('-', '−');

interface Surface {
  readonly pen: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
}

/** A cleared canvas, measured in CSS pixels. */
function surfaceOf(canvas: HTMLCanvasElement): Surface {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const pen = canvas.getContext('2d')!;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = '10px "JetBrains Mono", monospace';
  pen.lineJoin = 'round';
  return { pen, width, height };
}

/** A faint wide stroke under a thin one glows, at far less cost than a blur. */
function trace(pen: CanvasRenderingContext2D, path: Path2D, colour: string): void {
  pen.strokeStyle = colour;
  for (const [width, alpha] of [
    [5, 0.13],
    [1.5, 1],
  ]) {
    [pen.lineWidth, pen.globalAlpha] = [width, alpha];
    pen.stroke(path);
  }
}

/** The mean power of the bins between two places, which may lie inside one bin. */
function levelBetween(bins: Float32Array, from: number, to: number): number {
  const [first, last] = [Math.ceil(from), Math.floor(to)];
  const at = (bin: number) => Math.max(bins[bin] + ANALYSER_LOSS_DB, 2 * FLOOR_DB);
  if (last <= first) return at(Math.floor(from)) + (from % 1) * (at(Math.floor(from) + 1) - at(Math.floor(from)));
  let power = 0;
  for (let bin = first; bin <= last; bin++) power += 10 ** (at(bin) / 10);
  return 10 * Math.log10(power / (last - first + 1));
}

function drawSpectrum({ pen, width, height }: Surface, bins: Float32Array | undefined): void {
  const base = height - 20;
  const yOf = (db: number) => base * Math.min(1, (CEILING_DB - db) / (CEILING_DB - FLOOR_DB));
  for (const hz of [50, 100, 200, 500, 1000, 2000, 5000, 10_000]) {
    const x = Math.round(shareOf(hz) * width);
    pen.fillStyle = GRID;
    pen.fillRect(x, 0, 1, base);
    [pen.fillStyle, pen.textAlign] = [LABEL, 'center'];
    pen.fillText(hz < 1000 ? `${hz}` : `${hz / 1000}k`, x, height - 6);
  }
  for (let db = -20; db >= FLOOR_DB; db -= 20) {
    pen.fillStyle = GRID;
    pen.fillRect(0, Math.round(yOf(db)), width, 1);
    [pen.fillStyle, pen.textAlign] = [LABEL, 'right'];
    if (db > FLOOR_DB) pen.fillText(signed(db), width - 8, yOf(db) - 4);
  }
  if (!bins) return;
  const binAt = (x: number) => (hzAt(Math.min(1, x / width)) / (RATE / 2)) * bins.length;
  const path = new Path2D();
  for (let x = 0; x < width + 2; x += 2) path.lineTo(x, yOf(levelBetween(bins, binAt(x), binAt(x + 2))));
  const area = new Path2D(path);
  area.lineTo(width + 2, base);
  area.lineTo(0, base);
  const wash = pen.createLinearGradient(0, 0, 0, base);
  wash.addColorStop(0, 'rgb(255 130 40 / 60%)');
  wash.addColorStop(1, 'rgb(255 90 31 / 4%)');
  pen.fillStyle = wash;
  pen.fill(area);
  trace(pen, path, AMBER);
}

/** The steepest rise through zero, so that a steady tone stands still. */
function triggerIn(samples: Float32Array): number {
  const end = samples.length - SCOPE_FRAMES;
  let [best, steepest] = [end, 0];
  for (let i = end - 2 * SCOPE_FRAMES; i < end; i++) {
    const rise = samples[i + 1] - samples[i];
    if (samples[i] <= 0 && samples[i + 1] > 0 && rise > steepest) [best, steepest] = [i, rise];
  }
  return best;
}

function drawScope({ pen, width, height }: Surface, samples: Float32Array, reach: number): void {
  pen.fillStyle = GRID;
  for (const share of [0.25, 0.5, 0.75]) {
    pen.fillRect(0, Math.round(share * height), width, 1);
    pen.fillRect(Math.round(share * width), 0, 1, height);
  }
  const path = new Path2D();
  samples.forEach((sample, i) => path.lineTo((i / samples.length) * width, height * (0.5 - (0.42 * sample) / reach)));
  trace(pen, path, MINT);
}

function drawMeters({ pen, width, height }: Surface, peaks: readonly number[]): void {
  const lamps = Math.floor((height - 10) / 6);
  peaks.forEach((peak, channel) => {
    for (let lamp = 0; lamp < lamps; lamp++) {
      const db = METER_FLOOR_DB * (1 - lamp / lamps);
      pen.fillStyle = db > -4 ? RED : db > -14 ? AMBER : MINT;
      pen.globalAlpha = decibels(peak) > db ? 1 : 0.13;
      pen.fillRect(width - 28 + channel * 10, height - 14 - lamp * 6, 7, 4);
    }
  });
  pen.globalAlpha = 1;
}

export class Displays {
  private readonly spectrum = byId<HTMLCanvasElement>('spectrum');
  private readonly scope = byId<HTMLCanvasElement>('scope');
  private analyser: AnalyserNode | undefined;
  private bins = new Float32Array(0);
  private samples = new Float32Array(4 * SCOPE_FRAMES);
  private peaks = [0, 0];
  /** The amplitude that fills the scope. It follows the sound, so that a quiet one shows too. */
  private reach = 0;
  private endsAt = 0;
  private readAt = 0;
  private frame = 0;

  constructor() {
    new ResizeObserver(() => this.wake()).observe(this.spectrum);
    void document.fonts.ready.then(() => this.wake());
  }

  /** Without an analyser, the traces die away and drawing stops. */
  follow(analyser: AnalyserNode | undefined): void {
    if (analyser) [this.analyser, this.bins] = [analyser, new Float32Array(analyser.frequencyBinCount)];
    this.endsAt = analyser ? Infinity : Math.min(this.endsAt, performance.now() + AFTERGLOW);
    this.wake();
  }

  takePeaks(peaks: readonly number[]): void {
    this.peaks = this.peaks.map((held, channel) => Math.max(held, peaks[channel] ?? 0));
  }

  private wake(): void {
    this.frame ||= requestAnimationFrame((now) => this.draw(now));
  }

  private draw(now: number): void {
    const analyser = now < this.endsAt ? this.analyser : undefined;
    analyser?.getFloatFrequencyData(this.bins);
    analyser?.getFloatTimeDomainData(this.samples);
    if (!analyser) [this.samples, this.peaks] = [this.samples.fill(0), [0, 0]];
    const start = triggerIn(this.samples);
    const shown = this.samples.subarray(start, start + SCOPE_FRAMES);
    this.reach = shown.reduce((most, sample) => Math.max(most, Math.abs(sample)), Math.max(0.02, this.reach * 0.99));

    drawSpectrum(surfaceOf(this.spectrum), analyser && this.bins);
    const scope = surfaceOf(this.scope);
    drawScope({ ...scope, width: scope.width - 38 }, shown, this.reach);
    drawMeters(scope, this.peaks);
    if (!analyser || now > this.readAt + READING_TIME) this.showReadings(now, analyser !== undefined);
    this.peaks = this.peaks.map((peak) => peak * 0.94);
    this.frame = 0;
    if (analyser) this.wake();
  }

  private showReadings(now: number, isLive: boolean): void {
    this.readAt = now;
    const peak = decibels(Math.max(...this.peaks));
    const hzPerBin = RATE / 2 / this.bins.length;
    let loudest = Math.ceil(LOWEST_HZ / hzPerBin);
    for (let bin = loudest; bin * hzPerBin < HIGHEST_HZ; bin++) if (this.bins[bin] > this.bins[loudest]) loudest = bin;
    const hz = Math.round(loudest * hzPerBin);
    const isHeard = isLive && peak > SILENCE_DB;
    byId('loudest').textContent = isHeard ? `loudest at ${hz} Hz` : '';
    byId('level').textContent = isHeard ? `peak ${signed(peak, 1)} dB` : '';
  }
}
