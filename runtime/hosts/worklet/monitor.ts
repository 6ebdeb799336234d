import { Levels } from './levels.ts';
import { Limiter } from './limiter.ts';
import type { MeterReport, PlayerSettings, Report } from './protocol.ts';
import { DropoutDetector } from './dropouts.ts';

const RECORDED_FRAMES = 1 << 13;

/** What follows the patch on the audio thread: the limiter, the meters and the recorder. */
export class Monitor {
  areMetersWanted = false;
  frames = 0;
  readonly dropouts: DropoutDetector;
  private readonly limiter: Limiter | undefined;
  private readonly levels: Levels;
  private readonly recorded: Float32Array | undefined;
  private filled = 0;
  private hasLimited = false;

  /** `report` must copy what it is given, as `postMessage` does: the same objects are used again. */
  constructor(
    private readonly settings: PlayerSettings,
    rate: number,
    private readonly report: (report: Report) => void,
  ) {
    const { channels } = settings;
    this.dropouts = new DropoutDetector(settings.slack);
    this.limiter = settings.limiter ? new Limiter(channels, rate) : undefined;
    this.recorded = settings.records ? new Float32Array(RECORDED_FRAMES * channels) : undefined;
    this.levels = new Levels(channels, rate, (frames) => {
      meter.time = (this.frames + frames) / rate;
      meter.load = this.dropouts.takeLoad();
      meter.dropouts = this.dropouts.dropouts;
      report(meter);
    });
    const { peak, rms } = this.levels;
    const meter: MeterReport = { kind: 'meter', peak, rms, time: 0, load: 0, dropouts: 0 };
  }

  take(samples: Float32Array, frames: number): void {
    if (this.limiter?.process(samples) && !this.hasLimited) {
      this.hasLimited = true;
      const message = 'the output is beyond full scale, so the limiter turns it down';
      this.report({ kind: 'warning', diagnostic: { severity: 'warning', message } });
    }
    if (this.areMetersWanted) this.levels.take(samples, frames);
    if (this.recorded) this.record(this.recorded, samples, frames * this.settings.channels);
    this.frames += frames;
  }

  /** Hands over what has been recorded. */
  flush(): void {
    if (this.recorded && this.filled > 0) {
      const isFull = this.filled === this.recorded.length;
      this.report({ kind: 'sound', samples: isFull ? this.recorded : this.recorded.subarray(0, this.filled) });
    }
    this.filled = 0;
  }

  private record(recorded: Float32Array, samples: Float32Array, count: number): void {
    for (let i = 0; i < count; i++) {
      recorded[this.filled++] = samples[i];
      if (this.filled === recorded.length) this.flush();
    }
  }
}
