import { err } from './terminal.ts';

const FIRST_AFTER = 400;
const THEN_EVERY = 100;
const BAR_WIDTH = 24;

/** `1:02:03`, `2:03` or `3.25 s`. */
export function formatTime(seconds: number): string {
  if (seconds < 60) return `${Number(seconds.toPrecision(3))} s`;
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const twoDigits = (count: number) => String(count).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`;
}

/** A bar on stderr, if that is a terminal and the work is long enough to want one. */
export class ProgressBar {
  private readonly started = Date.now();
  private due = this.started + FIRST_AFTER;

  get elapsedSeconds(): number {
    return (Date.now() - this.started) / 1000;
  }

  update(fraction: number, describe: () => string): void {
    if (Date.now() < this.due || fraction <= 0) return;
    this.due = Date.now() + THEN_EVERY;
    const bar = '█'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    const left = Math.ceil((this.elapsedSeconds * (1 - fraction)) / fraction);
    err.status(`${bar} ${Math.floor(100 * fraction)}%  ${describe()}  ${left > 0 ? `${formatTime(left)} left` : ''}`);
  }
}
